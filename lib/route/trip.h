/* The shortest path between two places, with its corners. */
#ifndef POLY_ROUTE_TRIP_H
#define POLY_ROUTE_TRIP_H

#include "distance/search.h"
#include "route/landmarks.h"

/* Set the first three fields, and zero the rest. Its memory is reused from trip to trip. */
typedef struct poly_traveller {
    const poly_paths *paths; /* which cover every part */
    const poly_landmarks *landmarks;
    const poly_located *places;

    POLY_ARRAY(int32_t) bends; /* corners of the last path, from its end back to its start */
    uint64_t work;             /* the arcs that have been tried */

    poly_search search;
    struct poly_waypoint *waypoints; /* by corner */
    uint32_t trip;
    poly_heap waiting;
} poly_traveller;

/* Sets `bends`, and `found` if there is a path. The path may go straight on at some of those
 * corners. False if memory ran out. */
bool poly_travel(poly_traveller *t, size_t from, size_t to, bool *found);
void poly_traveller_free(poly_traveller *t);

#endif
