/* The two ways to weigh the pairs. `around` has the graph of the forced corners. */
#ifndef POLY_WITHIN_COUNTS_H
#define POLY_WITHIN_COUNTS_H

#include "distance/around.h"
#include "within/fit.h"

/* The ordered pairs that do not see each other. It is for forced corners that are all on outer
 * rings. It fails with POLY_NO_MEMORY, or with POLY_HAS_HOLES if taut paths prove to go round in a
 * circle. */
poly_status poly_weigh_taut_paths(const poly_around *around, const poly_options *options,
                                  long double *total);

/* All the ordered pairs, for any shape and any border. */
poly_status poly_weigh_by_lengths(const poly_around *around, const poly_border *border,
                                  const poly_fit *fit, const poly_options *options,
                                  long double *total, poly_error *error);

#endif
