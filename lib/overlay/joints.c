/* A corner that was drawn on a slanted wall is rounded off it, and so are the wall's own ends. The
 * two then miss each other by up to 1.42 units of the last digit. The wall is bent through the
 * corner, which closes a slit and cuts off an overshoot alike.
 *
 *            |                       |
 *            *                       |
 *     a ----------- b    ->    a ----*---- b                                              */
#include "overlay/joints.h"

#include "exact/predicates.h"
#include "points/edge_tree.h"

#include <float.h>

#define MOST_MISS 1.5 /* units of the last digit */
/* Of the drawing's size. Coarser digits are those of a sketch, whose coordinates are exact. */
#define COARSEST_DIGIT 1e-3

enum { MOST_DECIMALS = 22, FULL = MOST_DECIMALS + 1 };
/* Fewer significant digits than printf's default come from round numbers, and not from rounding. */
enum { FEWEST_SIGNIFICANT = 6 };

/* How a corner is written. Both counts are FULL if it has all the digits of a double. */
typedef struct spelling {
    int decimals, significant;
} spelling;

/* A corner that a wall is to pass through. */
typedef struct bend {
    int32_t edge;
    double along;
    poly_point at;
} bend;

typedef struct joiner {
    const poly_point *given;
    poly_point *at; /* after corners have been merged */
    int32_t *next, count;
    spelling *spellings, usual;
    bool are_floats; /* the coordinates were held in single precision */
    double noise, coarsest, reach;
    poly_edge_tree tree;
    POLY_ARRAY(bend) bends;
    int32_t corner; /* in hand */
    bool failed;
} joiner;

/* The number of digits before the decimal point. */
static int exponent_of(double x)
{
    return x == 0 ? -MOST_DECIMALS : (int)floor(log10(fabs(x))) + 1;
}

static int greater_of(int a, int b)
{
    return a > b ? a : b;
}

static spelling spelling_of(poly_point p)
{
    spelling s = {0, 0};
    for (int k = 0; k < 2; k++) {
        double x = k ? p.y : p.x;
        double digit = poly_last_digit(&(poly_point){x, 0}, 1);
        if (digit == 0)
            return (spelling){FULL, FULL};
        int decimals = (int)lround(-log10(digit));
        s.decimals = greater_of(s.decimals, decimals);
        s.significant = greater_of(s.significant, exponent_of(x) + decimals);
    }
    s.significant = s.significant < FULL ? s.significant : FULL;
    return s;
}

static int commonest(const size_t counts[FULL + 1])
{
    int best = 0;
    for (int k = 1; k < FULL; k++)
        if (counts[k] && counts[k] >= counts[best])
            best = k;
    return best;
}

static bool is_float(double x)
{
    return fabs(x) <= FLT_MAX && (float)x == x;
}

/* The corners of arcs and of turned blocks are computed, and so say nothing about the drawing. */
static void survey_digits(joiner *j)
{
    size_t decimals[FULL + 1] = {0}, significant[FULL + 1] = {0};
    bool all_floats = true;
    for (int32_t c = 0; c < j->count; c++) {
        poly_point p = j->given[c];
        j->spellings[c] = spelling_of(p);
        decimals[j->spellings[c].decimals]++;
        significant[j->spellings[c].significant]++;
        all_floats &= is_float(p.x) && is_float(p.y);
    }
    j->usual = (spelling){commonest(decimals), commonest(significant)};
    j->are_floats = all_floats && decimals[FULL] > 0;
}

/* The unit of the last digit among some corners, or 0 if they are exact. */
static double digit_of(const joiner *j, spelling s, double magnitude)
{
    if (j->are_floats)
        return fmin(FLT_EPSILON * magnitude, j->coarsest);
    if (s.decimals == FULL)
        return 0;
    double digit = pow(10, -s.decimals);
    double floating = pow(10, exponent_of(magnitude) - s.significant);
    if (s.significant >= FEWEST_SIGNIFICANT && floating <= j->coarsest)
        digit = fmax(digit, floating);
    return digit <= j->coarsest ? digit : 0;
}

/* A wall along an axis is rounded just as a corner on it is, and so no gap opens there. */
static double allowed_miss(const joiner *j, int32_t edge)
{
    const int32_t three[] = {j->corner, edge, j->next[edge]};
    poly_point a = j->given[edge], b = j->given[j->next[edge]];
    if (a.x == b.x || a.y == b.y)
        return j->noise;
    spelling s = j->usual;
    double magnitude = 0;
    for (int k = 0; k < 3; k++) {
        poly_point p = j->given[three[k]];
        s.decimals = greater_of(s.decimals, j->spellings[three[k]].decimals);
        s.significant = greater_of(s.significant, j->spellings[three[k]].significant);
        magnitude = fmax(magnitude, fmax(fabs(p.x), fabs(p.y)));
    }
    return fmax(j->noise, MOST_MISS * digit_of(j, s, magnitude));
}

/* A corner moves to the first one that is within a rounding of it. */
static void merge_with_ends(void *context, int32_t edge)
{
    joiner *j = context;
    const int32_t ends[] = {edge, j->next[edge]};
    for (int k = 0; k < 2; k++) {
        bool stays = poly_same(j->at[ends[k]], j->given[ends[k]]);
        bool has_moved = !poly_same(j->at[j->corner], j->given[j->corner]);
        double miss = poly_hypot(j->given[j->corner], j->given[ends[k]]);
        if (ends[k] >= j->corner || has_moved || miss > j->reach)
            continue;
        if (miss == 0 || (stays && miss <= allowed_miss(j, edge)))
            j->at[j->corner] = j->at[ends[k]];
    }
}

static void try_bend(void *context, int32_t edge)
{
    joiner *j = context;
    poly_point p = j->at[j->corner], a = j->at[edge], b = j->at[j->next[edge]];
    if (poly_dot(a, b, a, p) <= 0 || poly_dot(b, a, b, p) <= 0)
        return;
    double miss = fabs(poly_cross(a, b, a, p)) / poly_hypot(a, b);
    if (miss <= j->reach && miss <= allowed_miss(j, edge))
        j->failed |= !POLY_PUSH(j->bends, (bend){edge, poly_dot(a, b, a, p), p});
}

static void visit_near_corners(joiner *j, poly_edge_fn *visit)
{
    double margin = 3 * j->reach; /* both the corner and the wall may have moved */
    for (j->corner = 0; j->corner < j->count; j->corner++) {
        poly_point p = j->given[j->corner];
        poly_box box = {{p.x - margin, p.y - margin}, {p.x + margin, p.y + margin}};
        poly_edges_near(&j->tree, box, visit, j);
    }
}

static int by_place_on_walls(const void *first, const void *second)
{
    const bend *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return poly_compare_points(a->at, b->at);
}

static bool add_corner(poly_ring_list *list, size_t first, poly_point p)
{
    bool is_repeat =
        list->corners.count > first && poly_same(list->corners.items[list->corners.count - 1], p);
    return is_repeat || POLY_PUSH(list->corners, p);
}

static bool write_drawing(const joiner *j, const poly_ring_list *drawing, poly_ring_list *joined)
{
    bool ok = true;
    size_t corner = 0, bends_done = 0;
    for (size_t r = 0; ok && r < drawing->rings.count; r++) {
        poly_ring_end ring = drawing->rings.items[r];
        size_t first = joined->corners.count;
        for (; ok && corner < ring.end; corner++) {
            ok = add_corner(joined, first, j->at[corner]);
            while (ok && bends_done < j->bends.count &&
                   (size_t)j->bends.items[bends_done].edge == corner)
                ok = add_corner(joined, first, j->bends.items[bends_done++].at);
        }
        ring.end = joined->corners.count;
        if (ring.end - first > 1)
            ok = ok && POLY_PUSH(joined->rings, ring);
        else
            joined->corners.count = first;
    }
    return ok;
}

static void link_corners(joiner *j, const poly_ring_list *drawing)
{
    int32_t first = 0;
    for (size_t r = 0; r < drawing->rings.count; r++) {
        int32_t end = (int32_t)drawing->rings.items[r].end;
        int32_t after_last = drawing->rings.items[r].open ? -1 : first;
        for (int32_t c = first; c < end; c++) {
            j->at[c] = j->given[c];
            j->next[c] = c + 1 < end ? c + 1 : after_last;
        }
        first = end;
    }
}

/* A bound on every allowed miss. No corner counts as having fewer digits than usual. */
static double greatest_miss(const joiner *j, double magnitude)
{
    int significant = greater_of(j->usual.significant, FEWEST_SIGNIFICANT);
    double digit = fmax(pow(10, -j->usual.decimals), pow(10, exponent_of(magnitude) - significant));
    if (j->are_floats)
        digit = fmax(digit, FLT_EPSILON * magnitude);
    return fmax(j->noise, MOST_MISS * fmin(digit, j->coarsest));
}

bool poly_close_joints(const poly_ring_list *drawing, poly_ring_list *joined)
{
    size_t count = drawing->rings.count ? drawing->rings.items[drawing->rings.count - 1].end : 0;
    poly_box box = poly_ring_list_box(drawing);
    joiner j = {.given = drawing->corners.items,
                .at = POLY_NEW(poly_point, count),
                .next = POLY_ZEROED(int32_t, count),
                .count = (int32_t)count,
                .spellings = POLY_NEW(spelling, count),
                .noise = POLY_DRAWING_NOISE * poly_box_magnitude(box),
                .coarsest = COARSEST_DIGIT * poly_hypot(box.low, box.high)};
    bool ok = j.at && j.next && j.spellings;
    if (ok) {
        link_corners(&j, drawing);
        survey_digits(&j);
        j.reach = greatest_miss(&j, poly_box_magnitude(box));
        ok = poly_edge_tree_init(&j.tree, j.given, j.next, j.count);
    }
    if (ok) {
        visit_near_corners(&j, merge_with_ends);
        visit_near_corners(&j, try_bend);
        if (j.bends.count)
            qsort(j.bends.items, j.bends.count, sizeof *j.bends.items, by_place_on_walls);
        ok = !j.failed && write_drawing(&j, drawing, joined);
    }
    poly_edge_tree_free(&j.tree);
    POLY_FREE(j.at, j.next, j.spellings, j.bends.items);
    return ok;
}
