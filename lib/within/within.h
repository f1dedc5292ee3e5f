/* Chambers and Miller's measure: the pairs of sites whose shortest path within a border lies in
 * their own shape. Such a path bends only at forced corners, which are those on the border. */
#ifndef POLY_WITHIN_WITHIN_H
#define POLY_WITHIN_WITHIN_H

#include "distance/around.h"
#include "within/border.h"

/* Sets `total` to the weight of those ordered pairs, and `overhang` as poly_border_overhang does.
 */
poly_status poly_weigh_within(const poly_sites *sites, const double *weights,
                              const poly_border *border, const poly_options *options,
                              long double *total, poly_overhang *overhang, poly_error *error);

#endif
