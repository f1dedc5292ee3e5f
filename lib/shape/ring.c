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

/* Locates the point that is a very small step from p towards another point. */
static int locate_step(poly_ring ring, poly_point p, poly_point towards)
{
    int where = -1;
    for (size_t i = 0; where != 0 && i < ring.count; i++) {
        poly_point next = ring.points[i + 1 < ring.count ? i + 1 : 0];
        where *= poly_plumb_sign(ring.points[i], next, p, towards);
    }
    return where;
}

int poly_ring_locate(poly_ring ring, poly_point p)
{
    return locate_step(ring, p, p);
}

bool poly_ring_contains(poly_ring outer, poly_ring inner)
{
    enum { MOST_TRIES = 16 };
    int where = 0;
    for (size_t i = 0; i + 1 < inner.count && i < MOST_TRIES && where == 0; i++)
        where = locate_step(outer, inner.points[i], inner.points[i + 1]);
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

double poly_last_digit(const poly_point *points, size_t count)
{
    const double most_steps = 1e14, greatest_exact_power = 1e22;
    double power = 1;
    for (size_t i = 0; i < 2 * count; i++) {
        double x = i % 2 ? points[i / 2].y : points[i / 2].x;
        while (round(x * power) / power != x) {
            power *= 10;
            if (power > greatest_exact_power || fabs(x) * power > most_steps)
                return 0;
        }
    }
    return 1 / power;
}
