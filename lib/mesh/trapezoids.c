/* Trapezoidation in linear time from a sweep, with the tree that the paper's section 4.2 uses.
 *
 * The sweep leans a little, so every corner has a wall of its own and each trapezoid links two
 * corners. Without holes those links form a tree. Trapezoids between level corners have no width:
 * they are dropped, and their neighbours inherit their place in the tree. */
#include "mesh/trapezoids.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "shape/sweep.h"

#include <string.h>

typedef struct cutter {
    const poly_shape *shape;
    poly_point across;
    poly_trapezoids pieces;
    int32_t *open;       /* by bottom edge, the piece that is waiting for its right wall */
    int32_t (*links)[3]; /* by corner, the pieces that have its wall, or -1 */
} cutter;

static void link_piece(cutter *c, int32_t corner, int32_t piece)
{
    int32_t *links = c->links[corner];
    links[(links[0] >= 0) + (links[1] >= 0)] = piece;
}

static void open_piece(cutter *c, int32_t bottom, int32_t top, int32_t corner)
{
    c->open[bottom] = (int32_t)c->pieces.count++;
    c->pieces.items[c->open[bottom]] = (poly_trapezoid){bottom, top, corner, -1, -1, false};
    link_piece(c, corner, c->open[bottom]);
}

/* Returns its top edge. */
static int32_t close_piece(cutter *c, int32_t bottom, int32_t corner)
{
    poly_trapezoid *piece = &c->pieces.items[c->open[bottom]];
    piece->right = corner;
    link_piece(c, corner, c->open[bottom]);
    return piece->top;
}

static void cut_at(cutter *c, const poly_sweep *sweep, int32_t corner)
{
    int32_t previous = c->shape->previous[corner], below = sweep->below[corner];
    switch (poly_sweep_event(c->shape, sweep, corner)) {
    case POLY_EVENT_START:
        open_piece(c, corner, previous, corner);
        break;
    case POLY_EVENT_SPLIT:
        open_piece(c, corner, close_piece(c, below, corner), corner);
        open_piece(c, below, previous, corner);
        break;
    case POLY_EVENT_LOWER:
        open_piece(c, corner, close_piece(c, previous, corner), corner);
        break;
    case POLY_EVENT_UPPER:
        close_piece(c, below, corner);
        open_piece(c, below, previous, corner);
        break;
    case POLY_EVENT_MERGE:
        close_piece(c, below, corner);
        open_piece(c, below, close_piece(c, previous, corner), corner);
        break;
    case POLY_EVENT_END:
        close_piece(c, previous, corner);
        break;
    }
}

typedef struct wall {
    int32_t corner, parent;
} wall;

/* Lists the pieces that can be reached from one corner, parents first, and marks them as listed. */
static void grow_tree(cutter *c, int32_t root, wall *stack, poly_trapezoids *result)
{
    const poly_point *at = c->shape->at, origin = {0, 0};
    int32_t depth = 0;
    stack[depth++] = (wall){root, -1};
    while (depth) {
        wall here = stack[--depth];
        for (int k = 0; k < 3 && c->links[here.corner][k] >= 0; k++) {
            poly_trapezoid *piece = &c->pieces.items[c->links[here.corner][k]], found = *piece;
            if (found.bottom < 0)
                continue;
            piece->bottom = -1;
            found.parent = here.parent;
            found.parent_right = found.right == here.corner;
            wall far = {found.parent_right ? found.left : found.right, here.parent};
            if (poly_cross_sign(at[found.left], at[found.right], origin, c->across)) {
                POLY_ASSERT(result->count < c->pieces.count); /* each piece is listed once */
                far.parent = (int32_t)result->count;
                result->items[result->count++] = found;
            }
            stack[depth++] = far;
        }
    }
}

static bool trapezoidate(const poly_shape *shape, const poly_sweep *sweep, poly_point direction,
                         poly_trapezoids *result)
{
    size_t n = (size_t)shape->count, room = n + (size_t)shape->ring_count;
    cutter c = {shape,
                poly_quarter_turn(direction),
                {0},
                POLY_ZEROED(int32_t, n),
                poly_allocate(n, sizeof *c.links)};
    wall *stack = POLY_NEW(wall, room);
    bool ok =
        c.open && c.links && stack && POLY_RESERVE(c.pieces, room) && POLY_RESERVE(*result, room);
    if (ok) {
        memset(c.links, -1, n * sizeof *c.links);
        for (size_t i = 0; i < n; i++)
            cut_at(&c, sweep, sweep->order[i]);
        for (size_t i = 0; i < c.pieces.count; i++)
            if (c.pieces.items[i].bottom >= 0)
                grow_tree(&c, c.pieces.items[i].left, stack, result);
    }
    POLY_FREE(c.pieces.items, c.open, c.links, stack);
    return ok;
}

poly_status poly_trapezoidate(const poly_shape *shape, poly_point direction,
                              poly_trapezoids *result, poly_error *error)
{
    *result = (poly_trapezoids){0};
    poly_sweep own = {0};
    if (!poly_same(direction, poly_axis(0)))
        POLY_TRY(poly_sweep_run(shape, direction, NULL, &own, error));
    bool ok = trapezoidate(shape, own.order ? &own : &shape->sweep, direction, result);
    poly_sweep_free(&own);
    return ok ? POLY_OK : poly_no_memory(error);
}

poly_trapezoid_size poly_trapezoid_measure(const poly_shape *shape, poly_point direction,
                                           const poly_trapezoid *trapezoid)
{
    const poly_point *at = shape->at, origin = {0, 0}, up = poly_quarter_turn(direction);
    poly_point left = at[trapezoid->left], right = at[trapezoid->right];
    poly_trapezoid_size size = {poly_cross(left, right, origin, up), 0, 0};
    /* Heights are taken from the corners, below and above, so that nothing cancels. */
    for (int side = 0; side < 2; side++) {
        int32_t edge = side ? trapezoid->top : trapezoid->bottom;
        poly_point a = at[edge], b = at[shape->next[edge]];
        double run = fabs(poly_cross(a, b, origin, up));
        if (run > 0) {
            size.left += poly_same(left, b) ? 0 : poly_cross(a, b, a, left) / run;
            size.right += poly_same(right, b) ? 0 : poly_cross(a, b, a, right) / run;
        }
    }
    return size;
}
