/* The farthest place that a source serves. Each is in the shape, and the map's own distance to it
 * has been checked. */
#ifndef POLY_MAP_FARTHEST_H
#define POLY_MAP_FARTHEST_H

#include "map/crowd.h"

typedef struct poly_farthest {
    double distance;    /* of the true place */
    poly_located place; /* the true place, as nearly as doubles in the shape come to it */
} poly_farthest;

static inline poly_farthest poly_farther(poly_farthest a, poly_farthest b)
{
    return b.distance > a.distance ? b : a;
}

/* Whether a place at this distance is farther than the best, by more than rounding. */
static inline bool poly_is_farther(double distance, const poly_farthest *best)
{
    return distance * (1 - POLY_MAP_TIE) > best->distance;
}

/* Offers the end of an arc that bounds a window's cell. `to` leads there from the window's apex. It
 * replaces `best` if it is farther, and passes the check. `crowd` is that of the triangle, or null.
 */
void poly_offer_farthest(const poly_map *map, poly_crowd *crowd, const poly_window *window,
                         poly_point to, poly_farthest *best);

#endif
