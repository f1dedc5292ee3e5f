/* On each axis this is twice the integral of a (A - a), where a is the area on one side of a line.
 * The part's width on that line is linear between corners, so a rule of three nodes is exact there.
 */
#include "integral/marginals.h"

#include "base/sort.h"
#include "base/sum.h"
#include "integral/gauss.h"

#include <math.h>

/* An edge that is steeper than this is a step in the width. The slopes are summed to 32 digits, and
 * one that is added and later taken away must leave nothing that matters. */
#define STEEPEST 1e18

/* What an edge does to the width, and to its slope, at one of its ends. */
static void pass_end(poly_point a, poly_point b, bool at_start, poly_sum *width, poly_sum *slope)
{
    if (fabs(b.y - a.y) < STEEPEST * fabs(b.x - a.x))
        poly_sum_add(slope, (at_start ? -1 : 1) * ((b.y - a.y) / (b.x - a.x)));
    else if (at_start)
        poly_sum_add(width, a.y - b.y);
}

/* `at` and `order` are by corner, from the first of the span. */
static double along_x(const poly_shape *shape, poly_span corners, double whole,
                      const poly_point *at, const int32_t *order)
{
    poly_sum width = {0, 0}, slope = {0, 0}, area = {0, 0}, sum = {0, 0};
    const poly_gauss_node *rule = poly_gauss_rule(3);
    for (int32_t i = 0; i + 1 < corners.end - corners.first; i++) {
        int32_t c = corners.first + order[i];
        poly_point own = at[order[i]];
        pass_end(at[shape->previous[c] - corners.first], own, false, &width, &slope);
        pass_end(own, at[shape->next[c] - corners.first], true, &width, &slope);
        double step = at[order[i + 1]].x - own.x, w = poly_sum_value(width),
               rise = poly_sum_value(slope) * step, mean = 0;
        for (int k = 0; k < 3; k++) {
            double a = poly_sum_value(area) + rule[k].at * step * (w + rule[k].at * rise / 2);
            mean += rule[k].weight * a * (whole - a);
        }
        poly_sum_add(&sum, step * mean);
        poly_sum_add(&area, step * (w + rise / 2));
        poly_sum_add(&width, rise);
    }
    return 2 * poly_sum_value(sum);
}

bool poly_marginal_integral(const poly_shape *shape, poly_span corners, double area,
                            poly_point origin, poly_point u, double *value)
{
    size_t count = (size_t)(corners.end - corners.first);
    double *keys = POLY_NEW(double, count);
    poly_point *at = POLY_NEW(poly_point, count);
    int32_t *order = POLY_NEW(int32_t, count);
    bool ok = keys && at && order;
    for (size_t i = 0; ok && i < count; i++) {
        poly_point p = shape->at[(size_t)corners.first + i];
        p = (poly_point){p.x - origin.x, p.y - origin.y};
        at[i] = (poly_point){keys[i] = u.x * p.x + u.y * p.y + 0.0, u.x * p.y - u.y * p.x};
    }
    ok = ok && poly_sort_keyed(order, count, keys, 0, NULL, NULL);
    *value = ok ? along_x(shape, corners, area, at, order) : 0;
    POLY_FREE(keys, at, order);
    return ok;
}

bool poly_taxicab_integral(const poly_shape *shape, const poly_part *part, double *value)
{
    double other = 0;
    bool ok = poly_marginal_integral(shape, part->corners, part->area, (poly_point){0, 0},
                                     (poly_point){1, 0}, value) &&
              poly_marginal_integral(shape, part->corners, part->area, (poly_point){0, 0},
                                     (poly_point){0, 1}, &other);
    *value += other;
    return ok;
}
