/* The means over weighted points. */
#ifndef POLY_MEASURE_WEIGHTED_MEANS_H
#define POLY_MEASURE_WEIGHTED_MEANS_H

#include "distance/distances.h"
#include "points/setting.h"
#include "result/kinds.h"

/* What a measure over points gives besides its record. It is empty when zeroed. */
typedef struct poly_weighed {
    poly_distances distances; /* of a mean distance; free them in any case */
    poly_overhang overhang;   /* of a shape in a border */
} poly_weighed;

/* As poly_measure_points, for points that are all in the shape. It sets the value, the weight and
 * `connected` of the result. With a border, it takes POLY_BEERWITHIN. */
poly_status poly_weigh_points(const poly_setting *setting, const poly_kind_info *measure,
                              const poly_border *border, const double *weights,
                              const poly_options *options, poly_weighed *weighed, double *each,
                              poly_record *result, poly_error *error);

/* If the options close the pinches, and that cuts a part in pieces, it sets `split` to the shape
 * with those as its parts. Otherwise it sets null. */
poly_status poly_split_at_pinches(const poly_shape *shape, const poly_options *options,
                                  poly_shape **split, poly_error *error);

#endif
