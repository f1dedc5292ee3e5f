/* The pieces of one triangle, by the places of their corners on its boundary.
 *
 *                    2
 *                   / \
 *        LEFT_IN   +---+   LEFT_OUT
 *                 /piece\                  the beam runs from left to right
 *       RIGHT_IN +-------+ RIGHT_OUT
 *               /         \
 *            0, 3 -------- 1                                                                   */
#ifndef POLY_MAP_PLACED_H
#define POLY_MAP_PLACED_H

#include "map/contest.h"

/* A piece's four corners, counterclockwise. */
enum { POLY_RIGHT_IN, POLY_RIGHT_OUT, POLY_LEFT_OUT, POLY_LEFT_IN };

/* Of a side of the triangle: twice the error of poly_crossing. A thinner overlap is let be. */
#define POLY_BLUR 0x1p-46

/* Places round the triangle run from 0 to 3. */
typedef struct poly_placed {
    poly_piece piece;
    int32_t window;
    bool inner;       /* its apex is no corner, and is in the triangle */
    int entry, exit;  /* the sides that it crosses, from 0 to 2 */
    double ends[4];   /* the places of its corners */
    double beside[2]; /* the lengths round the triangle that are right and left of it */
    double share;     /* of the triangle's area */
    /* The pieces that one beam splits into here are one rival. These are the places among the
     * crowd's pieces of its rightmost and its leftmost. */
    int32_t outermost[2];
    int32_t last_met; /* the window of the last piece that has taken it as a rival */
} poly_placed;

/* Sets the places of a window's piece. False if the final distances show that its beam was beaten
 * before it entered. */
bool poly_place_piece(const poly_map *map, int32_t window, poly_placed *placed);

/* Sets the other fields, which only contests need. The pieces are in the order of the triangle's
 * list of windows. */
void poly_describe_pieces(const poly_map *map, poly_placed *pieces, int32_t count);

#endif
