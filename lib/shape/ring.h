/* Single rings that are not known to be valid. */
#ifndef POLY_SHAPE_RING_H
#define POLY_SHAPE_RING_H

#include "poly.h"

/* Signed, by the shoelace formula. */
double poly_ring_area(poly_ring ring);

/* Whether one ring lies in another that it does not cross. It goes by the first corner that is
 * clear of the outer ring, and says yes if none of the first few is. */
bool poly_ring_contains(poly_ring outer, poly_ring inner);

#endif
