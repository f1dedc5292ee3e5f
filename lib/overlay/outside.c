/* A disc that cannot pass between two walls comes to rest against both. The chord between those two
 * places is a mouth, and what lies behind it is out of reach. Once the places are corners, each
 * mouth is an edge of the Delaunay triangulation, since its disc is empty. So the open triangles
 * are the alpha shape of the outside (Edelsbrunner, Kirkpatrick and Seidel), and do not depend on
 * where the walls happen to have corners.
 *
 *     ####\   .-.
 *     #####* /   \
 *     ====-|(     )     a crack, its mouth, and the disc
 *     #####* \   /
 *     ####/   `-'                                                                              */
#include "overlay/outside.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "shape/repair.h"

/* A rest is left out if it is this near to a corner, as a share of the width or of the wall. */
#define LEAST_STEP 0x1p-12
/* So a mouth may be this much wider than the disc. */
#define MOUTH_MARGIN (1 + 4 * LEAST_STEP)
/* A few roundings of a coordinate, and under one. */
#define ROUNDING 0x1p-49
#define FIRST_NUDGE 0x1p-54

void poly_outside_free(poly_outside *o)
{
    poly_facing_free(&o->facing);
    poly_mesh_free(o->mesh);
    poly_shape_free(o->shape);
    POLY_FREE(o->rests.items, o->touched.items, o->open);
}

static double rounding_of(const poly_outside *o)
{
    return ROUNDING * poly_box_magnitude((poly_box){o->inside->low, o->inside->high});
}

/* It is rounded into the shape, since a crack may be thinner than a rounding. */
static poly_point point_on_wall(poly_point a, poly_point b, double share)
{
    poly_point p = poly_between(a, b, share);
    double step = FIRST_NUDGE * poly_box_magnitude((poly_box){a, b}) / poly_distance(a, b);
    poly_point start = p;
    while (poly_orient(a, b, p) < 0) {
        p = (poly_point){start.x - step * (b.y - a.y), start.y + step * (b.x - a.x)};
        step *= 1.5;
    }
    return p;
}

static poly_point middle_of(poly_point a, poly_point b)
{
    return (poly_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static bool is_blocked(const poly_facing *facing, double t)
{
    for (size_t i = 0; i < facing->blocked.count; i++)
        if (t >= facing->blocked.items[i].from && t <= facing->blocked.items[i].to)
            return true;
    return false;
}

/* Adds a piece of the wall in hand, whose middle is at t. */
static bool add_piece(poly_outside *o, poly_point from, poly_point to, double t,
                      poly_ring_list *rings)
{
    return POLY_PUSH(rings->corners, from) &&
           (is_blocked(&o->facing, t) || POLY_PUSH(o->touched, middle_of(from, to)));
}

/* Adds a wall, cut at its rests. */
static bool add_wall(poly_outside *o, poly_point a, poly_point b, poly_ring_list *rings)
{
    double length = poly_distance(a, b), last = 0;
    double step = LEAST_STEP * fmin(o->facing.width, length) + rounding_of(o);
    poly_point from = a;
    bool ok = poly_find_blocked(&o->facing, a, b);
    for (size_t i = 0; ok && i < 2 * o->facing.blocked.count; i++) {
        poly_stretch blocked = o->facing.blocked.items[i / 2];
        double t = i % 2 ? blocked.to : blocked.from;
        if (t < last + step || t > length - step)
            continue;
        poly_point rest = point_on_wall(a, b, t / length);
        ok = add_piece(o, from, rest, (last + t) / 2, rings) && POLY_PUSH(o->rests, rest);
        from = rest;
        last = t;
    }
    return ok && add_piece(o, from, b, (last + length) / 2, rings);
}

static bool end_ring(poly_ring_list *rings)
{
    return POLY_PUSH(rings->rings, (poly_ring_end){rings->corners.count, false, false});
}

static bool list_rings(poly_outside *o, poly_ring_list *rings)
{
    const poly_shape *shape = o->inside;
    double margin = poly_distance(shape->low, shape->high) + 2 * o->facing.width;
    poly_point low = {shape->low.x - margin, shape->low.y - margin};
    poly_point high = {shape->high.x + margin, shape->high.y + margin};
    poly_point box[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    o->box = (poly_box){low, high};
    bool ok = poly_ring_list_add(rings, (poly_ring){box, 4, false});
    for (int32_t r = 0; ok && r < shape->ring_count; r++) {
        poly_span ring = shape->rings[r].corners;
        for (int32_t c = ring.first; ok && c < ring.end; c++)
            ok = add_wall(o, shape->at[c], shape->at[c + 1 < ring.end ? c + 1 : ring.first], rings);
        ok = ok && end_ring(rings);
    }
    return ok;
}

/* Where the shape itself is thinner than a rounding, a rest can cross a wall. */
static poly_status shape_of_nested(const poly_ring_list *list, poly_shape **shape,
                                   poly_error *error)
{
    size_t count = list->rings.count;
    poly_ring *rings = poly_ring_list_array(list);
    poly_status status = rings ? poly_rings_nest(rings, count, error) : poly_no_memory(error);
    if (status == POLY_OK)
        status = poly_shape_mended(rings, count, shape, error);
    free(rings);
    return status;
}

/* The circumcentre if the triangle is acute, and otherwise the middle of its longest side. */
static poly_point centre_of(const poly_outside *o, int32_t triangle)
{
    poly_point p[3];
    for (int k = 0; k < 3; k++)
        p[k] = poly_start_of(o, 3 * triangle + k);
    for (int k = 0; k < 3; k++) {
        poly_point b = p[(k + 1) % 3], c = p[(k + 2) % 3];
        if (poly_dot(p[k], b, p[k], c) <= 0)
            return middle_of(b, c);
    }
    double cotangent = poly_dot(p[2], p[0], p[2], p[1]) / poly_cross(p[2], p[0], p[2], p[1]);
    poly_point half = {(p[1].x - p[0].x) / 2, (p[1].y - p[0].y) / 2};
    return (poly_point){p[0].x + half.x - cotangent * half.y, p[0].y + half.y + cotangent * half.x};
}

double poly_room_in(const poly_outside *o, int32_t triangle)
{
    poly_point centre = centre_of(o, triangle);
    return 2 * poly_nearest_edge(&o->facing.tree, centre, o->facing.width / 2, NULL).distance;
}

/* Whether a disc fits against the middle of one of the triangle's walls, or at its centre. A disc
 * that fits anywhere can be moved to one of those places. */
static bool holds_disc(const poly_outside *o, int32_t triangle)
{
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        poly_point p = middle_of(poly_start_of(o, half), poly_start_of(o, poly_half_next(half)));
        if (o->mesh->twin[half] < 0 &&
            bsearch(&p, o->touched.items, o->touched.count, sizeof p, poly_by_place))
            return true;
    }
    return poly_room_in(o, triangle) >= o->facing.width;
}

/* Whether a disc in a half-edge's triangle is stopped there. It is not if the triangle's
 * circumcentre is already beyond. */
static bool stops_disc(const poly_outside *o, int32_t half)
{
    poly_point a = poly_start_of(o, half), b = poly_start_of(o, poly_half_next(half));
    poly_point apex = poly_start_of(o, poly_half_previous(half));
    return poly_distance(a, b) <= MOUTH_MARGIN * o->facing.width + rounding_of(o) &&
           poly_dot(apex, a, apex, b) > 0;
}

/* Floods from each triangle that holds a disc, through every side that does not stop one. */
static bool open_triangles(poly_outside *o)
{
    const poly_mesh *mesh = o->mesh;
    int32_t *stack = POLY_NEW(int32_t, mesh->count);
    if (!stack)
        return false;
    for (int32_t start = 0; start < mesh->count; start++) {
        if (o->open[start] || !holds_disc(o, start))
            continue;
        size_t depth = 0;
        stack[depth++] = start;
        o->open[start] = true;
        while (depth) {
            int32_t triangle = stack[--depth];
            for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
                int32_t twin = mesh->twin[half];
                if (twin < 0 || o->open[twin / 3] || stops_disc(o, half))
                    continue;
                o->open[twin / 3] = true;
                POLY_ASSERT(depth < (size_t)mesh->count); /* each is opened once */
                stack[depth++] = twin / 3;
            }
        }
    }
    free(stack);
    return true;
}

poly_status poly_outside_init(poly_outside *o, poly_error *error)
{
    poly_ring_list rings = {{0}, {0}};
    bool listed = POLY_RESERVE(o->rests, 1) && POLY_RESERVE(o->touched, 1) && list_rings(o, &rings);
    poly_status status = listed ? shape_of_nested(&rings, &o->shape, error) : poly_no_memory(error);
    poly_ring_list_free(&rings);
    POLY_TRY(status);
    POLY_TRY(poly_triangulate(o->shape, &o->mesh, error));
    qsort(o->rests.items, o->rests.count, sizeof *o->rests.items, poly_by_place);
    qsort(o->touched.items, o->touched.count, sizeof *o->touched.items, poly_by_place);
    o->open = POLY_ZEROED(bool, o->mesh->count);
    bool ok = o->open && poly_finish_delaunay(o->mesh) && open_triangles(o);
    return ok ? POLY_OK : poly_no_memory(error);
}

/* Whether a half-edge of an open triangle is on the boundary of all that is open. */
static bool is_boundary(const poly_outside *o, int32_t half)
{
    int32_t twin = o->mesh->twin[half];
    return twin < 0 || !o->open[twin / 3];
}

/* A rest is kept only where a mouth ends at it. */
static bool trace_ring(const poly_outside *o, int32_t half, bool *done, poly_ring_list *rings)
{
    const int32_t *twin = o->mesh->twin;
    bool ok = true;
    while (ok && !done[half]) {
        done[half] = true;
        bool came_on_wall = twin[half] < 0;
        half = poly_half_next(half);
        while (!is_boundary(o, half))
            half = poly_half_next(twin[half]);
        poly_point p = poly_start_of(o, half);
        if (came_on_wall && twin[half] < 0 &&
            bsearch(&p, o->rests.items, o->rests.count, sizeof p, poly_by_place))
            continue;
        int scale = o->inside->scale;
        ok = POLY_PUSH(rings->corners, (poly_point){ldexp(p.x, -scale), ldexp(p.y, -scale)});
    }
    return ok && end_ring(rings);
}

poly_status poly_outside_close(const poly_outside *o, poly_shape **closed, poly_error *error)
{
    poly_ring_list rings = {{0}, {0}};
    bool *done = POLY_ZEROED(bool, 3 * (size_t)o->mesh->count);
    bool ok = done != NULL;
    for (int32_t half = 0; ok && half < 3 * o->mesh->count; half++) {
        double x = poly_start_of(o, half).x;
        bool on_box = x == o->box.low.x || x == o->box.high.x;
        if (o->open[half / 3] && is_boundary(o, half) && !done[half] && !on_box)
            ok = trace_ring(o, half, done, &rings);
    }
    poly_status status = ok ? shape_of_nested(&rings, closed, error) : poly_no_memory(error);
    poly_ring_list_free(&rings);
    free(done);
    return status;
}
