/* The way from one system to another, for single places:
 *
 *     coordinates --> degrees --shift--> degrees on the other datum --> coordinates         */
#ifndef GEOGRAPHY_PASSAGE_H
#define GEOGRAPHY_PASSAGE_H

#include "geography/course.h"
#include "geography/systems.h"

typedef struct passage {
    const crs *from, *to;
    shift shift;
    double offset; /* of the ground that place_of and along_edge are given places of */
    bool rounds;   /* degrees that have been computed get 11 decimals, which is a micrometre */
} passage;

/* `near` is in the degrees of `from`. It chooses the shift, if none has been chosen yet. */
passage passage_between(const crs *from, const crs *to, poly_point near);

/* Whether the passage changes the degrees of a shape, or has to compute them. */
bool computes_degrees(const passage *p);

/* A place of the ground on the map; or in degrees, if the target has longitudes. The result is not
 * finite if there is none. */
poly_point place_of(const passage *p, poly_point degrees);
/* The place of the ground that is a share of the way along an edge, which is straight in the
 * source's coordinates. */
poly_point along_edge(const passage *p, poly_point a, poly_point b, double share);

/* For a target that has longitudes: brings degrees that were computed between -180 and 180, and
 * rounds them if the passage does. */
poly_point tidy_degrees(const passage *p, poly_point degrees);

/* From the source's coordinates to the target's. The result is not finite if there is none. */
poly_point convert_point(const passage *p, poly_point at);

#endif
