/* A drawing gives an arc by its centre, its radius and two angles, each rounded, and we replace it
 * by chords. So a line that was drawn to meet an arc misses it by a little. Arcs are known by their
 * chords, which are equally long and turn by at most the step. */
#include "overlay/gaps.h"

#include "exact/predicates.h"
#include "overlay/arrangement.h"
#include "points/edge_tree.h"

/* Of an arc's radius: a gap there is closed up to this, or else up to a little more than a chord
 * cuts off. */
#define ARC_MISS (1.0 / 6000)
#define CUT_OFF_SLACK 1.5

/* Two segments seem to be chords of one arc if they turn by between these shares of the step, and
 * their lengths differ by under the third. Like the two above, these were chosen by trial. */
#define LEAST_TURN 0.25
#define MOST_TURN 2
#define MOST_UNEVEN 0.125

typedef struct line_index {
    const poly_point *at;
    int32_t *next, count;
    poly_edge_tree tree;
    double arc_step;
} line_index;

static bool index_lines(line_index *x, const poly_ring_list *lines, double arc_step)
{
    *x = (line_index){lines->corners.items,
                      POLY_NEW(int32_t, lines->corners.count),
                      (int32_t)lines->corners.count,
                      {0},
                      arc_step};
    if (!x->next)
        return false;
    for (int32_t i = 0; i < x->count; i++)
        x->next[i] = i + 1;
    for (size_t r = 0; r < lines->rings.count; r++)
        x->next[lines->rings.items[r].end - 1] = -1;
    return poly_edge_tree_init(&x->tree, x->at, x->next, x->count);
}

static void index_free(line_index *x)
{
    poly_edge_tree_free(&x->tree);
    free(x->next);
}

/* The radius, if the two segments that meet at p[1] are chords of an arc; or else 0. */
static double radius_of(const poly_point p[3], double arc_step)
{
    double first = poly_hypot(p[0], p[1]), second = poly_hypot(p[1], p[2]);
    double turn = fabs(atan2(poly_cross(p[0], p[1], p[1], p[2]), poly_dot(p[0], p[1], p[1], p[2])));
    double step = arc_step * M_PI / 180;
    bool turns_by_step = turn > LEAST_TURN * step && turn < MOST_TURN * step;
    bool are_even = fabs(first - second) < MOST_UNEVEN * first;
    return turns_by_step && are_even ? first / turn : 0;
}

size_t poly_count_arc_corners(const poly_ring_list *rings, double arc_step)
{
    size_t count = 0;
    for (size_t i = 0; i + 2 < rings->corners.count; i++)
        count += radius_of(rings->corners.items + i, arc_step) > 0;
    return count;
}

double poly_arc_cut_off(const poly_point corners[3], double arc_step)
{
    double radius = radius_of(corners, arc_step);
    double chord = poly_hypot(corners[0], corners[1]);
    return radius > 0 ? radius * (1 - cos(chord / radius / 2)) : 0;
}

static double radius_at(const line_index *x, int32_t corner)
{
    if (corner <= 0 || corner >= x->count || x->next[corner - 1] < 0 || x->next[corner] < 0)
        return 0;
    return radius_of(x->at + corner - 1, x->arc_step);
}

/* A segment at the end of a line may have been cut short, so its neighbours speak for it. */
static double radius_near(const line_index *x, int32_t edge)
{
    double radius = fmax(radius_at(x, edge), radius_at(x, edge + 1));
    if (edge > 0 && x->next[edge - 1] >= 0)
        radius = fmax(radius, radius_at(x, edge - 1));
    return x->next[edge + 1] >= 0 ? fmax(radius, radius_at(x, edge + 2)) : radius;
}

/* Where a bridge from a loose end stops: at an end of the nearest segment if one is within reach,
 * and else just across it. */
static poly_point far_end(const line_index *x, poly_nearest gap, double reach, double noise)
{
    poly_point a = x->at[gap.edge], b = x->at[gap.edge + 1];
    double to_a = poly_hypot(gap.from, a), to_b = poly_hypot(gap.from, b);
    if (fmin(to_a, to_b) <= reach)
        return to_a <= to_b ? a : b;
    return poly_just_across(a, b, gap.foot, poly_orient(a, b, gap.from), noise);
}

/* Bridges the gap from the end of a line to the nearest other segment, if an arc explains it.
 * `inner` is the corner next to that end. */
static bool bridge_end(const line_index *x, int32_t end, int32_t inner, double noise,
                       poly_ring_list *bridges)
{
    poly_nearest gap = poly_nearest_edge(&x->tree, x->at[end], INFINITY, &x->at[inner]);
    if (gap.edge < 0)
        return true;
    double share = fmax(ARC_MISS, CUT_OFF_SLACK * (1 - cos(x->arc_step / 2 * M_PI / 180)));
    double radius = fmax(radius_near(x, end < inner ? end : inner), radius_near(x, gap.edge));
    double reach = fmax(noise, share * radius);
    poly_point ends[2] = {gap.from, far_end(x, gap, reach, noise)};
    if (gap.distance > reach || poly_same(ends[0], ends[1]))
        return true;
    return poly_ring_list_add_line(bridges, (poly_ring){ends, 2, false});
}

bool poly_bridge_gaps(const poly_ring_list *lines, double arc_step, poly_ring_list *bridges)
{
    line_index x;
    bool ok = index_lines(&x, lines, arc_step);
    double noise = POLY_DRAWING_NOISE * poly_box_magnitude(poly_ring_list_box(lines));
    int32_t first = 0;
    for (size_t r = 0; ok && r < lines->rings.count; r++) {
        int32_t last = (int32_t)lines->rings.items[r].end - 1;
        ok = bridge_end(&x, first, first + 1, noise, bridges) &&
             bridge_end(&x, last, last - 1, noise, bridges);
        first = last + 1;
    }
    index_free(&x);
    return ok;
}
