/* The sum of L1 distances in a set of points (the paper's section 4.1). In each coordinate, the gap
 * after the first i points is crossed by i (m - i) pairs. */
#include "base/error.h"
#include "base/sort.h"
#include "base/sum.h"
#include "shape/shape.h"

#include <math.h>

static poly_status add_coordinate(const double *first, size_t count, size_t stride, double *key,
                                  int32_t *order, poly_sum *sum, poly_error *error)
{
    for (size_t i = 0; i < count; i++) {
        key[i] = first[i * stride];
        if (!isfinite(key[i]))
            return poly_fail(error, POLY_BAD_INPUT, "point %zu is not finite", i);
    }
    if (!poly_sort_keyed(order, count, key, 0, NULL, NULL))
        return poly_no_memory(error);
    for (size_t i = 1; i < count; i++)
        poly_sum_add(sum, (double)i * (double)(count - i) * (key[order[i]] - key[order[i - 1]]));
    return POLY_OK;
}

poly_status poly_l1_sum(const double *coordinates, size_t count, size_t dimension, double *sum,
                        poly_error *error)
{
    if (count > POLY_MAX_POINTS)
        return poly_fail(error, POLY_OVER_LIMIT, "more than the limit of %d points",
                         POLY_MAX_POINTS);
    double *key = POLY_NEW(double, count);
    int32_t *order = POLY_NEW(int32_t, count);
    poly_sum total = {0, 0};
    poly_status status = key && order ? POLY_OK : poly_no_memory(error);
    for (size_t k = 0; status == POLY_OK && count && k < dimension; k++)
        status = add_coordinate(coordinates + k, count, dimension, key, order, &total, error);
    POLY_FREE(key, order);
    *sum = poly_sum_value(total);
    if (status == POLY_OK && !isfinite(*sum))
        return poly_fail(error, POLY_OVER_LIMIT, "the sum is past the limit of a double");
    return status;
}
