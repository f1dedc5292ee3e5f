/* A shape in degrees, put onto a map. Where it was cut along the antimeridian and the map has no
 * cut there, it is joined again. */
#ifndef GEOGRAPHY_GLOBE_H
#define GEOGRAPHY_GLOBE_H

#include "geography/refine.h"
#include "task.h"

/* A shape in the target's coordinates. Free its `rings`. */
typedef struct image {
    outline rings;
    double area;        /* of the shells less the holes, as they were before any join or cut */
    double extent;      /* the width plus the height */
    double cubes;       /* the sum of the cubes of the edges' lengths */
    bool inside_out;    /* some ring encloses what was outside it */
    bool torn;          /* an edge crosses the map's cut */
    poly_point tear;    /* where, in degrees */
    poly_point ends[4]; /* the corners that are furthest left, right, down and up, in degrees */
    size_t followers;   /* corners that were added to follow long edges */
    size_t guards;      /* corners that were added to keep the topology */
} image;

typedef struct drawing {
    double step;         /* an edge longer than so many degrees gets more corners */
    bool only_if_bent;   /* but not if it is straight on the map */
    bool keeps_topology; /* edges get the corners that refine.h adds */
} drawing;

poly_status draw_on_map(task *t, const ground *g, const passage *way, drawing how, image *out);

/* Whether the edge between two nodes, which are at most a degree apart, crosses the map's cut. */
bool crosses_cut(const passage *p, node a, node b);
/* Fails a task, since a place of the ground has no image. */
poly_status fail_off_the_map(task *t, const passage *p, poly_point degrees);

#endif
