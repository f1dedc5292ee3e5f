/* Unions, differences and intersections, by GEOS. */
#ifndef POLY_OVERLAY_BOOLEANS_H
#define POLY_OVERLAY_BOOLEANS_H

#include "shape/shape.h"

/* The union of polygons that are each valid. */
poly_status poly_unite_polygons(const poly_ring *rings, size_t count, poly_shape **shape,
                                poly_error *error);

#endif
