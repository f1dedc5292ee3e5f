/* What given points see of each other. These return false if memory ran out. */
#ifndef POLY_PAIRS_VISPAIRS_H
#define POLY_PAIRS_VISPAIRS_H

#include "points/setting.h"

/* As poly_vispairs does, with `clip`. */
bool poly_count_visible(const poly_setting *setting, const poly_options *options, int64_t *sees,
                        poly_pairs *result);

/* Sets `seen`, by site, to the weight of the sites that each sees, with its own. */
bool poly_weigh_visible(const poly_sites *sites, const double *weights, const poly_options *options,
                        long double *seen);

#endif
