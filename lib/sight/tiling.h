/* Checks, in one pass and without holding them, that rotating trapezoids are a shape's own. */
#ifndef POLY_SIGHT_TILING_H
#define POLY_SIGHT_TILING_H

#include "shape/shape.h"

typedef struct poly_tiling poly_tiling;

typedef enum poly_tiling_rule {
    POLY_TILING_WHOLE,    /* together they must tile the shape */
    POLY_TILING_DISTINCT, /* some may be missing; it holds a hash of each, to find repeats */
    POLY_TILING_ANY       /* each is checked only by itself */
} poly_tiling_rule;

/* Null if memory ran out. */
poly_tiling *poly_tiling_new(const poly_shape *shape, poly_tiling_rule rule);
void poly_tiling_free(poly_tiling *tiling);

/* Checks each trapezoid by itself, and turns it so that bottom < top. On failure, `done` is the
 * position of the bad one. */
poly_status poly_tiling_add(poly_tiling *tiling, poly_rotating *batch, size_t count, size_t *done,
                            poly_error *error);

/* Whether none is missing, repeated or foreign. */
bool poly_tiling_is_whole(const poly_tiling *tiling);

#endif
