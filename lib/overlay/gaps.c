/* A drawing gives an arc by its centre, its radius and two angles, each rounded, and we replace it
 * by chords. So a line that was drawn to meet an arc misses it by a little. Arcs are known by their
 * chords, which are equally long and turn by at most the step. */
#include "overlay/gaps.h"

#include "exact/predicates.h"
#include "points/edge_tree.h"

/* Of an arc's radius: a gap there is closed up to this, or else up to a little more than a chord
 * cuts off. */
#define ARC_MISS (1.0 / 6000)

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
    for (int32_t i = 0; x->next && i < x->count; i++)
        x->next[i] = i + 1;
    for (size_t r = 0; x->next && r < lines->rings.count; r++)
        x->next[lines->rings.items[r].end - 1] = -1;
    return x->next && poly_edge_tree_init(&x->tree, x->at, x->next, x->count);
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
    return turn > step / 4 && turn < 2 * step && fabs(first - second) < first / 8 ? first / turn
                                                                                  : 0;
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

/* The nearest segment to end k of line r, other than those joined to the end's own segment. Its
 * distance is 0 if the end is not loose. */
static poly_nearest gap_at(const line_index *x, const poly_ring_list *lines, size_t r, int k,
                           int32_t *own)
{
    poly_ring line = poly_ring_list_at(lines, r);
    const poly_point *end = k ? line.points + line.count - 1 : line.points;
    *own = (int32_t)(end - x->at) - k;
    return poly_nearest_edge(&x->tree, *end, INFINITY, k ? end - 1 : end + 1);
}

/* The foot is rounded, so a bridge to the middle of a segment goes a little further. */
static poly_point far_end(const line_index *x, poly_nearest gap, double reach, double noise)
{
    poly_point a = x->at[gap.edge], b = x->at[gap.edge + 1];
    if (fmin(poly_hypot(gap.from, a), poly_hypot(gap.from, b)) <= reach)
        return poly_hypot(gap.from, a) <= poly_hypot(gap.from, b) ? a : b;
    double step = poly_orient(a, b, gap.from) * noise / (16 * poly_hypot(a, b));
    return (poly_point){gap.foot.x + step * (b.y - a.y), gap.foot.y - step * (b.x - a.x)};
}

bool poly_bridge_gaps(const poly_ring_list *lines, double arc_step, poly_ring_list *bridges)
{
    line_index x;
    bool ok = index_lines(&x, lines, arc_step);
    double share = fmax(ARC_MISS, 1.5 * (1 - cos(arc_step / 2 * M_PI / 180)));
    double noise = POLY_DRAWING_NOISE * poly_box_magnitude(poly_ring_list_box(lines));
    for (size_t i = 0; ok && i < 2 * lines->rings.count; i++) {
        int32_t own;
        poly_nearest gap = gap_at(&x, lines, i / 2, (int)(i % 2), &own);
        if (gap.edge < 0)
            continue;
        double reach = fmax(noise, share * fmax(radius_near(&x, own), radius_near(&x, gap.edge)));
        poly_point ends[2] = {gap.from, far_end(&x, gap, reach, noise)};
        if (gap.distance > reach || poly_same(ends[0], ends[1]))
            continue;
        ok = poly_ring_list_add_line(bridges, (poly_ring){ends, 2, false});
    }
    index_free(&x);
    return ok;
}
