/* Integrals of the distance along one direction, over all ordered pairs of points, whatever lies
 * between them. */
#ifndef POLY_INTEGRAL_MARGINALS_H
#define POLY_INTEGRAL_MARGINALS_H

#include "shape/shape.h"

/* These return false if memory ran out. */

/* Along a unit vector, over some whole parts whose area is given. They are turned about `origin`,
 * which rounds their corners unless the vector is an axis. */
bool poly_marginal_integral(const poly_shape *shape, poly_span corners, double area,
                            poly_point origin, poly_point u, double *value);
/* Along both axes. */
bool poly_taxicab_integral(const poly_shape *shape, const poly_part *part, double *value);

#endif
