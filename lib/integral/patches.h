/* The L2 integral of a part without holes, from the pieces of its reflex corners. */
#ifndef POLY_INTEGRAL_PATCHES_H
#define POLY_INTEGRAL_PATCHES_H

#include "integral/patch.h"
#include "integral/patch_survey.h"

/* Finds the integral of the geodesic distance over the part's pairs of points. The tangents must
 * break ties. The status is POLY_OVER_LIMIT if the part has long edges so close together that the
 * rotating trapezoids would be much quicker, or edges under 1e-19 of its size. */
poly_status poly_patches_integrate(const poly_tangents *tangents, const poly_part *part,
                                   const poly_patch_survey *survey, const poly_patch_kernel *kernel,
                                   const poly_options *options, double *integral);

#endif
