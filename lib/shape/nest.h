/* Which rings lie in which. The rings need not be valid. */
#ifndef POLY_SHAPE_NEST_H
#define POLY_SHAPE_NEST_H

#include "shape/ring.h"

/* Sets each ring's parent: the smallest larger ring that contains its first corner, or -1. The
 * corners must be finite. Both functions return false if memory ran out. */
bool poly_find_parents(const poly_ring *rings, size_t count, int32_t *parent);

/* Makes each ring with an odd number of ancestors a hole, and moves it after its parent. */
bool poly_group_by_parents(poly_ring *rings, size_t count, const int32_t *parent);

#endif
