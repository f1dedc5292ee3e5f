/* What each of some sources serves: an area, or weighted points. */
#ifndef POLY_MAP_SERVICE_H
#define POLY_MAP_SERVICE_H

#include "map/beams.h"
#include "points/sites.h"

/* As poly_l2_from, with the sources located in the mesh. */
poly_status poly_serve_area(const poly_sites *sources, size_t count, const poly_options *options,
                            poly_service *all, poly_service *each, poly_error *error);

/* As poly_nearest_sources, with the sources and the points located in the same mesh. */
poly_status poly_serve_points(const poly_sites *sources, size_t source_count,
                              const poly_sites *points, size_t count, const poly_options *options,
                              poly_nearest_source *nearest, poly_error *error);

#endif
