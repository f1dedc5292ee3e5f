/* The integral of the straight-line distance over all ordered pairs of points. */
#ifndef POLY_INTEGRAL_STRAIGHT_H
#define POLY_INTEGRAL_STRAIGHT_H

#include "shape/shape.h"

/* Over some whole parts, whose area is given. `tolerance` is the relative error that will do, or 0.
 * `error` gets a bound on its error, which grows as the square of a sliver's length over its width.
 * It fails only with POLY_NO_MEMORY. */
poly_status poly_straight_integral(const poly_shape *shape, poly_span corners, double area,
                                   double tolerance, const poly_options *options, double *value,
                                   double *error);

#endif
