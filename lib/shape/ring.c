/* Rings that are not known to be valid. */
#include "shape/ring.h"

#include "exact/predicates.h"

void poly_ring_list_free(poly_ring_list *list)
{
    POLY_FREE(list->corners.items, list->rings.items);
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

bool poly_ring_list_add(poly_ring_list *list, poly_ring ring)
{
    if (!POLY_RESERVE(list->corners, ring.count))
        return false;
    for (size_t i = 0; i < ring.count; i++)
        list->corners.items[list->corners.count++] = ring.points[i];
    return POLY_PUSH(list->rings, (poly_ring_end){list->corners.count, ring.hole, false});
}

bool poly_ring_list_add_line(poly_ring_list *list, poly_ring line)
{
    return poly_ring_list_add(list, line) && (list->rings.items[list->rings.count - 1].open = true);
}

double poly_ring_area(poly_ring ring)
{
    poly_sum twice = {0, 0};
    for (size_t i = 2; i < ring.count; i++)
        poly_sum_add(
            &twice, poly_cross(ring.points[0], ring.points[i - 1], ring.points[0], ring.points[i]));
    return poly_sum_value(twice) / 2;
}

int poly_ring_locate(poly_ring ring, poly_point p)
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
        where = poly_ring_locate(outer, inner.points[i]);
    return where >= 0;
}

poly_box poly_ring_box(poly_ring ring)
{
    poly_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < ring.count; i++)
        box = poly_box_with(box, ring.points[i]);
    return box;
}

double poly_box_magnitude(poly_box box)
{
    return fmax(fmax(fabs(box.low.x), fabs(box.high.x)), fmax(fabs(box.low.y), fabs(box.high.y)));
}
