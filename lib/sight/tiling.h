/* Checks, in one pass and without holding them, that rotating trapezoids are a shape's own. */
#ifndef POLY_SIGHT_TILING_H
#define POLY_SIGHT_TILING_H

#include "shape/shape.h"

typedef struct poly_tiling poly_tiling;

/* With `partial`, some may be missing. Null if memory ran out. */
poly_tiling *poly_tiling_new(const poly_shape *shape, bool partial);
void poly_tiling_free(poly_tiling *tiling);

/* Checks each trapezoid by itself, and turns it so that bottom < top. On failure, `done` is the
 * position of the bad one. */
poly_status poly_tiling_add(poly_tiling *tiling, poly_rotating *batch, size_t count, size_t *done,
                            poly_error *error);

/* Checks that none is missing, repeated or foreign. */
poly_status poly_tiling_finish(const poly_tiling *tiling, poly_error *error);

#endif
