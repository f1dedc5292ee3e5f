/* One face of an arrangement, with the lines that stand inside it. */
#ifndef POLY_OVERLAY_FLOOR_H
#define POLY_OVERLAY_FLOOR_H

#include "overlay/arrangement.h"

/* The walks round a face, with the face on their left. A partition is a line that has the face on
 * both sides, and so is walked once each way. Empty when zeroed. */
typedef struct poly_floor {
    const poly_geos *geos; /* that of the arrangement */
    poly_ring_list face;   /* its shell and its holes, without the partitions */
    poly_ring_list walks;  /* the outer one first */
    int32_t *next, *previous;
    bool *is_partition;         /* by corner, for the edge that starts there */
    size_t partitions;          /* lines */
    poly_point first_partition; /* a place on one */
} poly_floor;

/* The first ring of the face that holds a point, or SIZE_MAX. `where` is 1 if the point is inside
 * it, 0 if it is on its boundary, and -1 if there is no such face. */
size_t poly_find_face(const poly_ring_list *faces, poly_point point, int *where);

/* False if memory ran out. Free the floor in any case. */
bool poly_floor_of(const poly_arrangement *arrangement, size_t face, poly_floor *floor);
void poly_floor_free(poly_floor *floor);

#endif
