/* The integral of the L2 distance over the parts with holes, from shortest path maps. */
#ifndef POLY_ESTIMATE_CUBATURE_H
#define POLY_ESTIMATE_CUBATURE_H

#include "estimate/estimate.h"
#include "mesh/mesh.h"

/* About how many nanoseconds it will take on one thread. If that is clearly over `limit`, any value
 * over it may be returned. */
double poly_cubature_cost(const poly_mesh *mesh, double tolerance, double limit);

/* It gives up after about so many nanoseconds, as counted from its work. */
#define POLY_CUBATURE_BUDGET 2e11

/* As poly_estimate_around_holes. It fails with POLY_NO_MEMORY, or with POLY_OVER_LIMIT if a map
 * fails its check. */
poly_status poly_cubature(const poly_mesh *mesh, double exact, double tolerance,
                          const poly_options *options, poly_estimate *estimate);

#endif
