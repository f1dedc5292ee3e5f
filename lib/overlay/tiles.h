/* Units that do not fit, cut into tiles that do: the faces of the arrangement of all their edges.
 * Each tile lies wholly inside or outside each unit. */
#ifndef POLY_OVERLAY_TILES_H
#define POLY_OVERLAY_TILES_H

#include "shape/shape.h"

/* Empty when zeroed. */
typedef struct poly_tiles {
    POLY_ARRAY(poly_shape *) shapes;
    int32_t *first;   /* by unit, and then the end: where its tiles start in `covered` */
    int32_t *covered; /* tiles */
} poly_tiles;

/* A null shape has no tiles. It fails with POLY_INVALID if the tiles cannot be proved to make up
 * each unit. Free them in any case. */
poly_status poly_cut_tiles(const poly_shape *const *units, size_t count, poly_tiles *tiles,
                           poly_error *error);
void poly_tiles_free(poly_tiles *tiles);

#endif
