/* Repair, and what it needs to know before it can run. */
#ifndef POLY_SHAPE_REPAIR_H
#define POLY_SHAPE_REPAIR_H

#include "poly.h"

/* As poly_shape_new, for rings that were computed: if rounding has made them invalid, they are
 * repaired. */
poly_status poly_shape_mended(const poly_ring *rings, size_t count, poly_shape **shape,
                              poly_error *error);

/* How many rings cross a larger outer ring, by what they are taken for. */
typedef struct poly_overlaps {
    size_t holes, parts;
} poly_overlaps;

/* Nesting goes by one corner of each ring, which means little for rings that cross. This nests them
 * again by area: a ring that lies mostly in an outer ring is a hole of it. */
poly_status poly_nest_by_area(poly_ring *rings, size_t count, poly_overlaps *overlaps,
                              poly_error *error);

#endif
