/* The integral of the straight-line distance, from those along many directions. */
#ifndef POLY_INTEGRAL_PROJECTIONS_H
#define POLY_INTEGRAL_PROJECTIONS_H

#include "shape/shape.h"

/* As poly_straight_integral. It takes near-linear time in each direction. It sets an infinite error
 * if the shape is too thin for it, or if the tolerance would take more than so many directions. */
poly_status poly_integrate_projections(const poly_shape *shape, poly_span corners, double area,
                                       double tolerance, double directions,
                                       const poly_options *options, double *value, double *error);

#endif
