/* The rotating trapezoids of a whole shape, in O(n^2 log n) time at worst. poly.h has
 * poly_rotating_each. */
#ifndef POLY_SIGHT_ROTATING_H
#define POLY_SIGHT_ROTATING_H

#include "mesh/mesh.h"

/* By the paper's sweep, which holds all the diagonals. It fails only with POLY_NO_MEMORY or
 * POLY_STOPPED. */
poly_status poly_rotating_by_diagonals(const poly_mesh *mesh, const poly_options *options,
                                       poly_rotating_fn *receive, void *context);

#endif
