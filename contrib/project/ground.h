/* A shape in longitude and latitude on WGS 84, from whatever system it was in. */
#ifndef PROJECT_GROUND_H
#define PROJECT_GROUND_H

#include "project/course.h"
#include "project/systems.h"
#include "task.h"

/* Free its `rings`. */
typedef struct ground {
    outline rings;
    double shift; /* to be added to each longitude */
} ground;

/* `source` is null for WGS 84. An edge that is straight on a map gets a corner at least every
 * `step` degrees, unless that is 0. */
poly_status ground_of(task *t, const crs *source, double step, ground *g);

/* The one way from WGS 84 to a system that serves a whole shape, or null. Free it with
 * proj_destroy. */
PJ *way_for(const poly_item *item, const crs *source);

#endif
