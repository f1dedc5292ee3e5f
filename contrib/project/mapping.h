/* Putting one shape's rings on a map, with as many more corners as its area and topology need. */
#ifndef PROJECT_MAPPING_H
#define PROJECT_MAPPING_H

#include "project/globe.h"
#include "project/ground.h"

/* A shape on a map, and how it got there. */
typedef struct mapping {
    const crs *target; /* null for a map that is centred on the shape */
    ground ground;
    centred_text centred;
    PJ *way;
    PJ *to_source; /* from WGS 84, if edges are straight on another map */
    double step;
    map map;
    image image;
} mapping;

/* `source` is null for WGS 84. Free the mapping in any case. */
poly_status map_shape(task *t, const crs *source, const crs *target, mapping *a);
void mapping_free(mapping *a);

#endif
