/* Rings that are not known to be valid. */
#include "shape/ring.h"

#include "base/error.h"
#include "exact/predicates.h"

#include <string.h>

void poly_ring_list_free(poly_ring_list *list)
{
    free(list->corners.items);
    free(list->rings.items);
    *list = (poly_ring_list){{0}, {0}};
}

poly_ring poly_ring_list_at(const poly_ring_list *list, size_t index)
{
    const poly_ring_end *rings = list->rings.items;
    size_t first = index ? rings[index - 1].end : 0, count = rings[index].end - first;
    return (poly_ring){count ? list->corners.items + first : NULL, count, rings[index].hole};
}

poly_ring *poly_ring_list_array(const poly_ring_list *list)
{
    poly_ring *rings = POLY_NEW(poly_ring, list->rings.count);
    for (size_t r = 0; rings && r < list->rings.count; r++)
        rings[r] = poly_ring_list_at(list, r);
    return rings;
}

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

/* A ring is a hole if an odd number of rings contain it, and belongs to the smallest of those. */
static void find_parents(poly_ring *rings, size_t count, double *area, size_t *parent)
{
    for (size_t r = 0; r < count; r++)
        area[r] = fabs(poly_ring_area(rings[r]));
    for (size_t r = 0; r < count; r++) {
        parent[r] = count;
        rings[r].hole = false;
        for (size_t around = 0; around < count; around++) {
            if (area[around] <= area[r] || !poly_ring_contains(rings[around], rings[r]))
                continue;
            rings[r].hole = !rings[r].hole;
            parent[r] = parent[r] == count || area[around] < area[parent[r]] ? around : parent[r];
        }
    }
}

poly_status poly_rings_nest(poly_ring *rings, size_t count, poly_error *error)
{
    size_t *parent = POLY_NEW(size_t, count), placed = 0;
    double *area = POLY_NEW(double, count);
    poly_ring *nested = POLY_NEW(poly_ring, count);
    bool ok = parent && area && nested;
    if (ok)
        find_parents(rings, count, area, parent);
    for (size_t shell = 0; ok && shell < count; shell++) {
        if (rings[shell].hole && !rings[parent[shell]].hole)
            continue;
        nested[placed++] = (poly_ring){rings[shell].points, rings[shell].count, false};
        for (size_t r = 0; r < count && !rings[shell].hole; r++)
            if (rings[r].hole && parent[r] == shell)
                nested[placed++] = rings[r];
    }
    if (ok && count)
        memcpy(rings, nested, count * sizeof *rings);
    free(parent);
    free(area);
    free(nested);
    return ok ? POLY_OK : poly_no_memory(error);
}
