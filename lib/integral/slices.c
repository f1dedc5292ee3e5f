/* The recursion over the tree of trapezoids in the paper's section 4.2, summed in another order: a
 * path crosses a chord exactly when the chord separates its ends. Children come after their
 * parents, so one pass from the end finds the area behind each trapezoid. */
#include "integral/slices.h"

#include "integral/kernel.h"

bool poly_slices_crossing_paths(const poly_shape *shape, poly_point direction,
                                const poly_trapezoids *trapezoids, const bool *chosen,
                                poly_sum *sum)
{
    size_t count = trapezoids->count;
    poly_sum *behind = POLY_ZEROED(poly_sum, count),
             *whole = POLY_ZEROED(poly_sum, shape->part_count);
    poly_point *walls = POLY_NEW(poly_point, count); /* length times width: x near, y far */
    double *width = POLY_NEW(double, count);
    bool ok = behind && whole && walls && width;
    for (size_t i = count; ok && i-- > 0;) {
        const poly_trapezoid *t = &trapezoids->items[i];
        poly_trapezoid_size size = poly_trapezoid_measure(shape, direction, t);
        double left = size.left * size.width, right = size.right * size.width;
        width[i] = size.width;
        walls[i] = t->parent_right ? (poly_point){right, left} : (poly_point){left, right};
        poly_sum *above = t->parent >= 0 ? &behind[t->parent]
                                         : &whole[poly_part_of(shape, t->bottom) - shape->parts];
        poly_sum_merge(above, behind[i]);
        poly_sum_add(above, (left + right) / 2);
    }
    for (size_t i = 0; ok && i < count; i++) {
        const poly_part *part = poly_part_of(shape, trapezoids->items[i].bottom);
        if (poly_part_has_holes(part) || (chosen && !chosen[i]))
            continue;
        poly_sum before = poly_sum_minus(whole[part - shape->parts], behind[i]);
        poly_sum_add(&before, -(walls[i].x + walls[i].y) / 2);
        double near = poly_sum_value(before), far = poly_sum_value(behind[i]);
        poly_sum_add(sum, width[i] * POLY_MEAN_AREA_PRODUCT(near, far, walls[i].x, walls[i].y));
    }
    POLY_FREE(behind, whole, walls, width);
    return ok;
}

void poly_slices_visible_pairs(const poly_shape *shape, poly_point direction,
                               const poly_trapezoids *trapezoids, poly_sum *sum)
{
    for (size_t i = 0; i < trapezoids->count; i++) {
        poly_trapezoid_size s = poly_trapezoid_measure(shape, direction, &trapezoids->items[i]);
        poly_sum_add(sum,
                     s.width * (s.left + s.right) * (s.left * s.left + s.right * s.right) / 12);
    }
}
