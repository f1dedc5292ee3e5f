/* One point that stands for a polygon. */
#ifndef POLY_SHAPE_CENTRE_H
#define POLY_SHAPE_CENTRE_H

#include "shape/ring.h"

/* The centroid if it is inside the rings, which need not be valid, and otherwise another point
 * inside them. It fails with POLY_NO_MEMORY, or with POLY_INVALID if they have no area. */
poly_status poly_inner_point(const poly_ring_list *list, poly_point *point);

#endif
