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
#include "sight/wedges.h"

/* A mesh laid out for finding them. It is not changed, so threads share it. */
typedef struct poly_tangents {
    const poly_mesh *mesh;
    const poly_wedge_kernel *kernel;
    poly_entrance *entrances;
    /* Lines through three corners are merged into one, unless this is set. Then their ties are
     * broken by poly_break_tie, so a piece may have no angle, and a straight corner may count as
     * reflex. That is for parts without holes. */
    bool breaks_ties;
} poly_tangents;

/* Whether a corner counts as reflex, and so has pieces. */
bool poly_has_pieces(const poly_tangents *tangents, int32_t corner);

/* Chooses the fastest kernel. False if memory ran out; free it in any case. */
bool poly_tangents_init(poly_tangents *tangents, const poly_mesh *mesh,
                        const poly_options *options);
void poly_tangents_free(poly_tangents *tangents);

/* The arrays go on for this many pieces of no width, so that a kernel can read whole vectors. */
enum { POLY_PIECE_PADDING = 16 };

/* The pieces of one corner. Empty when zeroed; its memory is reused from one corner to the next. */
typedef struct poly_pieces {
    int32_t corner, count;
    int32_t *through; /* piece i turns from the line through this corner i to that through i + 1 */
    int32_t *ahead, *behind; /* the edges of F and B */
    bool tied; /* if not, `through` has each corner that is seen along such a line, just once */

    struct poly_batch *batch; /* of this corner and the next few */
    poly_visibility visibility;
} poly_pieces;

/* Finds the pieces of the first of `corners`, which is reflex. Part of the work for some of the
 * others is done with it, and kept for the next calls. A corner takes O(n) time without holes, and
 * O(n log n) with them. False if memory ran out. */
bool poly_find_pieces(const poly_tangents *tangents, poly_span corners, poly_pieces *pieces);
void poly_pieces_free(poly_pieces *pieces);

#endif
