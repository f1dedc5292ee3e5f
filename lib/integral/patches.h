/* The L2 integral of a part without holes, from the pieces of its reflex corners. */
#ifndef POLY_INTEGRAL_PATCHES_H
#define POLY_INTEGRAL_PATCHES_H

#include "integral/patch.h"

/* Finds the integral of the geodesic distance over the part's pairs of points. The tangents
 * must break ties, and `patches` is a rough count of the pairs of edges that see each other. The status is POLY_OVER_LIMIT if the part has long edges so close together that
 * the rotating trapezoids would be much quicker, or edges under 1e-19 of its size. */
poly_status poly_patches_integrate(const poly_tangents *tangents, const poly_part *part,
                                   double patches, const poly_patch_kernel *kernel, const poly_options *options,
                                   double *integral);

#endif
