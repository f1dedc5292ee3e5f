/* What lies just in front of a wall: the other edges that are within a width of it. */
#ifndef POLY_OVERLAY_FACING_H
#define POLY_OVERLAY_FACING_H

#include "points/edge_tree.h"

/* Distances along a wall, from its start. */
typedef struct poly_stretch {
    double from, to;
} poly_stretch;

/* It serves for one wall after another. A wall runs from a to b, and its front is on its right. */
typedef struct poly_facing {
    poly_edge_tree tree;
    double width;
    POLY_ARRAY(poly_stretch) blocked;
} poly_facing;

/* The width is in the shape's working units. False if memory ran out. Free it in any case. */
bool poly_facing_init(poly_facing *facing, const poly_shape *shape, double width);
void poly_facing_free(poly_facing *facing);

/* Sets `blocked` to the stretches where a disc as wide as the width cannot touch the wall, since
 * another edge is in its way. They are apart and in order, and may run past the wall's ends. False
 * if memory ran out. */
bool poly_find_blocked(poly_facing *facing, poly_point a, poly_point b);

/* Adds to the slenderness of each wall, for each edge that faces it: the length over which it does,
 * divided by its mean distance there. False if it gave up, as poly_edge_pairs_near may. */
bool poly_facing_slenderness(poly_facing *facing, double *slenderness);

#endif
