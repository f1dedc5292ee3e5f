/* Triangular expansion (Bungiu, Hemmer, Hershberger, Huang and Kroeller). An open beam crosses the
 * mesh, and each corner strictly inside it is seen and splits it. The right half goes first, so
 * corners come in angular order, and a beam's right side is always the last corner seen. */
#include "exact/predicates.h"
#include "sight/visibility.h"

typedef struct expansion {
    poly_visibility *visibility;
    const poly_mesh *mesh;
    poly_point from;
    double bound;
    int64_t budget; /* of triangles to enter */
} expansion;

void poly_visibility_free(poly_visibility *visibility)
{
    POLY_FREE(visibility->seen.items, visibility->stack.items, visibility->crossed.items,
              visibility->reached.items, visibility->stops.items);
}

static inline bool log_crossed(poly_visibility *visibility, int32_t entry, int32_t right,
                               int32_t left)
{
    return !visibility->most_crossed ||
           POLY_PUSH(visibility->crossed, (poly_crossed){entry, right, left});
}

/* Whether a corner is strictly left of the line to another. Both are also given as rounded vectors.
 */
static inline bool is_left(const expansion *e, poly_point line, int32_t through, poly_point to,
                           int32_t corner)
{
    const poly_point *at = e->mesh->shape->at;
    double cross = line.x * to.y - line.y * to.x;
    return __builtin_expect(fabs(cross) > e->bound, 1)
               ? cross > 0
               : poly_cross_sign_exact(e->from, at[through], e->from, at[corner]) > 0;
}

static inline poly_point towards(const expansion *e, int32_t corner)
{
    poly_point at = e->mesh->shape->at[corner];
    return (poly_point){at.x - e->from.x, at.y - e->from.y};
}

/* Follows the beam through a half-edge, whose start is the last corner seen, and then sees its end.
 * It gives up when the budget is spent. No corner is seen twice, which bounds both lists. */
static bool expand(expansion *shared, int32_t half)
{
    const expansion e = *shared; /* a copy, which the stores cannot be thought to change */
    poly_visibility *v = e.visibility;
    const int32_t *corner = e.mesh->corner, *twin = e.mesh->twin;
    poly_span part = poly_part_of(e.mesh->shape, corner[half])->corners;
    v->stack.count = 0;
    if (!POLY_RESERVE(v->seen, part.end - part.first) ||
        !POLY_RESERVE(v->stack, part.end - part.first))
        return false;
    poly_visible_corner *last = &v->seen.items[v->seen.count - 1];
    poly_beam *top = v->stack.items;
    int32_t right = last->corner, left = corner[poly_half_next(half)];
    poly_point to_right = towards(&e, right), to_left = towards(&e, left);
    int64_t budget = e.budget;
    while (budget > 0) {
        int32_t entry = twin[half];
        if (entry < 0) {
            last->eta = ~entry;
            last++; /* a beam sees each corner of the part once */
            POLY_ASSERT(last < v->seen.items + v->seen.capacity);
            *last = (poly_visible_corner){left, -1};
            if (top == v->stack.items)
                break;
            right = left;
            to_right = to_left;
            top--;
            half = top->half;
            left = top->left;
            to_left = towards(&e, left);
            continue;
        }
        budget--;
        if (!log_crossed(v, entry, right, left))
            return false;
        half = poly_half_previous(entry);
        int32_t far = corner[half];
        poly_point to_far = towards(&e, far);
        if (!is_left(&e, to_right, right, to_far, far))
            continue;
        if (is_left(&e, to_far, far, to_left, left)) {
            POLY_ASSERT(top < v->stack.items + v->stack.capacity); /* a split uses up a corner */
            *top++ = (poly_beam){half, left};
            left = far;
            to_left = to_far;
        }
        half = poly_half_next(entry);
    }
    v->seen.count = (size_t)(last - v->seen.items) + 1;
    shared->budget = budget;
    return true;
}

static int64_t budget_of(const poly_visibility *visibility, int64_t otherwise)
{
    return visibility->most_crossed ? (int64_t)visibility->most_crossed : otherwise;
}

bool poly_visibility_from_corner(poly_visibility *visibility, const poly_mesh *mesh, int32_t corner)
{
    /* Without holes no triangle is entered twice. With them, change to the rotational
     * sweep well before the expansion costs more than that would. */
    const poly_shape *shape = mesh->shape;
    poly_span part = poly_part_of(shape, corner)->corners;
    int64_t size = part.end - part.first;
    expansion e = {visibility, mesh, shape->at[corner], poly_shape_cross_bound(shape),
                   budget_of(visibility, 3 * size)};
    size_t start = visibility->seen.count;
    if (!POLY_PUSH(visibility->seen, (poly_visible_corner){shape->next[corner], -1}))
        return false;
    for (int32_t half = mesh->half[corner]; half >= 0; half = mesh->twin[poly_half_previous(half)])
        if (!log_crossed(visibility, half, -1, -1) || !expand(&e, poly_half_next(half)))
            return false;
    if (e.budget <= 0 && !visibility->most_crossed) {
        visibility->seen.count = start;
        return poly_visibility_by_sweep(visibility, shape, corner);
    }
    visibility->seen.items[visibility->seen.count - 1].eta = shape->previous[corner];
    return true;
}

bool poly_visibility_from_point(poly_visibility *visibility, const poly_mesh *mesh, poly_point from,
                                int32_t triangle)
{
    expansion e = {visibility, mesh, from, poly_shape_cross_bound(mesh->shape),
                   budget_of(visibility, INT64_MAX)};
    int32_t under = poly_side_under(mesh, from, triangle);
    bool inside = under < 0;
    int32_t side = inside ? 3 * triangle : under, across = mesh->twin[side];
    if (!POLY_PUSH(visibility->seen,
                   (poly_visible_corner){mesh->corner[poly_half_next(side)], -1}) ||
        !log_crossed(visibility, side, -1, -1) || !expand(&e, poly_half_next(side)) ||
        !expand(&e, poly_half_previous(side)))
        return false;
    if (inside)
        return expand(&e, side);
    return across < 0 ||
           (log_crossed(visibility, across, -1, -1) && expand(&e, poly_half_next(across)) &&
            expand(&e, poly_half_previous(across)));
}

bool poly_visibility_from(poly_visibility *visibility, const poly_mesh *mesh, poly_located place)
{
    visibility->seen.count = visibility->crossed.count = 0;
    return place.corner >= 0
               ? poly_visibility_from_corner(visibility, mesh, place.corner)
               : poly_visibility_from_point(visibility, mesh, place.at, place.triangle);
}
