/* The part of a piece that its beam owns, where other beams cover it too. */
#ifndef POLY_MAP_CONTEST_H
#define POLY_MAP_CONTEST_H

#include "map/beams.h"
#include "map/sectors.h"

/* Thousands of roundings. A shortcut is taken only if it holds with this share of its terms to
 * spare.
 */
#define POLY_SURE_MARGIN 0x1p-40

/* The part of one triangle that one beam covers. */
typedef struct poly_piece {
    const poly_apex *apex;
    poly_way sides[2];     /* right and left */
    poly_way entry, exit;  /* each from right to left */
    bool has_entry;        /* otherwise it starts at the apex */
    poly_point corners[4]; /* rounded */
} poly_piece;

/* Another beam over a piece. */
typedef struct poly_rival {
    const poly_apex *apex;
    const poly_way
        *sides[2]; /* right and left; null for one that does not pass through the piece */
    const poly_piece *parts[2]; /* its pieces, which may be one; null if either apex is inner */
    double nearest;             /* for the contest's own use */
} poly_rival;

/* It serves for one contest after another, and is empty when zeroed. */
typedef struct poly_contest {
    double known_radius; /* ends are wanted only where they may be farther from the apex */
    bool wants_hull;     /* the ends are wanted in any case, for the next field */
    bool ends_are_hull;  /* no arc of the last cell bulges past the chord between its ends */
    double radius;       /* no rival that stays further from the apex could change the last cell */
    bool reaches_exit;   /* otherwise the beam owns nothing beyond the last piece */
    poly_moments owned;  /* by the beam of the last contest */
    POLY_ARRAY(poly_point) ends; /* of the arcs that bound its cell, from its apex */
    struct poly_envelope *envelope;
} poly_contest;

void poly_contest_free(poly_contest *contest);

/* Finds what the piece's beam owns. If rounding leaves a wanted end in doubt, the contest is held
 * again as a close one. Both reorder the rivals, and return false if memory ran out. */
bool poly_hold_contest(poly_contest *contest, const poly_piece *piece, poly_rival *rivals,
                       size_t count);
bool poly_hold_close_contest(poly_contest *contest, const poly_piece *piece, poly_rival *rivals,
                             size_t count);

#endif
