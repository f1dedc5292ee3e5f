/* Moving points that are just outside a shape to its boundary. */
#ifndef POLY_POINTS_SNAP_H
#define POLY_POINTS_SNAP_H

#include "points/sites.h"

/* A distance that was written in decimals, with room for the rounding of coordinates. */
double poly_snap_reach(const poly_shape *shape, double distance);

/* Moves each point that `sites` has as outside to the nearest place in the shape, if that is within
 * the distance. The new place is exactly in the shape, in spite of rounding. False if memory ran
 * out.
 */
bool poly_snap_points(const poly_sites *sites, poly_point *points, int32_t count, double distance);

#endif
