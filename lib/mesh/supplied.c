/* A mesh from triangles that someone else supplies. They tile the shape exactly when each runs
 * counterclockwise and their sides cancel in pairs, leaving the shape's edges. Corners are matched
 * by place, so where rings touch any of the corners there will do. */
#include "base/error.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "mesh/mesh.h"

/* Sides are numbered: the half-edges, then the shape's edges in reverse. */
static poly_span side_corners(const poly_mesh *mesh, int32_t side)
{
    int32_t edge = side - 3 * mesh->count;
    if (edge >= 0)
        return (poly_span){mesh->shape->next[edge], edge};
    return (poly_span){mesh->corner[side], mesh->corner[poly_half_next(side)]};
}

static poly_span side_places(const poly_mesh *mesh, int32_t side)
{
    poly_span corners = side_corners(mesh, side);
    int32_t a = mesh->shape->sweep.rank[corners.first], b = mesh->shape->sweep.rank[corners.end];
    return a < b ? (poly_span){a, b} : (poly_span){b, a};
}

static int by_places(const void *context, int32_t a, int32_t b)
{
    poly_span p = side_places(context, a), q = side_places(context, b);
    return p.first != q.first ? p.first - q.first : p.end - q.end;
}

static poly_status copy_triangles(poly_mesh *mesh, const poly_triangle *triangles, size_t count,
                                  poly_error *error)
{
    const poly_shape *shape = mesh->shape;
    if (count > (size_t)poly_most_triangles(shape))
        return poly_fail(
            error, POLY_BAD_INPUT,
            "the triangles do not tile the shape: there are %zu, and it has room for %d", count,
            poly_most_triangles(shape));
    for (size_t t = 0; t < count; t++) {
        const int32_t *c = triangles[t].corner;
        for (size_t k = 0; k < 3; k++) {
            if (c[k] < 0 || c[k] >= shape->count)
                return poly_fail(error, POLY_BAD_INPUT,
                                 "triangle %d %d %d names a corner that does not exist", c[0], c[1],
                                 c[2]);
            mesh->corner[3 * t + k] = c[k];
        }
        if (poly_orient(shape->at[c[0]], shape->at[c[1]], shape->at[c[2]]) <= 0)
            return poly_fail(error, POLY_BAD_INPUT,
                             "triangle %d %d %d at %s is not counterclockwise", c[0], c[1], c[2],
                             poly_place(shape->given[c[0]]).text);
    }
    mesh->count = (int32_t)count;
    return POLY_OK;
}

static poly_status pair_sides(poly_mesh *mesh, const int32_t *order, int32_t sides,
                              poly_error *error)
{
    const poly_shape *shape = mesh->shape;
    int32_t halves = 3 * mesh->count;
    for (int32_t i = 0; i < sides; i += 2) {
        poly_span side = side_corners(mesh, order[i]);
        if (i + 1 == sides || by_places(mesh, order[i], order[i + 1]) ||
            (i + 2 < sides && !by_places(mesh, order[i], order[i + 2])) ||
            !poly_same(shape->at[side.first], shape->at[side_corners(mesh, order[i + 1]).end]))
            return poly_fail(error, POLY_BAD_INPUT,
                             "the triangles do not tile the shape: there is a gap or an overlap "
                             "between %s and %s",
                             poly_place(shape->given[side.first]).text,
                             poly_place(shape->given[side.end]).text);
        poly_mesh_join(mesh, order[i],
                       order[i + 1] < halves ? order[i + 1] : ~(order[i + 1] - halves));
    }
    for (int32_t corner = 0; corner < shape->count; corner++)
        for (int32_t half = mesh->half[corner]; half >= 0;
             half = mesh->twin[poly_half_previous(half)])
            mesh->corner[half] = corner;
    return POLY_OK;
}

static poly_status connect(poly_mesh *mesh, poly_error *error)
{
    int32_t sides = 3 * mesh->count + mesh->shape->count, *order = POLY_NEW(int32_t, sides);
    double *key = POLY_NEW(double, sides);
    for (int32_t side = 0; key && side < sides; side++)
        key[side] = side_places(mesh, side).first;
    bool sorted = order && key && poly_sort_keyed(order, (size_t)sides, key, 0, by_places, mesh);
    poly_status status = sorted ? pair_sides(mesh, order, sides, error) : poly_no_memory(error);
    POLY_FREE(order, key);
    return status;
}

poly_status poly_mesh_new(const poly_shape *shape, const poly_triangle *triangles, size_t count,
                          poly_mesh **mesh, poly_error *error)
{
    *mesh = NULL;
    POLY_TRY(poly_need_area(shape, error));
    poly_mesh *made = poly_mesh_empty(shape);
    poly_status status =
        made ? copy_triangles(made, triangles, count, error) : poly_no_memory(error);
    if (status == POLY_OK)
        status = connect(made, error);
    if (status != POLY_OK)
        poly_mesh_free(made);
    *mesh = status == POLY_OK ? made : NULL;
    return status;
}
