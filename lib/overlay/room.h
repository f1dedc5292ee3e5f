/* The room at a point, in a drawing of walls. */
#ifndef POLY_OVERLAY_ROOM_H
#define POLY_OVERLAY_ROOM_H

#include "shape/ring.h"

typedef struct poly_room_request {
    poly_point point;
    double gaps;     /* walls that come this near each other are joined; or 0 */
    double arc_step; /* in degrees, of the chords that stand for arcs */
} poly_room_request;

/* What the user should be told. A message is empty if there is nothing to say. */
enum { POLY_GAPS_NOTE, POLY_PARTITIONS_NOTE, POLY_SLITS_NOTE, POLY_ARCS_NOTE, POLY_ROOM_NOTES };

/* Sets `room`, which must be empty, to the face that holds the point, less a very thin wall for
 * each line inside it. The notes must be zeroed. */
poly_status poly_room_at(const poly_ring_list *walls, poly_room_request request,
                         poly_ring_list *room, poly_error notes[POLY_ROOM_NOTES],
                         poly_error *error);

#endif
