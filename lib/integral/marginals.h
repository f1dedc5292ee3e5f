/* The integral of |dx| + |dy| over all ordered pairs of points in a part, whatever lies between
 * them. */
#ifndef POLY_INTEGRAL_MARGINALS_H
#define POLY_INTEGRAL_MARGINALS_H

#include "shape/shape.h"

/* False if memory ran out. */
bool poly_taxicab_integral(const poly_shape *shape, const poly_part *part, double *value);

#endif
