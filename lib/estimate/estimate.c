/* The statistics that both estimators share. */
#include "estimate/estimate.h"

#include <math.h>

poly_estimate poly_mean_of_replicates(const double *values, size_t count)
{
    poly_sum sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        poly_sum_add(&sum, values[i]);
    double n = (double)count, mean = poly_sum_value(sum) / n, squares = 0;
    for (size_t i = 0; mean > 0 && i < count; i++)
        squares += (values[i] / mean - 1) * (values[i] / mean - 1);
    return (poly_estimate){mean, mean * (POLY_HALF_WIDTH * sqrt(squares / (n - 1) / n) + 1e-14)};
}

double poly_next_size(double size, double error, double wanted, double rate)
{
    return ceil(size * fmin(fmax(1.25 * pow(error / wanted, 1 / rate), 1.5), 8));
}
