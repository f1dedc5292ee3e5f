/* On the globe, rings are unrolled into the plane, and tried at each turn of longitude that has
 * points. */
#include "project/choose.h"

#define TURN_ROUNDING 1e-12 /* degrees: more than adding whole turns can move a corner */

poly_status scratch_item(const poly_ring *rings, size_t count, poly_item **item, poly_error *error)
{
    poly_shape *shape;
    poly_status status = poly_shape_new(rings, count, &shape, error);
    if (status == POLY_INVALID && poly_shape_repair(rings, count, &shape, NULL) == POLY_OK)
        status = POLY_OK;
    return status == POLY_OK ? poly_item_new("-", shape, NULL, item, error) : status;
}

typedef struct range {
    double west, east;
} range;

static range range_of(const poly_point *corners, size_t count)
{
    range r = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++)
        r = (range){fmin(r.west, corners[i].x), fmax(r.east, corners[i].x)};
    return r;
}

/* Returns whether any corner got another longitude. A ring round a pole is closed through that. */
static bool unroll(poly_ring ring, double turns, plane where, outline *out)
{
    double start = turns, latitude = 0;
    bool turned = turns != 0;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
        outline_add(out, (poly_point){a.x + turns, a.y});
        if (where == GLOBE) {
            turns += 360 * round((eastward(ring, i) - (b.x - a.x)) / 360);
            latitude += fabs(eastward(ring, i)) * sin((a.y + b.y) / 2 * DEGREE);
        }
        turned |= turns != 0;
    }
    if (turns != start) {
        outline_add(out, (poly_point){ring.points->x + turns, ring.points->y});
        outline_add(out, (poly_point){ring.points->x + turns, copysign(90, latitude)});
        outline_add(out, (poly_point){ring.points->x + start, copysign(90, latitude)});
    }
    outline_end_ring(out, ring.hole);
    return turned;
}

/* A hole goes to the turn of its shell. */
static bool unroll_all(const poly_ring *rings, size_t count, double turns, plane where,
                       outline *out)
{
    bool turned = false;
    range shell = {0, 0};
    for (const poly_ring *ring = rings; ring < rings + count; ring++) {
        size_t first = out->corners.count;
        double own = turns;
        if (where == GLOBE && ring->hole && ring->count &&
            (ring->points->x + turns < shell.west || ring->points->x + turns > shell.east))
            own = 360 * round(((shell.west + shell.east) / 2 - ring->points->x) / 360);
        turned |= unroll(*ring, own, where, out);
        if (!ring->hole && ring->count)
            shell = range_of(out->corners.items + first, out->corners.count - first);
    }
    return turned;
}

static int by_index(const void *first, const void *second)
{
    const poly_weighted_point *a = first, *b = second;
    return (a->index > b->index) - (a->index < b->index);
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

static poly_status choose_in(outline *o, double turns, double slack, const poly_item *set,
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
        p.at = (poly_point){given->at.x - turns, given->at.y};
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
    bool any = scratch_item(&(poly_ring){corners, 4, false}, 1, &strip, error) != POLY_OK ||
               poly_item_place_points(strip, &(poly_request){.points = set, .clip = true}, error) !=
                   POLY_OK ||
               strip->point_count;
    poly_item_free(strip);
    return any;
}

poly_status choose_points(const poly_ring *rings, size_t count, plane where, const poly_item *set,
                          double reach, point_list *chosen, poly_error *error)
{
    poly_status status = POLY_OK;
    for (int turn = where == FLAT ? 0 : -1;
         status == POLY_OK && set->point_count && turn <= (where != FLAT); turn++) {
        outline o = {{0}, {0}, 0};
        bool turned = unroll_all(rings, count, 360.0 * turn, where, &o);
        range r = range_of(o.corners.items, o.corners.count);
        if (!turn ||
            has_points_between(set, (range){r.west - reach - 1e-9, r.east + reach + 1e-9}, error))
            status =
                choose_in(&o, 360.0 * turn, turned ? TURN_ROUNDING : 0, set, reach, chosen, error);
        outline_free(&o);
    }
    sort_points(chosen);
    return status;
}
