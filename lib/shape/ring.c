/* Single rings that are not known to be valid. */
#include "shape/ring.h"

#include "exact/predicates.h"

double poly_ring_area(poly_ring ring)
{
    poly_sum twice = {0, 0};
    for (size_t i = 2; i < ring.count; i++)
        poly_sum_add(
            &twice, poly_cross(ring.points[0], ring.points[i - 1], ring.points[0], ring.points[i]));
    return poly_sum_value(twice) / 2;
}

/* 1 inside, -1 outside, 0 on the ring. */
static int locate(poly_ring ring, poly_point p)
{
    bool inside = false;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i], b = ring.points[i + 1 < ring.count ? i + 1 : 0];
        int from = poly_compare_points(a, p), to = poly_compare_points(b, p);
        if (from == to && from != 0)
            continue;
        int side = from && to ? poly_orient(a, b, p) : 0;
        if (side == 0)
            return 0;
        inside ^= side == to;
    }
    return inside ? 1 : -1;
}

bool poly_ring_contains(poly_ring outer, poly_ring inner)
{
    int where = 0;
    for (size_t i = 0; i < inner.count && i < 16 && where == 0; i++)
        where = locate(outer, inner.points[i]);
    return where >= 0;
}
