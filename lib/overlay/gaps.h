/* The gaps at the loose ends of a drawing's lines. */
#ifndef POLY_OVERLAY_GAPS_H
#define POLY_OVERLAY_GAPS_H

#include "shape/ring.h"

/* Adds to `bridges` a line across each gap that is there only because an arc was computed or
 * replaced by chords of `arc_step` degrees. The lines must have been split where they meet. False
 * if memory ran out. */
bool poly_bridge_gaps(const poly_ring_list *lines, double arc_step, poly_ring_list *bridges);

/* How many corners seem to be inside arcs. */
size_t poly_count_arc_corners(const poly_ring_list *rings, double arc_step);

/* Whether a line with a loose end is so short that it has only overshot the line that it crosses.
 */
bool poly_is_overshoot(poly_ring line, double magnitude);

#endif
