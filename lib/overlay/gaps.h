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

/* How far an arc is from its chords, if these three corners seem to be on one; or else 0. */
double poly_arc_cut_off(const poly_point corners[3], double arc_step);

#endif
