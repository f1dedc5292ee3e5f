/* The faces into which some lines cut the plane. */
#ifndef POLY_OVERLAY_ARRANGEMENT_H
#define POLY_OVERLAY_ARRANGEMENT_H

#include "shape/geos.h"

/* Empty when zeroed. */
typedef struct poly_arrangement {
    poly_geos geos;
    poly_ring_list lines; /* split where they meet */
    poly_ring_list faces; /* each a shell and its holes, whose first corners are repeated */
    poly_ring_list loose; /* the lines that have the same face on both sides */
} poly_arrangement;

/* Free the arrangement in any case. */
poly_status poly_arrange(poly_arrangement *arrangement, const poly_ring_list *drawing,
                         poly_error *error);
void poly_arrangement_free(poly_arrangement *arrangement);

/* The ring after the last hole of the face whose shell is ring `first`. */
size_t poly_face_end(const poly_ring_list *faces, size_t first);

/* Adds the face whose shell is ring `first` to a list. False if memory ran out. */
bool poly_copy_face(const poly_ring_list *faces, size_t first, poly_ring_list *to);

/* A foot on the line from a to b is rounded. So a line that must meet it there, from its left (side
 * 1) or its right (-1), goes on to this place. */
poly_point poly_just_across(poly_point a, poly_point b, poly_point foot, int side, double noise);

#endif
