/* A shape cut into trapezoids by parallel chords through its corners, and their tree. */
#ifndef POLY_MESH_TRAPEZOIDS_H
#define POLY_MESH_TRAPEZOIDS_H

#include "shape/shape.h"

/* Named as seen with the sweep running right. None has zero width. */
typedef struct poly_trapezoid {
    int32_t bottom, top; /* edges */
    int32_t left, right; /* a corner on each wall */
    int32_t parent;      /* an earlier trapezoid with a wall on the same chord, or -1 */
    bool parent_right;   /* whether that chord is this one's right wall */
} poly_trapezoid;

typedef POLY_ARRAY(poly_trapezoid) poly_trapezoids;

/* The sweep directions of the vertical and of the horizontal trapezoidation. */
static inline poly_point poly_axis(int axis)
{
    return axis ? (poly_point){0, 1} : (poly_point){1, 0};
}

/* The walls are at right angles to `direction`. Around holes, the tree is a spanning tree. */
poly_status poly_trapezoidate(const poly_shape *shape, poly_point direction,
                              poly_trapezoids *result, poly_error *error);

/* The distance between the walls and their lengths, for a direction of unit length. */
typedef struct poly_trapezoid_size {
    double width, left, right;
} poly_trapezoid_size;

poly_trapezoid_size poly_trapezoid_measure(const poly_shape *shape, poly_point direction,
                                           const poly_trapezoid *trapezoid);

#endif
