/* Rings in longitude and latitude, put onto a map. Where a shape was cut along the antimeridian and
 * the map has no cut there, it is joined again. */
#ifndef PROJECT_GLOBE_H
#define PROJECT_GLOBE_H

#include "project/course.h"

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

/* A shape on a map. Free its `rings`. */
typedef struct image {
    outline rings;
    double area;        /* of the shells less the holes, as they were before any join */
    double extent;      /* the width plus the height */
    bool inside_out;    /* some ring encloses what was outside it */
    bool torn;          /* an edge crosses the map's cut */
    poly_point tear;    /* where, in degrees */
    poly_point ends[4]; /* the corners that are furthest left, right, down and up, in degrees */
} image;

/* An edge longer than `step` degrees gets more corners, so as to follow its course. With a step of
 * 0, only those that go round the world do. */
poly_status globe_project(const poly_ring *rings, size_t count, const map *m, double step,
                          image *out, poly_error *error);

#endif
