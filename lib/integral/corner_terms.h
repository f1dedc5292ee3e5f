/* The share of the L2 distance that comes from pairs which do not see each other, by corners. */
#ifndef POLY_INTEGRAL_CORNER_TERMS_H
#define POLY_INTEGRAL_CORNER_TERMS_H

#include "sight/diagonals.h"

/* Sets terms[u] to M_u, in working units: the integral of the path's length over the ordered pairs
 * whose shortest path bends first at u. The shape has no holes. False if memory ran out. */
bool poly_corner_terms(const poly_graph *graph, const poly_options *options, double *terms);

#endif
