/* Rings in longitude and latitude. An edge is straight in those, as GeoJSON has it, and goes the
 * short way round, unless it is the top or bottom of a belt: from one side of the antimeridian to
 * the other, between two edges that run along it in opposite directions. */
#ifndef PROJECT_COURSE_H
#define PROJECT_COURSE_H

#include "common/outline.h"

#include <math.h>

#define DEGREE (M_PI / 180)
#define EQUATORIAL_RADIUS 6378137.0 /* of WGS 84, in metres */
#define ECCENTRICITY_SQUARED 0.0066943799901413165

static inline bool on_seam(poly_point p)
{
    return fabs(p.x) == 180;
}

static inline bool at_pole(poly_point p)
{
    return fabs(p.y) == 90;
}

/* Moves corners that were rounded off the antimeridian or a pole back onto it. If the shape is cut
 * at 0 and 360 instead, it takes 180 from each longitude, and returns that. Otherwise it returns 0.
 */
double mend_seam(poly_point *corners, size_t count);

bool goes_round_the_world(poly_ring ring, size_t edge);
/* How many degrees an edge goes east. */
double eastward(poly_ring ring, size_t edge);
bool circles_a_pole(poly_ring ring);

/* In square metres on the ellipsoid, and positive if the ring is counterclockwise. A ring round a
 * pole encloses the smaller of its two sides. */
double true_area(poly_ring ring);
/* The centroid of the rings' area on the sphere, in degrees. */
poly_point centre_of(const poly_ring *rings, size_t count);

#define MOST_CORNERS 20000000 /* the limit of poly(7) */

typedef struct map {
    /* From degrees. It gives a coordinate that is not finite for a point off the map. */
    poly_point (*place)(void *context, poly_point degrees);
    /* The place, in degrees, that is a share of the way along an edge. If this is null, edges are
     * straight in degrees. */
    poly_point (*along)(void *context, poly_point from, poly_point to, double share);
    void *context;
    bool keeps_topology; /* edges get the corners that refine.h adds */
} map;

#endif
