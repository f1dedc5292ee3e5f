/* Rings in longitude and latitude, put onto a map. Where a shape was cut along the antimeridian and
 * the map has no cut there, it is joined again. */
#ifndef PROJECT_GLOBE_H
#define PROJECT_GLOBE_H

#include "project/course.h"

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
