/* Arcs and surfaces, which become the plain rings of a draft. */
#ifndef POLY_READ_CURVES_H
#define POLY_READ_CURVES_H

#include "read/draft.h"

/* Takes the corners from `first` on as a circular string, in which each arc runs from one corner
 * through the next to the one after that. Replaces them with chords. False if the draft is
 * rejected. */
bool poly_draft_bend(poly_draft *draft, size_t first);

/* Replaces the polygons, which are the faces of a surface, with the ground that they cover. */
void poly_draft_unite(poly_draft *draft);

#endif
