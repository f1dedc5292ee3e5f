/* The region that some segments enclose, as Triangle's format has it. */
#ifndef POLY_OVERLAY_REGION_H
#define POLY_OVERLAY_REGION_H

#include "shape/ring.h"

/* Adds to `result` the union of the bounded faces that contain none of the points `holes`. If lines
 * lie inside it without bounding it, it describes that in `note`, and otherwise leaves that alone.
 */
poly_status poly_enclosed_region(const poly_ring_list *lines, const poly_point *holes, size_t count,
                                 poly_ring_list *result, poly_error *note, poly_error *error);

#endif
