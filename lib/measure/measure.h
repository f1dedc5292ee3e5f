/* From integrals over pairs of points to the measures themselves. */
#ifndef POLY_MEASURE_MEASURE_H
#define POLY_MEASURE_MEASURE_H

#include "integral/chords.h"
#include "mesh/trapezoids.h"

typedef enum poly_measure { POLY_BEER, POLY_L1, POLY_L2 } poly_measure;

/* The integral over chords that gives the Beer index or the L2 distance. */
static inline poly_integral poly_integral_of(poly_measure measure)
{
    return measure == POLY_BEER ? POLY_INTEGRAL_BEER : POLY_INTEGRAL_L2;
}

/* An integral over pairs of points, in the shape's working units, and its 95% half-width. */
typedef struct poly_estimate {
    double value, error;
} poly_estimate;

/* Divides an integral by the measure of its pairs. */
poly_status poly_normalise(const poly_shape *shape, poly_measure measure, poly_estimate integral,
                           poly_result *result, poly_error *error);

/* Fails with POLY_HAS_HOLES, and the place of one, if there are any. */
poly_status poly_refuse_holes(const poly_shape *shape, poly_error *error);

/* The result, given the exact integral. For a distance that covers only the parts without holes,
 * and the others are estimated here. `mesh` may be null. */
poly_status poly_complete(const poly_shape *shape, const poly_mesh *mesh, poly_measure measure,
                          double exact, const poly_options *options, poly_result *result,
                          poly_error *error);

#endif
