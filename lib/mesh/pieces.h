/* The balanced decomposition of a part without holes. A piece is a set of triangles that hang
 * together across diagonals that are not cut; any one of its triangles names it. Different pieces
 * share no data, so threads may work on them at once. */
#ifndef POLY_MESH_PIECES_H
#define POLY_MESH_PIECES_H

#include "mesh/sites.h"

typedef struct poly_pieces {
    const poly_sites *sites;
    int32_t *across;  /* by half-edge: its twin, or a negative number at a piece's border */
    int32_t *present; /* by corner: its site until that has been dealt with, or -1 */
} poly_pieces;

/* False if memory ran out; free the pieces in any case. */
bool poly_pieces_init(poly_pieces *pieces, const poly_sites *sites);
void poly_pieces_free(poly_pieces *pieces);

typedef struct poly_survey {
    int32_t triangles, sites;
    int32_t split; /* a half-edge that leaves a good share of both on each side, or -1 */
} poly_survey;

/* Takes time linear in the piece's triangles. False if memory ran out. */
bool poly_pieces_survey(const poly_pieces *pieces, int32_t triangle, poly_survey *survey);

#endif
