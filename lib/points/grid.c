/* Grid points, column by column through the vertical trapezoids, so that the work follows the
 * points in the shape and not those in its bounding box. */
#include "points/grid.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "mesh/trapezoids.h"

/* The margin of a column, in steps, only adds candidates, which are then tested exactly. A height
 * has at most 12 roundings of the largest |y|, counting its division by the step, and this
 * allows 32. */
#define HEIGHT_ROUNDING 0x1p-48
#define LEAST_MARGIN 1e-9

/* Within so many steps of the origin, that margin is under a tenth of a step. */
#define MOST_STEPS 0x1p44
/* Beyond this, the next line of a grid could overflow. */
#define LARGEST_COORDINATE 0x1p1000

/* step = whole / tens */
typedef struct spacing {
    double step, whole, tens;
} spacing;

static spacing spacing_of(double step)
{
    for (int64_t power = 1; power <= 1000000000000000; power *= 10) {
        double tens = (double)power;
        if (round(step * tens) / tens == step)
            return (spacing){step, round(step * tens), tens};
    }
    return (spacing){step, step, 1};
}

static double line_at(spacing s, int64_t index)
{
    return (double)index * s.whole / s.tens;
}

static double height_at(const poly_shape *shape, int32_t edge, double x)
{
    poly_point a = shape->given[edge], b = shape->given[shape->next[edge]];
    return a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
}

static poly_status fill(const poly_shape *shape, const poly_trapezoid *t, spacing s, size_t *budget,
                        poly_point_list *points)
{
    double left = shape->given[t->left].x, right = shape->given[t->right].x;
    double height = ldexp(fmax(fabs(shape->low.y), fabs(shape->high.y)), -shape->scale);
    double margin = LEAST_MARGIN + HEIGHT_ROUNDING * height / s.step;
    for (int64_t i = (int64_t)floor(left / s.step) - 1; line_at(s, i) <= right; i++) {
        double x = line_at(s, i);
        if (x < left)
            continue;
        int64_t low = (int64_t)ceil(height_at(shape, t->bottom, x) / s.step - margin),
                high = (int64_t)floor(height_at(shape, t->top, x) / s.step + margin);
        size_t cost = high > low ? (size_t)(high - low) + 1 : 1;
        if (cost > *budget)
            return POLY_OVER_LIMIT;
        *budget -= cost;
        if (!POLY_RESERVE(*points, cost))
            return POLY_NO_MEMORY;
        for (int64_t j = low; j <= high; j++)
            points->items[points->count++] = (poly_point){x, line_at(s, j)};
    }
    return POLY_OK;
}

poly_status poly_grid_candidates(const poly_shape *shape, double step, size_t limit,
                                 poly_point_list *points, poly_error *error)
{
    double reach = fmax(fmax(fabs(shape->low.x), fabs(shape->high.x)),
                        fmax(fabs(shape->low.y), fabs(shape->high.y)));
    double working_step = ldexp(step, shape->scale);
    poly_trapezoids trapezoids = {0};
    poly_status status = POLY_OVER_LIMIT;
    if (reach < MOST_STEPS * working_step && ldexp(reach, -shape->scale) < LARGEST_COORDINATE &&
        shape->area / working_step / working_step <= (double)limit)
        status = poly_trapezoidate(shape, poly_axis(0), &trapezoids, error);
    size_t budget = limit;
    for (size_t i = 0; status == POLY_OK && i < trapezoids.count; i++)
        status = fill(shape, &trapezoids.items[i], spacing_of(step), &budget, points);
    free(trapezoids.items);
    if (status == POLY_OVER_LIMIT)
        return poly_fail(error, status,
                         "the grid is too fine for this shape: the limits are %zu points, and 1e13 "
                         "steps from the origin",
                         limit);
    POLY_TRY(poly_explain(status, error));
    if (points->count)
        qsort(points->items, points->count, sizeof *points->items, poly_by_place);
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++)
        if (kept == 0 || !poly_same(points->items[i], points->items[kept - 1]))
            points->items[kept++] = points->items[i];
    points->count = kept;
    return POLY_OK;
}
