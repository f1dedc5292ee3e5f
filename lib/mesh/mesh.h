/* A triangulation, as half-edges. Triangle t owns half-edges 3t, 3t + 1 and 3t + 2, which run
 * counterclockwise. Where rings touch, a triangle names the corner whose wedge it lies in. */
#ifndef POLY_MESH_MESH_H
#define POLY_MESH_MESH_H

#include "shape/shape.h"

struct poly_mesh {
    const poly_shape *shape;
    int32_t count;   /* of triangles */
    int32_t *corner; /* at which a half-edge starts */
    int32_t *twin;   /* the opposite half-edge, or ~e on the shape's edge e */
    int32_t *half;   /* the half-edge on each edge of the shape */
};

static inline int32_t poly_half_next(int32_t half)
{
    return (uint32_t)half % 3 == 2 ? half - 2 : half + 1;
}

static inline int32_t poly_half_previous(int32_t half)
{
    return (uint32_t)half % 3 == 0 ? half + 2 : half - 1;
}

/* Makes `half` and `twin`, which may be ~e, each other's opposites. */
static inline void poly_mesh_join(poly_mesh *mesh, int32_t half, int32_t twin)
{
    mesh->twin[half] = twin;
    if (twin < 0)
        mesh->half[~twin] = half;
    else
        mesh->twin[twin] = half;
}

/* The most triangles that a shape can need; fewer do where rings touch. */
int32_t poly_most_triangles(const poly_shape *shape);
/* An empty mesh with that much room, or null. */
poly_mesh *poly_mesh_empty(const poly_shape *shape);

/* What every mesh promises, for assertions: twins are mutual and run opposite ways, each edge of
 * the shape has its half-edge, and each triangle is counterclockwise and has an area. */
bool poly_mesh_is_sound(const poly_mesh *mesh);

/* A point, and a triangle that contains it, perhaps on a side. */
typedef struct poly_located {
    poly_point at;
    int32_t triangle;
    int32_t corner; /* that the point is at, or -1 */
} poly_located;

static inline poly_located poly_located_corner(const poly_mesh *mesh, int32_t corner)
{
    return (poly_located){mesh->shape->at[corner], mesh->half[corner] / 3, corner};
}

/* Whether a point is in a closed triangle. If so, it sets `place`. */
bool poly_locate_in(const poly_mesh *mesh, int32_t triangle, poly_point at, poly_located *place);

/* The side of a triangle that a point of it lies on, as a half-edge; or -1. */
int32_t poly_side_under(const poly_mesh *mesh, poly_point at, int32_t triangle);

/* Flips diagonals towards the constrained Delaunay triangulation. The triangles are in the order in
 * which the sweep cut them off. False if memory ran out. */
bool poly_flip_to_delaunay(poly_mesh *mesh, const poly_options *options);
/* Goes on with no budget, for work that needs every circumcircle to be empty. */
bool poly_finish_delaunay(poly_mesh *mesh);

/* As poly_triangulate, which keeps to one thread, and with the same result. */
poly_status poly_triangulate_with(const poly_shape *shape, const poly_options *options,
                                  poly_mesh **mesh, poly_error *error);

#endif
