/* Choosing a shape's points. */
#ifndef POLY_POINTS_PLACING_H
#define POLY_POINTS_PLACING_H

#include "points/point_set.h"
#include "points/sites.h"

/* Sets `chosen` to the points of `source` that are in a shape, after snapping or clipping them as
 * the request says. The two sets may be the same. A null `source` stands for the request's grid. It
 * leaves the points located in `sites`, which is to be freed in any case. */
poly_status poly_choose_points(const poly_mesh *mesh, const poly_point_set *source,
                               const poly_request *request, poly_point_set *chosen,
                               poly_sites *sites, poly_error *error);

#endif
