/* Two narrow triangular expansions, one ahead of the corner and one behind it, merged by angle.
 * Where holes make them enter too many triangles, both are cut from a rotational sweep instead. */
#include "sight/tangents.h"

#include "exact/predicates.h"

enum { RIGHT = 0, LEFT = 1 };

/* A triangle as entered through one half-edge. */
typedef struct entrance {
    poly_point far;
    int32_t corner;
    int32_t exit[2]; /* right and left of the far corner: the next entrance, or ~edge */
    int32_t padding; /* so that none lies across two cache lines */
} entrance;

struct poly_tangents {
    const poly_mesh *mesh;
    entrance *entrances; /* by half-edge */
    double bound;
};

/* The line from u through a corner. In a list, the edge is the one seen just counterclockwise of
 * it. On the stack, it is the left side of a beam, and `edge` is that beam's next entrance. */
typedef struct poly_sight {
    poly_point along; /* rounded, and pointing into the wedge that is being expanded */
    int32_t corner, edge;
} sight;

poly_tangents *poly_tangents_new(const poly_mesh *mesh)
{
    poly_tangents *t = POLY_NEW(poly_tangents, 1);
    entrance *entrances = t ? POLY_NEW(entrance, 3 * mesh->count) : NULL;
    if (!entrances) {
        free(t);
        return NULL;
    }
    *t = (poly_tangents){mesh, entrances, poly_shape_cross_bound(mesh->shape)};
    for (int32_t first = 0; first < 3 * mesh->count; first += 3) {
        for (int k = 0; k < 3; k++) {
            int32_t back = first + (k + 2) % 3, far = mesh->corner[back];
            entrances[first + k] = (entrance){
                mesh->shape->at[far], far, {mesh->twin[first + (k + 1) % 3], mesh->twin[back]}, 0};
        }
    }
    return t;
}

void poly_tangents_free(poly_tangents *tangents)
{
    if (tangents)
        free(tangents->entrances);
    free(tangents);
}

void poly_pieces_free(poly_pieces *pieces)
{
    POLY_FREE(pieces->through, pieces->sights);
    poly_visibility_free(&pieces->visibility);
}

/* A corner sees each other corner at most once, so no list or stack is longer than its part. */
static bool make_room(poly_pieces *pieces, int32_t size)
{
    if (size <= pieces->room)
        return true;
    size_t length = (size_t)size + POLY_PIECE_PADDING + 2;
    POLY_FREE(pieces->through, pieces->sights);
    pieces->through = POLY_NEW(int32_t, 3 * length);
    pieces->sights = POLY_NEW(sight, 2 * length);
    pieces->room = pieces->through && pieces->sights ? size : 0;
    if (pieces->room) {
        pieces->ahead = pieces->through + length;
        pieces->behind = pieces->ahead + length;
    }
    return pieces->room > 0;
}

typedef struct expansion {
    const poly_tangents *tangents;
    poly_point from;
    int32_t reversed; /* the corner whose line bounds this wedge on the far side of u: p, or q */
    int64_t budget;   /* of triangles to enter */
    sight *stack;
    bool tied;
} expansion;

static inline sight sight_of(const expansion *e, int32_t corner)
{
    poly_point at = e->tangents->mesh->shape->at[corner],
               along = {at.x - e->from.x, at.y - e->from.y};
    return (sight){corner == e->reversed ? (poly_point){-along.x, -along.y} : along, corner, 0};
}

/* Positive where a point is left of a side of a beam. */
static __attribute__((noinline)) int exact_side(expansion *e, int32_t side, poly_point at)
{
    int sign = poly_cross_sign_exact(e->from, e->tangents->mesh->shape->at[side], e->from, at);
    e->tied |= sign == 0 && side == e->reversed;
    return side == e->reversed ? -sign : sign;
}

/* Lists what the open beam between two sights sees, from an entrance on, and returns the end of the
 * list. The right half of a split goes first, so the list is in angular order. */
static inline sight *expand(expansion *e, int32_t to, sight right, sight left, sight *out)
{
    const entrance *entrances = e->tangents->entrances;
    const double bound = e->tangents->bound;
    const poly_point from = e->from;
    sight *top = e->stack;
    int64_t budget = e->budget;
    for (;;) {
        while (to >= 0) {
            const entrance *g = &entrances[to];
            poly_point v = {g->far.x - from.x, g->far.y - from.y};
            double past_right = right.along.x * v.y - right.along.y * v.x,
                   before_left = v.x * left.along.y - v.y * left.along.x;
            budget--;
            __builtin_prefetch(&entrances[g->exit[RIGHT] < 0 ? 0 : g->exit[RIGHT]]);
            __builtin_prefetch(&entrances[g->exit[LEFT] < 0 ? 0 : g->exit[LEFT]]);
            to = g->exit[LEFT];
            if (past_right <= bound &&
                (past_right < -bound || exact_side(e, right.corner, g->far) <= 0))
                continue;
            if (before_left > bound ||
                (before_left >= -bound && exact_side(e, left.corner, g->far) < 0)) {
                *top++ = (sight){left.along, left.corner, to};
                left = (sight){v, g->corner, 0};
            }
            to = g->exit[RIGHT];
        }
        *out++ = (sight){right.along, right.corner, ~to};
        if (top == e->stack || budget < 0)
            break;
        right = left;
        left = *--top;
        to = left.edge;
    }
    e->budget = budget;
    return out;
}

/* Each list ends with the line through p. These return the list behind, which follows that ahead.
 */

static sight *by_expansion(expansion *e, int32_t u, sight *out)
{
    const poly_mesh *mesh = e->tangents->mesh;
    const poly_point *at = mesh->shape->at;
    int32_t p = mesh->shape->previous[u], q = mesh->shape->next[u], half = mesh->half[u];
    e->reversed = p;
    for (int32_t right = q; e->budget >= 0; half = mesh->twin[poly_half_previous(half)]) {
        int32_t left = mesh->corner[poly_half_previous(half)];
        int side = poly_orient(at[p], at[u], at[left]);
        e->tied |= side == 0 && left != p;
        left = side < 0 ? left : p;
        out =
            expand(e, mesh->twin[poly_half_next(half)], sight_of(e, right), sight_of(e, left), out);
        if ((right = left) == p)
            break;
    }
    *out++ = sight_of(e, p);
    sight *behind = out;
    for (int side;
         e->budget >= 0 &&
         (side = poly_orient(at[u], at[q], at[mesh->corner[poly_half_previous(half)]])) >= 0;) {
        e->tied |= side == 0;
        half = mesh->twin[poly_half_previous(half)];
    }
    e->reversed = q;
    for (int32_t right = q; half >= 0 && e->budget >= 0;
         half = mesh->twin[poly_half_previous(half)]) {
        int32_t left = mesh->corner[poly_half_previous(half)];
        out =
            expand(e, mesh->twin[poly_half_next(half)], sight_of(e, right), sight_of(e, left), out);
        right = left;
    }
    *out = sight_of(e, p);
    return behind;
}

static sight *by_sweep(expansion *e, int32_t u, const poly_visible_corner *seen, sight *out)
{
    const poly_shape *shape = e->tangents->mesh->shape;
    const poly_point *at = shape->at;
    int32_t p = shape->previous[u], q = shape->next[u];
    e->reversed = p;
    for (; poly_orient(at[p], at[u], at[seen->corner]) < 0; seen++) {
        *out = sight_of(e, seen->corner);
        (out++)->edge = seen->eta;
    }
    *out++ = sight_of(e, p);
    sight *behind = out;
    while (poly_orient(at[u], at[q], at[seen->corner]) >= 0)
        seen++;
    e->reversed = q;
    for (int32_t corner = q; corner != p; corner = (seen++)->corner) {
        *out = sight_of(e, corner);
        (out++)->edge = seen[-1].eta;
    }
    *out = sight_of(e, p);
    return behind;
}

/* Both lists span the same directions, so they reach their ends together. */
static void merge(expansion *e, const sight *ahead, const sight *behind, poly_pieces *pieces)
{
    const poly_shape *shape = e->tangents->mesh->shape;
    const double bound = e->tangents->bound;
    const int32_t p = shape->previous[pieces->corner];
    int32_t *restrict through = pieces->through, *restrict front = pieces->ahead,
                      *restrict back = pieces->behind;
    size_t count = 0;
    for (int32_t corner = ahead->corner; corner != p; count++) {
        through[count] = corner;
        front[count] = ahead->edge;
        back[count] = behind->edge;
        double turn = behind[1].along.x * ahead[1].along.y - behind[1].along.y * ahead[1].along.x;
        if (__builtin_expect(fabs(turn) <= bound, 0)) {
            int sign = ahead[1].corner == behind[1].corner
                           ? 0
                           : poly_cross_sign_exact(e->from, shape->at[behind[1].corner], e->from,
                                                   shape->at[ahead[1].corner]);
            e->tied |= sign == 0 && ahead[1].corner != p;
            turn = ahead[1].corner == p ? -sign : sign;
        }
        int32_t choices[2] = {behind[1].corner, ahead[1].corner};
        corner = choices[turn >= 0];
        ahead += turn >= 0;
        behind += turn <= 0;
    }
    pieces->count = (int32_t)count;
    for (size_t i = count; i <= count + POLY_PIECE_PADDING; i++) {
        through[i] = p;
        front[i] = ahead[-1].edge;
        back[i] = behind[-1].edge;
    }
}

bool poly_find_pieces(const poly_tangents *tangents, int32_t corner, poly_pieces *pieces)
{
    const poly_shape *shape = tangents->mesh->shape;
    poly_span part = poly_part_of(shape, corner)->corners;
    int32_t size = part.end - part.first;
    if (!make_room(pieces, size))
        return false;
    /* Without holes, the beams of one wedge enter a triangle once. */
    expansion e = {tangents,
                   shape->at[corner],
                   0,
                   3 * (int64_t)size,
                   pieces->sights + pieces->room + POLY_PIECE_PADDING,
                   false};
    pieces->corner = corner;
    const sight *behind = by_expansion(&e, corner, pieces->sights);
    if (e.budget < 0) {
        pieces->visibility.seen.count = 0;
        if (!poly_visibility_by_sweep(&pieces->visibility, shape, corner))
            return false;
        behind = by_sweep(&e, corner, pieces->visibility.seen.items, pieces->sights);
    }
    merge(&e, pieces->sights, behind, pieces);
    pieces->tied = e.tied || e.budget < 0;
    return true;
}
