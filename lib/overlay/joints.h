/* Joints that only the rounding of a drawing's coordinates has opened. */
#ifndef POLY_OVERLAY_JOINTS_H
#define POLY_OVERLAY_JOINTS_H

#include "shape/ring.h"

/* Copies a drawing to `joined`, in which a wall passes exactly through each corner that rounding
 * has kept from it. False if memory ran out. */
bool poly_close_joints(const poly_ring_list *drawing, poly_ring_list *joined);

#endif
