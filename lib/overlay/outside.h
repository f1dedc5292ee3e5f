/* The outside of a shape, in triangles, and those of them that a disc of some width can reach. */
#ifndef POLY_OVERLAY_OUTSIDE_H
#define POLY_OVERLAY_OUTSIDE_H

#include "mesh/mesh.h"
#include "overlay/facing.h"

typedef struct poly_outside {
    const poly_shape *inside;
    poly_facing facing; /* of the inside's edges */
    poly_box box;       /* that bounds the outside */
    /* The places where a disc comes to rest against a wall. They are corners too, and are sorted.
     */
    POLY_ARRAY(poly_point) rests;
    POLY_ARRAY(poly_point) touched; /* the middles of the walls that the disc can touch, in order */
    poly_shape *shape; /* its `given` corners are in the inside's working units, as is all here */
    poly_mesh *mesh;
    bool *open; /* by triangle: it is to stay outside */
} poly_outside;

/* `inside` and `facing` must be set, and the rest zeroed. It opens the triangles that a disc can
 * reach. Free the outside in any case. */
poly_status poly_outside_init(poly_outside *outside, poly_error *error);
void poly_outside_free(poly_outside *outside);

static inline poly_point poly_start_of(const poly_outside *outside, int32_t half)
{
    return outside->shape->given[outside->mesh->corner[half]];
}

/* The diameter of a large disc that fits outside the shape, with its centre in a triangle. It is at
 * most the width. */
double poly_room_in(const poly_outside *outside, int32_t triangle);

/* The shape, together with the triangles that are not open. */
poly_status poly_outside_close(const poly_outside *outside, poly_shape **closed, poly_error *error);

#endif
