/* Shapes from drawings: the faces into which lines divide the plane. */
#ifndef POLY_OVERLAY_FACES_H
#define POLY_OVERLAY_FACES_H

#include "shape/ring.h"

/* Both add rings to `result`. If lines lie inside it without bounding it, they describe that in
 * `note`, and otherwise leave it alone. */

/* The face that contains a point, less a very thin wall for each line inside it. */
poly_status poly_room_at(const poly_ring_list *walls, poly_point point, poly_ring_list *result,
                         poly_error *note, poly_error *error);

/* The union of the bounded faces that contain none of the points `holes`. */
poly_status poly_enclosed_region(const poly_ring_list *lines, const poly_point *holes, size_t count,
                                 poly_ring_list *result, poly_error *note, poly_error *error);

#endif
