/* Batched halfplane range counting. It counts, for many lines at once, the weighted points on their
 * left; and for each point the weighted lines that it is left of. */
#ifndef POLY_PAIRS_HALFPLANES_H
#define POLY_PAIRS_HALFPLANES_H

#include "poly.h"

#include <stdatomic.h>

/* Where a - b t - s exceeds the point's error plus the line's, its sign gives the point's side of
 * the line.
 * t lies in [0, 1]. An infinite error, with the other numbers zero, leaves all to exact tests. */
typedef struct poly_dual_point {
    double a, b, error;
    const poly_point *at;
    _Atomic int64_t gain;
    double weight;
    int32_t first, end; /* the range of lines that it is counted against */
} poly_dual_point;

typedef struct poly_dual_line {
    double t, s, error;
    double weight, gain;
    const poly_point *from, *to;
    bool closed; /* whether a point on it counts */
} poly_dual_line;

/* Each of a pair gains the other's weight. Points are sorted by b and lines by t; rounding may
 * upset that a little, which costs only time. Only the lines from `first` to `end` are counted,
 * and threads may count other lines meanwhile. False if memory ran out. */
bool poly_count_halfplanes(poly_dual_point *points, int32_t count, poly_dual_line *lines,
                           int32_t first, int32_t end);

#endif
