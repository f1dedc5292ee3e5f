/* The narrow places of a floor. */
#ifndef POLY_OVERLAY_NECKS_H
#define POLY_OVERLAY_NECKS_H

#include "overlay/floor.h"

/* A segment across the floor, from a corner to the nearest place on a wall, that is shorter than
 * any beside it. A disc that is wider cannot pass there. */
typedef struct poly_neck {
    poly_point from, to;
    poly_point beyond; /* a line from `from` to here is sure to touch the wall */
    double width;
    bool is_passage;      /* it is more than the mouth of a crack that leads nowhere */
    int32_t corner, edge; /* of the floor, at its two ends */
} poly_neck;

typedef POLY_ARRAY(poly_neck) poly_neck_list;

/* Lists those that are no wider than a width, the narrowest first. The mouth of a shallow niche is
 * none. Necks that end on the floor's outer walk are left out if that is just a `frame` round the
 * drawing. False if memory ran out. */
bool poly_find_necks(const poly_floor *floor, double width, bool has_frame, poly_neck_list *necks);

#endif
