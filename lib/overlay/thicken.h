/* Giving the lines of a floor a thickness, so that no path can cross them. */
#ifndef POLY_OVERLAY_THICKEN_H
#define POLY_OVERLAY_THICKEN_H

#include "overlay/floor.h"

/* Adds the rings of the room at a point to `room`. Each partition becomes a very thin wall, and a
 * very small post stands at each corner that `has_post` marks. */
poly_status poly_thicken(const poly_floor *floor, const bool *has_post, poly_point point,
                         poly_ring_list *room, poly_error *error);

#endif
