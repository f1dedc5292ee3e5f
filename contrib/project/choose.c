/* On the globe, rings are unrolled into the plane, and tried at each turn of longitude that has
 * points. */
#include "project/choose.h"

#include "common/compare.h"
#include "geography/seam.h"

#define TURN_ROUNDING 1e-12 /* degrees: more than adding whole turns can move a corner */
#define STRIP_MARGIN 1e-9   /* degrees: a chosen margin, well above TURN_ROUNDING */

poly_status scratch_item(const poly_ring *rings, size_t count, poly_item **item, poly_error *error)
{
    poly_shape *shape;
    poly_status status = poly_shape_new(rings, count, &shape, error);
    if (status == POLY_INVALID && poly_shape_repair(rings, count, &shape, NULL) == POLY_OK)
        status = POLY_OK;
    return status == POLY_OK ? poly_item_new("-", shape, NULL, item, error) : status;
}

/* Returns whether any corner got another longitude. */
static bool unroll(const poly_ring *rings, size_t count, double east, plane where, outline *out)
{
    ground g = ground_of_rings(rings, count);
    bool turned = east != 0;
    if (where == GLOBE) {
        find_poles(&g);
        turned = lay_flat(&g, east, out);
        ground_free(&g);
        return turned;
    }
    *out = g.rings;
    for (size_t i = 0; i < out->corners.count; i++)
        out->corners.items[i].x += east;
    return turned;
}

static int by_index(const void *first, const void *second)
{
    const poly_weighted_point *a = first, *b = second;
    return compare_integers(a->index, b->index);
}

void sort_points(point_list *points)
{
    if (points->count)
        qsort(points->items, points->count, sizeof *points->items, by_index);
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++) {
        if (!kept || points->items[i].index != points->items[kept - 1].index)
            points->items[kept++] = points->items[i];
        else if (points->items[i].moved < points->items[kept - 1].moved)
            points->items[kept - 1] = points->items[i];
    }
    points->count = kept;
}

/* Adds the points that are within `reach` of an outline that was moved east by `shift`, and moves
 * them back by as much. A point within `slack` of the outline counts as inside. */
static poly_status choose_in(outline *o, double shift, double slack, const poly_item *set,
                             double reach, point_list *chosen, poly_error *error)
{
    poly_item *scratch = NULL;
    poly_status status = scratch_item(outline_rings(o), o->rings.count, &scratch, error);
    if (status == POLY_OK)
        status = poly_item_place_points(
            scratch, &(poly_request){.points = set, .clip = true, .snap = reach + slack}, error);
    for (size_t i = 0; status == POLY_OK && i < scratch->point_count; i++) {
        poly_weighted_point p = scratch->points[i];
        const poly_weighted_point *given =
            bsearch(&p, set->points, set->point_count, sizeof p, by_index);
        p.at = (poly_point){given->at.x - shift, given->at.y};
        p.moved = p.moved > slack ? p.moved : 0;
        PUSH(*chosen, p);
    }
    poly_item_free(scratch);
    return status;
}

/* Whether the set has a point at these longitudes. That is quicker to ask than the rings are to
 * check. */
static bool has_points_between(const poly_item *set, range r, poly_error *error)
{
    poly_point corners[] = {{r.west, -91}, {r.east, -91}, {r.east, 91}, {r.west, 91}};
    poly_item *strip = NULL;
    poly_status status = scratch_item(&(poly_ring){corners, 4, false}, 1, &strip, error);
    if (status == POLY_OK)
        status = poly_item_place_points(strip, &(poly_request){.points = set, .clip = true}, error);
    bool any = status != POLY_OK || strip->point_count > 0;
    poly_item_free(strip);
    return any;
}

poly_status choose_points(const poly_ring *rings, size_t count, plane where, const poly_item *set,
                          double reach, point_list *chosen, poly_error *error)
{
    poly_status status = POLY_OK;
    int most_turns = where == FLAT ? 0 : 1;
    for (int turn = -most_turns; turn <= most_turns && status == POLY_OK && set->point_count;
         turn++) {
        double shift = 360.0 * turn;
        outline o = {{0}, {0}, 0};
        bool turned = unroll(rings, count, shift, where, &o);
        range r = range_from(&o, 0);
        range strip = {r.west - reach - STRIP_MARGIN, r.east + reach + STRIP_MARGIN};
        if (turn == 0 || has_points_between(set, strip, error))
            status = choose_in(&o, shift, turned ? TURN_ROUNDING : 0, set, reach, chosen, error);
        outline_free(&o);
    }
    sort_points(chosen);
    return status;
}

typedef struct probe {
    poly_point at;
    bool is_inside;
} probe;

static int by_height(const void *first, const void *second)
{
    const probe *a = first, *b = second;
    return compare_doubles(a->at.y, b->at.y);
}

/* Counts a crossing if the ray to the right from a probe meets an edge, which spans its height.
 * False if the probe is on the edge's line. */
static bool count_crossing(poly_point a, poly_point b, probe *p)
{
    double side = poly_cross_product(a, b, a, p->at);
    if (side == 0)
        return false;
    bool rises = b.y > a.y;
    bool is_on_left = side > 0;
    if (is_on_left == rises)
        p->is_inside = !p->is_inside;
    return true;
}

/* Counts the crossings of an edge for all the probes, which are sorted by height. `*next` is the
 * lowest probe that is not below a, and is moved to the same for b. False if a probe is on the
 * edge's line. */
static bool pass_edge(poly_point a, poly_point b, probe *probes, size_t count, size_t *next)
{
    size_t i = *next;
    if (b.y > a.y) {
        for (; i < count && probes[i].at.y < b.y; i++)
            if (!count_crossing(a, b, &probes[i]))
                return false;
    } else {
        for (; i > 0 && probes[i - 1].at.y >= b.y; i--)
            if (!count_crossing(a, b, &probes[i - 1]))
                return false;
    }
    *next = i;
    return true;
}

/* By the even-odd rule, for all the points in one walk round the rings. */
bool holds_all(const poly_ring *rings, size_t count, const point_list *points)
{
    probe *probes = ZEROED(probe, points->count);
    for (size_t i = 0; i < points->count; i++)
        probes[i].at = points->items[i].at;
    qsort(probes, points->count, sizeof *probes, by_height);
    bool holds = true;
    for (const poly_ring *ring = rings; holds && ring < rings + count; ring++) {
        size_t next = 0;
        while (ring->count && next < points->count && probes[next].at.y < ring->points->y)
            next++;
        for (size_t i = 0; holds && i < ring->count; i++)
            holds = pass_edge(ring->points[i], edge_end(*ring, i), probes, points->count, &next);
    }
    for (size_t i = 0; i < points->count; i++)
        holds &= probes[i].is_inside;
    free(probes);
    return holds;
}
