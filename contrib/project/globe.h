/* Rings in longitude and latitude, put onto a map.
 *
 * An edge is straight in longitude and latitude, as GeoJSON has it, and goes the short way round.
 * Where a shape was cut along the antimeridian and the map has no cut there, it is joined again. */
#ifndef PROJECT_GLOBE_H
#define PROJECT_GLOBE_H

#include "common/outline.h"

typedef struct map {
    /* From degrees. It gives a coordinate that is not finite for a point off the map. */
    poly_point (*place)(void *context, poly_point degrees);
    void *context;
    bool bends_edges; /* whether long edges get more corners, so as to follow their course */
} map;

/* The centroid of the rings' area on the sphere, in degrees. */
poly_point globe_centre(const poly_ring *rings, size_t count);

/* Gives the item its rings on the map. */
poly_status globe_project(poly_item *item, const map *m, poly_error *error);

#endif
