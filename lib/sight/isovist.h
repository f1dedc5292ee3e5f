/* The paper's vis(p), as a shape. */
#ifndef POLY_SIGHT_ISOVIST_H
#define POLY_SIGHT_ISOVIST_H

#include "points/sites.h"

/* As poly_isovists_each, for points that have been located. Without `with_shapes`, each shape is
 * null, and has no `fault`. */
poly_status poly_list_isovists(const poly_sites *sites, size_t count, bool with_shapes,
                               const poly_options *options, poly_isovist_fn *receive, void *context,
                               poly_error *error);

#endif
