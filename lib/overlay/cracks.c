/* Cracks are found among the triangles of the outside: a large box, less the shape. In a Delaunay
 * triangulation, a crack is a run of triangles that each stand on one wall and reach to the other.
 *
 * A triangle is thin if its height over a wall, or else its least height, is under the width. A
 * connected set of thin triangles is a crack if it is closed in, or is much deeper than it is wide.
 * Closing it adds those triangles to the shape, so that no corner moves and nothing else changes.
 */
#include "base/error.h"
#include "exact/predicates.h"
#include "mesh/mesh.h"

enum { LEAST_DEPTH = 2 }; /* times the width */

typedef struct finder {
    const poly_mesh *mesh;
    double width; /* in working units */
    double slenderness;
    double *height; /* by triangle; infinite if it is not thin */
    POLY_ARRAY(int32_t) work, filled;
} finder;

static poly_status make_outside(const poly_shape *shape, double width, poly_shape **outside,
                                poly_error *error)
{
    poly_box box = poly_ring_box((poly_ring){shape->given, (size_t)shape->count, false});
    double margin = poly_hypot(box.low, box.high) + 4 * width;
    poly_point corners[] = {{box.low.x - margin, box.low.y - margin},
                            {box.high.x + margin, box.low.y - margin},
                            {box.high.x + margin, box.high.y + margin},
                            {box.low.x - margin, box.high.y + margin}};
    size_t count = (size_t)shape->ring_count + 1;
    poly_ring *rings = POLY_NEW(poly_ring, count);
    for (size_t r = 0; rings && r < count; r++)
        rings[r] = r ? poly_shape_ring(shape, r - 1) : (poly_ring){corners, 4, false};
    poly_status status = rings ? poly_rings_nest(rings, count, error) : poly_no_memory(error);
    if (status == POLY_OK)
        status = poly_shape_new(rings, count, outside, error);
    free(rings);
    return status;
}

static double length_of(const poly_mesh *mesh, int32_t half)
{
    return poly_distance(mesh->shape->at[mesh->corner[half]],
                         mesh->shape->at[mesh->corner[poly_half_next(half)]]);
}

/* The side that the height is measured over: the longest wall, or else the longest side. */
static int32_t base_of(const poly_mesh *mesh, int32_t triangle)
{
    int32_t base = 3 * triangle;
    for (int32_t half = base + 1; half < 3 * triangle + 3; half++)
        if ((mesh->twin[half] < 0) != (mesh->twin[base] < 0)
                ? mesh->twin[half] < 0
                : length_of(mesh, half) > length_of(mesh, base))
            base = half;
    return base;
}

static bool is_open(const finder *f, int32_t half)
{
    return f->mesh->twin[half] >= 0 && isinf(f->height[f->mesh->twin[half] / 3]);
}

/* A sliver in open space is thin too, and is told by its long open sides. */
static bool is_exposed(const finder *f, int32_t triangle)
{
    int open = 0, walls = 0;
    double longest = 0;
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        walls += f->mesh->twin[half] < 0;
        open += is_open(f, half);
        longest = is_open(f, half) ? fmax(longest, length_of(f->mesh, half)) : longest;
    }
    return open > 1 || (!walls && longest > 2 * f->width);
}

static bool find_thin(finder *f)
{
    const poly_mesh *mesh = f->mesh;
    bool ok = true;
    for (int32_t t = 0; ok && t < mesh->count; t++) {
        const int32_t *c = mesh->corner + 3 * (size_t)t;
        const poly_point *at = mesh->shape->at;
        double height =
            poly_cross(at[c[0]], at[c[1]], at[c[0]], at[c[2]]) / length_of(mesh, base_of(mesh, t));
        f->height[t] = height < f->width ? height : INFINITY;
        ok = isinf(f->height[t]) || POLY_PUSH(f->work, t);
    }
    while (ok && f->work.count) {
        int32_t t = f->work.items[--f->work.count];
        if (isinf(f->height[t]) || !is_exposed(f, t))
            continue;
        f->height[t] = INFINITY;
        for (int32_t half = 3 * t; ok && half < 3 * t + 3; half++)
            ok = mesh->twin[half] < 0 || POLY_PUSH(f->work, mesh->twin[half] / 3);
    }
    return ok;
}

/* Judges the thin triangles that are connected to one, and marks them with negative heights. */
static bool judge(finder *f, int32_t start, poly_cracks *cracks)
{
    const poly_mesh *mesh = f->mesh;
    size_t first = f->filled.count;
    double walls = 0, mouths = 0;
    int32_t widest = start;
    bool ok = POLY_PUSH(f->filled, start);
    f->height[start] *= -1;
    for (size_t i = first; ok && i < f->filled.count; i++) {
        int32_t t = f->filled.items[i];
        widest = f->height[t] < f->height[widest] ? t : widest;
        for (int32_t half = 3 * t; ok && half < 3 * t + 3; half++) {
            int32_t other = mesh->twin[half] / 3;
            if (mesh->twin[half] < 0 || is_open(f, half)) {
                *(mesh->twin[half] < 0 ? &walls : &mouths) += length_of(mesh, half);
            } else if (!signbit(f->height[other])) {
                f->height[other] *= -1;
                ok = POLY_PUSH(f->filled, other);
            }
        }
    }
    double width = -f->height[widest];
    if (walls - mouths <=
        2 * fmax(f->slenderness, mouths > 0 ? LEAST_DEPTH : 0) * width + 0x1p-48 * walls) {
        f->filled.count = first;
        return ok;
    }
    width = ldexp(width, -mesh->shape->scale);
    if (!cracks->count++ || width > cracks->width) {
        cracks->width = width;
        cracks->place = mesh->shape->given[mesh->corner[poly_half_previous(base_of(mesh, widest))]];
    }
    return ok;
}

static poly_status fill(const finder *f, const poly_shape *shape, poly_shape **closed,
                        poly_error *error)
{
    size_t count = f->filled.count;
    poly_shape **pieces = POLY_ZEROED(poly_shape *, count + 1);
    if (!pieces)
        return poly_no_memory(error);
    poly_status status = POLY_OK;
    for (size_t i = 0; status == POLY_OK && i < count; i++) {
        const int32_t *c = f->mesh->corner + 3 * (size_t)f->filled.items[i];
        const poly_point *at = f->mesh->shape->given;
        status =
            poly_shape_new(&(poly_ring){(poly_point[]){at[c[0]], at[c[1]], at[c[2]]}, 3, false}, 1,
                           &pieces[i + 1], error);
    }
    poly_units *units = NULL;
    pieces[0] = (poly_shape *)shape;
    if (status == POLY_OK && (status = poly_units_new((const poly_shape *const *)pieces, count + 1,
                                                      &units, error)) == POLY_OK)
        status = poly_units_unite(units, NULL, 0, closed, error);
    poly_units_free(units);
    for (size_t i = 1; i <= count; i++)
        poly_shape_free(pieces[i]);
    free((void *)pieces);
    return status;
}

poly_status poly_shape_cracks(const poly_shape *shape, double width, double slenderness,
                              poly_cracks *cracks, poly_shape **closed, poly_error *error)
{
    poly_shape *outside = NULL;
    poly_mesh *mesh = NULL;
    finder f = {.mesh = NULL};
    *cracks = (poly_cracks){0, 0, {0, 0}};
    if (closed)
        *closed = NULL;
    if (!(width >= 0) || isinf(width))
        return poly_fail(error, POLY_BAD_INPUT, "the width of cracks is out of range");
    poly_status status = make_outside(shape, width, &outside, error);
    if (status == POLY_OK && (status = poly_triangulate(outside, &mesh, error)) == POLY_OK) {
        f = (finder){mesh,        ldexp(width, outside->scale),
                     slenderness, POLY_ZEROED(double, mesh->count),
                     {0},         {0}};
        bool ok = f.height && find_thin(&f);
        for (int32_t t = 0; ok && t < mesh->count; t++)
            ok = isinf(f.height[t]) || signbit(f.height[t]) || judge(&f, t, cracks);
        status = !ok                        ? poly_no_memory(error)
                 : closed && f.filled.count ? fill(&f, shape, closed, error)
                                            : POLY_OK;
    }
    POLY_FREE(f.height, f.work.items, f.filled.items);
    poly_mesh_free(mesh);
    poly_shape_free(outside);
    return status;
}
