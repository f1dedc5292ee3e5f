/* Follows a line of sight on from a corner that it grazes, for as long as it stays in the closed
 * part: across triangles, along edges, and through the places where rings touch. */
#include "exact/predicates.h"
#include "sight/visibility.h"

enum { STOPPED = -1, FAILED = -2 };

typedef struct ray {
    const poly_mesh *mesh;
    poly_point from, through;
    poly_ray_path *path;
} ray;

static int side_of(const ray *r, int32_t corner)
{
    return poly_orient(r->from, r->through, r->mesh->shape->at[corner]);
}

/* These return the next corner on the line, or STOPPED or FAILED. */

static int32_t run_along(const ray *r, int32_t half, int32_t corner)
{
    int32_t twin = r->mesh->twin[half];
    return POLY_PUSH(r->path->triangles, half / 3) &&
                   (twin < 0 || POLY_PUSH(r->path->triangles, twin / 3))
               ? corner
               : FAILED;
}

static int32_t run_across(const ray *r, int32_t exit)
{
    for (;;) {
        int32_t entry = r->mesh->twin[exit];
        if (!POLY_PUSH(r->path->triangles, exit / 3))
            return FAILED;
        if (entry < 0) {
            r->path->edge = ~entry;
            return STOPPED;
        }
        int32_t far = r->mesh->corner[poly_half_previous(entry)];
        int side = side_of(r, far);
        if (side == 0)
            return POLY_PUSH(r->path->triangles, entry / 3) ? far : FAILED;
        exit = side > 0 ? poly_half_next(entry) : poly_half_previous(entry);
    }
}

static int32_t leave_wedge(const ray *r, int32_t corner)
{
    const poly_mesh *mesh = r->mesh;
    int right = side_of(r, mesh->shape->next[corner]);
    if (right > 0 && side_of(r, mesh->shape->previous[corner]) < 0) /* the wedge opens backwards */
        return STOPPED;
    for (int32_t half = mesh->half[corner]; half >= 0;
         half = mesh->twin[poly_half_previous(half)]) {
        int32_t back = poly_half_previous(half);
        int left = side_of(r, mesh->corner[back]);
        if (right == 0 && left > 0)
            return run_along(r, half, mesh->corner[poly_half_next(half)]);
        if (right < 0 && left == 0)
            return run_along(r, back, mesh->corner[back]);
        if (right < 0 && left > 0)
            return run_across(r, poly_half_next(half));
        right = left;
    }
    return STOPPED;
}

bool poly_follow_ray(const poly_mesh *mesh, poly_point from, int32_t corner, poly_ray_path *path)
{
    const poly_shape *shape = mesh->shape;
    const poly_part *part = poly_part_of(shape, corner);
    ray r = {mesh, from, shape->at[corner], path};
    path->triangles.count = path->corners.count = 0;
    path->edge = -1;
    while (corner >= 0) {
        if (!POLY_PUSH(path->corners, corner))
            return false;
        int32_t arrived = corner;
        poly_span twins = poly_corners_at(shape, arrived);
        corner = STOPPED;
        for (int32_t i = twins.first; i < twins.end && corner == STOPPED; i++) {
            int32_t twin = shape->sweep.order[i];
            if (path->keeps_to_wedges ? twin == arrived : poly_part_of(shape, twin) == part)
                corner = leave_wedge(&r, twin);
        }
    }
    return corner == STOPPED;
}

bool poly_see_past_corners(poly_visibility *v, const poly_mesh *mesh, poly_point from)
{
    const poly_shape *shape = mesh->shape;
    size_t count =
        v->seen.count - (v->seen.items[0].corner == v->seen.items[v->seen.count - 1].corner);
    poly_ray_path path = {.edge = -1};
    bool ok = true;
    v->reached.count = 0;
    for (size_t i = 0; ok && i < count; i++) {
        int32_t corner = v->seen.items[i].corner;
        poly_span twins = poly_corners_at(shape, corner);
        bool stops =
            twins.end == twins.first + 1 &&
            poly_orient(from, shape->at[corner], shape->at[shape->next[corner]]) *
                    poly_orient(from, shape->at[corner], shape->at[shape->previous[corner]]) <
                0;
        ok = stops ? POLY_PUSH(v->reached, corner) : poly_follow_ray(mesh, from, corner, &path);
        for (size_t k = 0; ok && !stops && k < path.corners.count; k++)
            ok = POLY_PUSH(v->reached, path.corners.items[k]);
    }
    v->seen.count = 0;
    for (size_t i = 0; ok && i < v->reached.count; i++)
        ok = POLY_PUSH(v->seen, (poly_visible_corner){v->reached.items[i], -1});
    POLY_FREE(path.corners.items, path.triangles.items);
    return ok;
}

/* The place is found from the nearer end of the edge. So it is exact at an end, and exactly on an
 * edge that runs along an axis. */
poly_sighting poly_sight_edge(const poly_shape *shape, poly_point from, poly_point through,
                              int32_t edge)
{
    poly_point start = shape->at[edge];
    poly_point end = shape->at[shape->next[edge]];
    double to_start = fabs(poly_cross(from, through, from, start));
    double to_end = fabs(poly_cross(from, through, from, end));
    double whole = to_start + to_end;
    double stretch = fabs(poly_cross(from, start, start, end)) / whole;
    poly_point at = to_start <= to_end ? poly_between(start, end, to_start / whole)
                                       : poly_between(end, start, to_end / whole);
    return (poly_sighting){at, stretch * poly_distance(from, through)};
}
