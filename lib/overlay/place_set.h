/* How often each place occurs among the corners of some lines. */
#ifndef POLY_OVERLAY_PLACE_SET_H
#define POLY_OVERLAY_PLACE_SET_H

#include "shape/ring.h"

typedef struct poly_place_set {
    poly_point *sorted; /* to be freed */
    size_t count;
} poly_place_set;

/* False if memory ran out. */
bool poly_place_set_of(const poly_ring_list *lines, poly_place_set *set);

/* Whether a place occurs so many times, or more. */
bool poly_place_occurs(const poly_place_set *set, poly_point place, size_t times);

#endif
