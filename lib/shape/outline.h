/* Rings on their way to becoming a shape, and the rewritings that bring them into normal form. */
#ifndef POLY_SHAPE_OUTLINE_H
#define POLY_SHAPE_OUTLINE_H

#include "shape/sweep.h"

typedef struct poly_outline_corner {
    poly_point at;
    bool added;
} poly_outline_corner;

typedef struct poly_outline_ring {
    poly_span corners;
    int32_t polygon; /* which shell of the input it came with */
    bool hole;
    bool flipped; /* a loop that ran against the ring that it was cut from */
} poly_outline_ring;

typedef struct poly_outline {
    POLY_ARRAY(poly_outline_corner) corners;
    POLY_ARRAY(poly_outline_ring) rings;
    bool renumbered;
} poly_outline;

/* Copies the rings, less repeated corners, with shells counterclockwise and holes clockwise. */
poly_status poly_outline_read(poly_outline *outline, const poly_ring *rings, size_t count,
                              poly_error *error);
void poly_outline_free(poly_outline *outline);

/* Each of these returns false if memory ran out. `shape` is the outline as last swept. */

/* Puts a corner into each edge that a corner touches. */
bool poly_outline_split_edges(poly_outline *outline, const poly_shape *shape,
                              const poly_validity *validity);
/* Cuts each ring that touches itself into loops that do not. */
bool poly_outline_split_rings(poly_outline *outline, const poly_shape *shape);
/* Puts each hole after its shell. */
bool poly_outline_group(poly_outline *outline, const int32_t *shell);

#endif
