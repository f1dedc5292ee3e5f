/* Triangular expansion (Bungiu, Hemmer, Hershberger, Huang and Kroeller). An open beam crosses the
 * mesh, and each corner strictly inside it is seen and splits it. The right half goes first, so
 * corners come in angular order, and a beam's right side is always the last corner seen. */
#include "exact/predicates.h"
#include "sight/view.h"

typedef struct expansion {
    poly_view *view;
    const poly_mesh *mesh;
    poly_point from;
    double bound;
    int64_t budget; /* of triangles to enter */
} expansion;

void poly_view_free(poly_view *view)
{
    free(view->seen.items);
    free(view->stack.items);
    free(view->crossed.items);
}

static inline bool log_crossed(poly_view *view, int32_t entry, int32_t right, int32_t left)
{
    return !view->logs || POLY_PUSH(view->crossed, (poly_crossed){entry, right, left});
}

/* Follows the beam through a half-edge, whose start is the last corner seen, and then sees its
 * end. It gives up when the budget is spent. */
static bool expand(expansion *e, int32_t half)
{
    poly_view *view = e->view;
    const int32_t *corner = e->mesh->corner, *twin = e->mesh->twin;
    const poly_point *at = e->mesh->shape->at, from = e->from;
    poly_point right = at[corner[half]];
    int32_t left = corner[poly_half_next(half)];
    view->stack.count = 0;
    while (e->budget > 0) {
        int32_t entry = twin[half];
        if (entry < 0) {
            view->seen.items[view->seen.count - 1].eta = ~entry;
            if (!POLY_PUSH(view->seen, (poly_sighting){left, -1}))
                return false;
            if (!view->stack.count)
                break;
            right = at[left];
            poly_beam beam = view->stack.items[--view->stack.count];
            half = beam.half;
            left = beam.left;
            continue;
        }
        e->budget -= !view->logs;
        if (!log_crossed(view, entry, view->seen.items[view->seen.count - 1].corner, left))
            return false;
        half = poly_half_previous(entry);
        int32_t far = corner[half];
        if (poly_cross_sign_within(e->bound, from, right, from, at[far]) <= 0)
            continue;
        if (poly_cross_sign_within(e->bound, from, at[far], from, at[left]) > 0) {
            if (!POLY_PUSH(view->stack, (poly_beam){half, left}))
                return false;
            left = far;
        }
        half = poly_half_next(entry);
    }
    return true;
}

bool poly_view_from_corner(poly_view *view, const poly_mesh *mesh, int32_t corner)
{
    /* Without holes no triangle is entered twice. With them, give up well before the cost
     * passes that of a sweep. */
    const poly_shape *shape = mesh->shape;
    poly_span part = poly_part_of(shape, corner)->corners;
    int64_t size = part.end - part.first;
    expansion e = {view, mesh, shape->at[corner], poly_shape_cross_bound(shape), 3 * size};
    size_t start = view->seen.count;
    if (!POLY_PUSH(view->seen, (poly_sighting){shape->next[corner], -1}))
        return false;
    for (int32_t half = mesh->half[corner]; half >= 0; half = mesh->twin[poly_half_previous(half)])
        if (!log_crossed(view, half, -1, -1) || !expand(&e, poly_half_next(half)))
            return false;
    if (e.budget <= 0) {
        view->seen.count = start;
        return poly_view_by_sweep(view, shape, corner);
    }
    view->seen.items[view->seen.count - 1].eta = shape->previous[corner];
    return true;
}

bool poly_view_from_point(poly_view *view, const poly_mesh *mesh, poly_point from, int32_t triangle)
{
    const poly_point *at = mesh->shape->at;
    expansion e = {view, mesh, from, poly_shape_cross_bound(mesh->shape), INT64_MAX};
    int32_t under = 3 * triangle; /* the side that the point is on, if any */
    while (under < 3 * triangle + 3 &&
           poly_orient(at[mesh->corner[under]], at[mesh->corner[poly_half_next(under)]], from))
        under++;
    bool inside = under == 3 * triangle + 3;
    int32_t side = inside ? 3 * triangle : under, across = mesh->twin[side];
    if (!POLY_PUSH(view->seen, (poly_sighting){mesh->corner[poly_half_next(side)], -1}) ||
        !log_crossed(view, side, -1, -1) || !expand(&e, poly_half_next(side)) ||
        !expand(&e, poly_half_previous(side)))
        return false;
    if (inside)
        return expand(&e, side);
    return across < 0 || (log_crossed(view, across, -1, -1) && expand(&e, poly_half_next(across)) &&
                          expand(&e, poly_half_previous(across)));
}
