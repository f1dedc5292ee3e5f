/* Where the centroid will not do, the point is the middle of the longest chord on a horizontal line
 * near the middle of the largest ring. GEOS's "point on surface" is found in the same way. */
#include "shape/centre.h"

#include "base/sort.h"
#include "exact/predicates.h"

static bool is_inside(const poly_ring_list *list, poly_point p)
{
    int depth = 0;
    for (size_t r = 0; r < list->rings.count; r++) {
        poly_ring ring = poly_ring_list_at(list, r);
        int where = poly_ring_locate(ring, p);
        if (where == 0)
            return false;
        depth += where < 0 ? 0 : ring.hole ? -1 : 1;
    }
    return depth > 0;
}

/* Also finds the ring with the greatest area. The centroid of no area is not finite. */
static poly_point centroid_of(const poly_ring_list *list, poly_ring *largest)
{
    poly_point o = list->corners.items[0];
    long double area = 0, x = 0, y = 0, most = 0;
    for (size_t r = 0; r < list->rings.count; r++) {
        poly_ring ring = poly_ring_list_at(list, r);
        long double own = 0, own_x = 0, own_y = 0;
        for (size_t i = 0; i < ring.count; i++) {
            poly_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
            long double cross = poly_cross(o, a, o, b);
            own += cross;
            own_x += cross * ((a.x - o.x) + (b.x - o.x));
            own_y += cross * ((a.y - o.y) + (b.y - o.y));
        }
        int sign = (own < 0) != ring.hole ? -1 : 1;
        area += sign * own;
        x += sign * own_x;
        y += sign * own_y;
        if (fabsl(own) > most || !largest->count) {
            most = fabsl(own);
            *largest = ring;
        }
    }
    return (poly_point){(double)(o.x + x / (3 * area)), (double)(o.y + y / (3 * area))};
}

/* A height in the middle of a ring, and halfway between those of two corners. */
static double clear_height(const poly_ring_list *list, poly_ring ring)
{
    poly_box box = poly_ring_box(ring);
    double middle = box.low.y / 2 + box.high.y / 2;
    for (const poly_point *p = list->corners.items; p < list->corners.items + list->corners.count;
         p++) {
        if (p->y <= middle)
            box.low.y = fmax(box.low.y, p->y);
        else
            box.high.y = fmin(box.high.y, p->y);
    }
    return box.low.y / 2 + box.high.y / 2;
}

poly_status poly_inner_point(const poly_ring_list *list, poly_point *point)
{
    poly_ring largest = {NULL, 0, false};
    if (!list->corners.count)
        return POLY_INVALID;
    *point = centroid_of(list, &largest);
    if (isfinite(point->x) && isfinite(point->y) && is_inside(list, *point))
        return POLY_OK;
    double y = clear_height(list, largest), longest = 0,
           *crossings = POLY_NEW(double, list->corners.count);
    int32_t *order = POLY_NEW(int32_t, list->corners.count);
    size_t count = 0;
    for (size_t r = 0; crossings && r < list->rings.count; r++) {
        poly_ring ring = poly_ring_list_at(list, r);
        for (size_t i = 0; i < ring.count; i++) {
            poly_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
            double x = (a.y > y) != (b.y > y) ? a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) : NAN;
            if (isfinite(x))
                crossings[count++] = x;
        }
    }
    bool ok = crossings && order && poly_sort_keyed(order, count, crossings, 0, NULL, NULL);
    for (size_t i = 0; ok && i + 1 < count; i += 2) {
        double left = crossings[order[i]], right = crossings[order[i + 1]];
        if (right - left > longest) {
            longest = right - left;
            *point = (poly_point){left / 2 + right / 2, y};
        }
    }
    POLY_FREE(crossings, order);
    return !ok ? POLY_NO_MEMORY : longest > 0 ? POLY_OK : POLY_INVALID;
}
