/* The base case of every count of points against lines: a vectorised scan.
 *
 * A row and a column pair up if column.value - row.value - column.slope * row.slope is positive.
 * Within the row's margin of zero, rounding could decide wrongly, so `pair_up` is
 * called for an exact test. */
#ifndef POLY_PAIRS_BAND_H
#define POLY_PAIRS_BAND_H

#include "base/width.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Arrays of columns can be read, and `gain` written, this far past their last. */
enum { POLY_BAND_PADDING = 8 };

/* Weights are whole numbers, which doubles add exactly. Each of a pair gains the other's weight. */
typedef struct poly_band_row {
    double value, slope, margin, weight, gain;
    int32_t first, end; /* its columns */
} poly_band_row;

typedef struct poly_band {
    const double *value, *slope, *weight;
    double *gain; /* may be null */
    bool (*pair_up)(void *context, size_t row, int32_t column);
    void *context;
} poly_band;

/* Adds the gains of all pairs to the rows and the columns. */
typedef void poly_band_scan(const poly_band *band, poly_band_row *rows, size_t count);

poly_band_scan poly_scan_band_portable, poly_scan_band_avx2, poly_scan_band_avx512;

static inline poly_band_scan *poly_band_scan_for(poly_width width)
{
    return POLY_FOR_WIDTH(poly_scan_band, width);
}

#endif
