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

static poly_point turned(poly_point p, int axis)
{
    return axis ? (poly_point){p.y, -p.x} : p;
}

/* What an edge does to the width, and to its slope, at one of its ends. */
static void pass_end(poly_point a, poly_point b, bool at_start, poly_sum *width, poly_sum *slope)
{
    if (fabs(b.y - a.y) < STEEPEST * fabs(b.x - a.x))
        poly_sum_add(slope, (at_start ? -1 : 1) * ((b.y - a.y) / (b.x - a.x)));
    else if (at_start)
        poly_sum_add(width, a.y - b.y);
}

static double along_axis(const poly_shape *shape, const poly_part *part, int axis,
                         const int32_t *order)
{
    poly_sum width = {0, 0}, slope = {0, 0}, area = {0, 0}, sum = {0, 0};
    for (int32_t i = 0; i + 1 < part->corners.end - part->corners.first; i++) {
        int32_t c = part->corners.first + order[i];
        poly_point at = turned(shape->at[c], axis);
        pass_end(turned(shape->at[shape->previous[c]], axis), at, false, &width, &slope);
        pass_end(at, turned(shape->at[shape->next[c]], axis), true, &width, &slope);
        double step = turned(shape->at[part->corners.first + order[i + 1]], axis).x - at.x,
               w = poly_sum_value(width), rise = poly_sum_value(slope) * step;
        for (const poly_gauss_node *node = poly_gauss_rule(3); node < poly_gauss_rule(3) + 3;
             node++) {
            double a = poly_sum_value(area) + node->at * step * (w + node->at * rise / 2);
            poly_sum_add(&sum, node->weight * step * a * (part->area - a));
        }
        poly_sum_add(&area, step * (w + rise / 2));
        poly_sum_add(&width, rise);
    }
    return 2 * poly_sum_value(sum);
}

bool poly_taxicab_integral(const poly_shape *shape, const poly_part *part, double *value)
{
    size_t count = (size_t)(part->corners.end - part->corners.first);
    double *keys = POLY_NEW(double, count);
    int32_t *order = POLY_NEW(int32_t, count);
    bool ok = keys && order;
    *value = 0;
    for (int axis = 0; ok && axis < 2; axis++) {
        for (size_t i = 0; i < count; i++)
            keys[i] = turned(shape->at[(size_t)part->corners.first + i], axis).x;
        if ((ok = poly_sort_keyed(order, count, keys, 0, NULL, NULL)))
            *value += along_axis(shape, part, axis, order);
    }
    POLY_FREE(keys, order);
    return ok;
}
