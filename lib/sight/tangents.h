/* The lines that graze a reflex corner u, whose boundary runs p, u, q. They turn counterclockwise
 * from the line uq to the line pu. Each ends at F ahead of u, and at B behind it. A piece is a
 * range of them in which F stays on one edge and B on one edge.
 *
 *     ------------F----------
 *                /
 *               u-----------q
 *              /|###########
 *             / |###########
 *     -------B  p                                                             */
#ifndef POLY_SIGHT_TANGENTS_H
#define POLY_SIGHT_TANGENTS_H

#include "sight/visibility.h"

/* A mesh laid out for finding them. It is not changed, so threads share it. */
typedef struct poly_tangents poly_tangents;

/* Null if memory ran out. */
poly_tangents *poly_tangents_new(const poly_mesh *mesh);
void poly_tangents_free(poly_tangents *tangents);

/* The arrays go on for this many pieces of no width, so that a kernel can read whole vectors. */
enum { POLY_PIECE_PADDING = 16 };

/* The pieces of one corner. Empty when zeroed; its memory is reused from one corner to the next. */
typedef struct poly_pieces {
    int32_t corner, count;
    int32_t *through; /* piece i turns from the line through this corner i to that through i + 1 */
    int32_t *ahead, *behind; /* the edges of F and B */
    /* If this is false, `through` has every corner that is seen along such a line, and each once.
     */
    bool tied;

    int32_t room; /* the size of the largest part so far */
    struct poly_sight *sights;
    poly_visibility visibility;
} poly_pieces;

/* Takes O(n) time without holes, and O(n log n) with them. False if memory ran out. */
bool poly_find_pieces(const poly_tangents *tangents, int32_t corner, poly_pieces *pieces);
void poly_pieces_free(poly_pieces *pieces);

#endif
