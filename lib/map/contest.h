/* The part of a piece that its beam owns, where other beams cover it too. */
#ifndef POLY_MAP_CONTEST_H
#define POLY_MAP_CONTEST_H

#include "map/beams.h"
#include "map/sectors.h"

/* The part of one triangle that one beam covers. */
typedef struct poly_piece {
    const poly_apex *apex;
    poly_way sides[2];    /* right and left */
    poly_way entry, exit; /* each from right to left */
    bool has_entry;       /* otherwise it starts at the apex */
} poly_piece;

typedef struct poly_rival {
    const poly_piece *piece;
    bool cuts[2];   /* each side of its beam may pass through the piece that it contests */
    double nearest; /* for the contest's own use */
} poly_rival;

/* Scratch space, which is empty when zeroed. */
typedef struct poly_contest {
    POLY_ARRAY(struct poly_curve) curves;
    POLY_ARRAY(struct poly_sector) sectors, spare;
    POLY_ARRAY(poly_point) ends; /* of the arcs that bound the last cell, from its apex */
    bool lists_ends;
    double tie; /* see poly_hold_contest */
} poly_contest;

void poly_contest_free(poly_contest *contest);

/* Sets the moments of what the piece's beam owns. It reorders the rivals. If one apex is straight
 * behind another, and their distances differ by their own distance within the share `tie`, the one
 * behind wins everywhere. False if memory ran out. */
bool poly_hold_contest(poly_contest *contest, const poly_piece *piece, poly_rival *rivals,
                       size_t count, poly_moments *owned);

#endif
