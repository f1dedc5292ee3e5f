/* The methods that choose_method.c chooses among. Each file by_*.c holds one family of them. */
#ifndef POLY_MEASURE_METHODS_H
#define POLY_MEASURE_METHODS_H

#include "measure/measurement.h"

/* In by_chords.c. */
poly_method poly_by_convexity, poly_by_chords, poly_by_axes;
poly_method poly_by_supplied_rotating, poly_by_formula;

/* In by_corners.c: the paper's method for L2, with a record for each term. */
poly_method poly_by_corner_terms;

/* In by_shadows.c: the Beer index; a record for each corner's term, with no result; and
 * `rough_value`. */
poly_method poly_by_shadows, poly_add_shadow_terms, poly_find_rough_value;

/* In by_boundary.c: the mean straight-line distance; and `settled`, with no result. */
poly_method poly_by_boundary, poly_settle_convex_parts;

/* In by_patches.c: adds to `settled` the parts without holes that suit patches. */
poly_status poly_settle_by_patches(poly_measurement *m, const poly_options *options,
                                   poly_error *error);

/* In by_points.c. */
poly_method poly_by_counting_pairs, poly_by_weighing_points, poly_by_summing_points;

/* In by_maps.c: the distances from sources. */
poly_method poly_by_map;

/* In by_search.c: the longest path or chord. */
poly_method poly_by_search;

/* What a measure over chords integrates. */
static inline poly_integral poly_integral_of(const poly_measurement *m)
{
    return poly_is_distance(m->measure) ? POLY_INTEGRAL_L2 : POLY_INTEGRAL_BEER;
}

#endif
