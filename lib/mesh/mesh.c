/* Making and looking at meshes. */
#include "mesh/mesh.h"

#include "exact/predicates.h"

int32_t poly_most_triangles(const poly_shape *shape)
{
    return shape->count + 2 * shape->ring_count - 4 * shape->part_count;
}

poly_mesh *poly_mesh_empty(const poly_shape *shape)
{
    poly_mesh *mesh = POLY_NEW(poly_mesh, 1);
    if (!mesh)
        return NULL;
    int32_t halves = 3 * poly_most_triangles(shape);
    *mesh = (poly_mesh){shape, 0, POLY_NEW(int32_t, halves), POLY_NEW(int32_t, halves),
                        POLY_NEW(int32_t, shape->count)};
    if (mesh->corner && mesh->twin && mesh->half)
        return mesh;
    poly_mesh_free(mesh);
    return NULL;
}

void poly_mesh_free(poly_mesh *mesh)
{
    if (!mesh)
        return;
    POLY_FREE(mesh->corner, mesh->twin, mesh->half);
    free(mesh);
}

size_t poly_mesh_triangle_count(const poly_mesh *mesh)
{
    return (size_t)mesh->count;
}

poly_triangle poly_mesh_triangle(const poly_mesh *mesh, size_t index)
{
    const int32_t *corner = mesh->corner + 3 * index;
    return (poly_triangle){{corner[0], corner[1], corner[2]}};
}

int32_t poly_side_under(const poly_mesh *mesh, poly_point at, int32_t triangle)
{
    const poly_point *corners = mesh->shape->at;
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (!poly_orient(corners[mesh->corner[half]], corners[mesh->corner[poly_half_next(half)]],
                         at))
            return half;
    return -1;
}

bool poly_locate_in(const poly_mesh *mesh, int32_t triangle, poly_point at, poly_located *place)
{
    const poly_point *corners = mesh->shape->at;
    int32_t at_corner = -1;
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        int32_t start = mesh->corner[half];
        if (poly_orient(corners[start], corners[mesh->corner[poly_half_next(half)]], at) < 0)
            return false;
        if (poly_same(corners[start], at))
            at_corner = start;
    }
    *place = (poly_located){at, triangle, at_corner};
    return true;
}

static bool half_is_sound(const poly_mesh *mesh, int32_t half)
{
    int32_t from = mesh->corner[half], to = mesh->corner[poly_half_next(half)];
    int32_t twin = mesh->twin[half];
    if (twin < 0)
        return ~twin == from && mesh->shape->next[from] == to && mesh->half[from] == half;
    return mesh->twin[twin] == half && mesh->corner[twin] == to;
}

bool poly_mesh_is_sound(const poly_mesh *mesh)
{
    const poly_point *at = mesh->shape->at;
    for (int32_t half = 0; half < 3 * mesh->count; half++)
        if (!half_is_sound(mesh, half))
            return false;
    for (const int32_t *c = mesh->corner; c < mesh->corner + 3 * mesh->count; c += 3)
        if (poly_orient(at[c[0]], at[c[1]], at[c[2]]) <= 0)
            return false;
    for (int32_t edge = 0; edge < mesh->shape->count; edge++)
        if (mesh->twin[mesh->half[edge]] != ~edge)
            return false;
    return true;
}
