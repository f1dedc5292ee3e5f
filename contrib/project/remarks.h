/* Notes on how a shape was read, and on what the map does to it. */
#ifndef PROJECT_REMARKS_H
#define PROJECT_REMARKS_H

#include "project/globe.h"
#include "project/ground.h"

/* Notes an edge whose course is in doubt. */
void remark_on_edges(const poly_item *item, const ground *g);
/* Notes lengths that are off by over 1%. `target` is null for the centred map. */
void remark_on_scale(const poly_item *item, const ground *g, const map *m, const image *mapped,
                     const crs *target);
void remark_on_added_corners(const poly_item *item);

#endif
