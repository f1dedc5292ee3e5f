/* The statistics that both estimators share. */
#include "estimate/estimate.h"

#include <math.h>

/* The next size has some to spare, so that one more round mostly does. These were chosen by trial.
 */
#define SPARE 1.25
#define LEAST_GROWTH 1.5
#define MOST_GROWTH 8

poly_estimate poly_mean_of_replicates(const double *values, size_t count)
{
    poly_sum sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        poly_sum_add(&sum, values[i]);
    double n = (double)count;
    double mean = poly_sum_value(sum) / n;
    double squares = 0; /* of shares of the mean, which cannot overflow */
    for (size_t i = 0; mean > 0 && i < count; i++)
        squares += (values[i] / mean - 1) * (values[i] / mean - 1);
    double standard_error = sqrt(squares / (n - 1) / n);
    return (poly_estimate){mean,
                           mean * (POLY_HALF_WIDTH * standard_error + POLY_ESTIMATE_ROUNDING)};
}

double poly_next_size(double size, double error, double wanted, double rate)
{
    double growth = SPARE * pow(error / wanted, 1 / rate);
    return ceil(size * fmin(fmax(growth, LEAST_GROWTH), MOST_GROWTH));
}
