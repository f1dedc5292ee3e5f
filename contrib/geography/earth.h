/* A shape's area and centre on the earth. */
#ifndef GEOGRAPHY_EARTH_H
#define GEOGRAPHY_EARTH_H

#include "geography/course.h"

#define EQUATORIAL_RADIUS 6378137.0 /* of WGS 84, in metres */
#define ECCENTRICITY_SQUARED 0.0066943799901413165

/* Of one ring, in square metres on the ellipsoid. It is positive if the ring is counterclockwise.
 */
double true_area(const ground *g, size_t ring);
/* The centroid of the shells on the sphere, in degrees, with the ground's offset added. */
poly_point centre_of(const ground *g);

#endif
