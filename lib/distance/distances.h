/* Geodesic distances between sites. This is the way into the folder: it gives each part to the
 * method that suits it. Lengths are in working units. */
#ifndef POLY_DISTANCE_DISTANCES_H
#define POLY_DISTANCE_DISTANCES_H

#include "distance/around.h"
#include "distance/path_tree.h"

/* It does not change once made, so threads share it. Empty when zeroed. */
typedef struct poly_distances {
    poly_members members;
    poly_paths paths;
    poly_around around; /* if some part with holes has two members */
    bool taxicab;
    poly_width width;
} poly_distances;

/* The weights are by site, and may be null if no sums are wanted. Free it in any case. */
poly_status poly_distances_init(poly_distances *d, const poly_sites *sites, const double *weights,
                                bool taxicab, const poly_options *options, poly_error *error);
void poly_distances_free(poly_distances *d);

/* These return false if memory ran out. */

/* Sets `total` to the weighted sum over ordered pairs. By site, it sets `reach` to the weight that
 * shares a part with the site; and `each`, unless that is null, to the weighted distance to that.
 */
bool poly_sum_distances(const poly_distances *d, const poly_options *options, long double *total,
                        long double *reach, double *each);

/* Sets `row`, by member, for all the parts that a site is in. */
bool poly_distance_row(const poly_distances *d, poly_path_tree *scratch, int32_t site, double *row);

/* Of a target's members in the source's parts, the nearest by the source's row; or -1. */
int32_t poly_nearest_member(const poly_members *members, const double *row, int32_t source,
                            int32_t target);

#endif
