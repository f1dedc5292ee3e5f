/* The gaps at the loose ends of a drawing's lines. */
#ifndef POLY_OVERLAY_GAPS_H
#define POLY_OVERLAY_GAPS_H

#include "shape/ring.h"

/* Both take lines that have been split where they meet, and return false if memory ran out. */

/* Adds to `bridges` a line across each gap that is there only because an arc was computed or
 * replaced by chords, or because of rounding. */
bool poly_bridge_gaps(const poly_ring_list *lines, poly_ring_list *bridges);

/* Finds the loose end that is nearest to another line. `width` is infinite if there is none. */
bool poly_narrowest_gap(const poly_ring_list *lines, poly_point *end, double *width);

/* Whether a line with a loose end is so short that it has only overshot the line that it crosses.
 */
bool poly_is_overshoot(poly_ring line, double magnitude);

#endif
