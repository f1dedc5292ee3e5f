/* The rotating trapezoids of the paper's section 2, without its table of diagonals.
 *
 * The walk extends the hourglass of an edge across the triangulation, and splits it at each corner
 * inside it. Where an hourglass reaches another edge, merging its two chains by angle gives the
 * rotating trapezoids between the two edges.
 *
 * A chord is followed only from its lower-numbered edge: the walk does not enter a stretch of the
 * shape that has no higher edge in it. */
#include "sight/walk.h"

#include "base/error.h"
#include "base/jobs.h"
#include "sight/hourglass.h"

#include <stdatomic.h>

enum { RIGHT = 0, LEFT = 1 };

/* The walk's steps for each pair of corners, beyond which the diagonals are quicker. With few holes
 * the lines from an edge reach a triangle in few ways, and there is no need to count. */
enum { MOST_STEPS = 4, FEW_HOLES = 3, STRETCH = 64 };

/* A triangle as entered through one half-edge. */
typedef struct entrance {
    poly_pivot far;
    int32_t exit[2]; /* right and left of the far corner: the next entrance, or ~edge */
    /* The highest edge behind each exit; INT32_MAX if it leads round a hole. */
    int32_t highest_edge[2];
} entrance;

struct poly_walk {
    const poly_mesh *mesh;
    entrance *entrances; /* by half-edge */
    double bound;
};

/* Tells the two entrances that lead out through a half-edge what lies behind it. */
static void report_highest_edge(entrance *entrances, int32_t half, int32_t highest_edge,
                                int32_t *ready, int32_t *count)
{
    for (int side = RIGHT; side <= LEFT; side++) {
        int32_t from = side == RIGHT ? poly_half_previous(half) : poly_half_next(half);
        entrances[from].highest_edge[side] = highest_edge;
        if (entrances[from].highest_edge[!side] != INT32_MAX)
            ready[(*count)++] = from;
    }
}

static bool find_highest_edges(const poly_mesh *mesh, entrance *entrances)
{
    int32_t *ready = POLY_NEW(int32_t, 3 * mesh->count), count = 0;
    if (!ready)
        return false;
    for (int32_t edge = 0; edge < mesh->shape->count; edge++) {
        report_highest_edge(entrances, mesh->half[edge], edge, ready, &count);
        while (count) {
            int32_t half = ready[--count];
            const int32_t *highest_edge = entrances[half].highest_edge;
            if (mesh->twin[half] >= 0)
                report_highest_edge(entrances, mesh->twin[half],
                                    highest_edge[highest_edge[LEFT] > highest_edge[RIGHT]], ready,
                                    &count);
        }
    }
    free(ready);
    return true;
}

poly_walk *poly_walk_new(const poly_mesh *mesh)
{
    poly_walk *walk = POLY_NEW(poly_walk, 1);
    if (!walk)
        return NULL;
    *walk = (poly_walk){mesh, POLY_ZEROED(entrance, 3 * mesh->count),
                        poly_shape_cross_bound(mesh->shape)};
    for (int32_t half = 0; walk->entrances && half < 3 * mesh->count; half++) {
        int32_t back = poly_half_previous(half), far = mesh->corner[back];
        walk->entrances[half] = (entrance){{mesh->shape->at[far], far},
                                           {mesh->twin[poly_half_next(half)], mesh->twin[back]},
                                           {INT32_MAX, INT32_MAX}};
    }
    if (walk->entrances && find_highest_edges(mesh, walk->entrances))
        return walk;
    poly_walk_free(walk);
    return NULL;
}

void poly_walk_free(poly_walk *walk)
{
    if (walk)
        free(walk->entrances);
    free(walk);
}

/* The left part of a split hourglass, waiting its turn. */
typedef struct waiting {
    poly_hourglass hourglass;
    const entrance *from;
    poly_pivot *overwritten, saved;
} waiting;

typedef struct walker {
    const poly_walk *walk;
    const poly_walk_sink *sink;
    bool stopped;
    poly_pivot *pivots;
    waiting *stack;
    size_t
        room; /* a line crosses each triangle at most once, so there are no more splits than this */
    size_t rotating_count, facing_count;
    poly_rotating rotating[POLY_WALK_BATCH];
    poly_facing facing[POLY_WALK_BATCH];
} walker;

static void flush(walker *w)
{
    const poly_walk_sink *sink = w->sink;
    if (w->rotating_count && !w->stopped)
        w->stopped = !sink->rotating(sink->context, w->rotating, w->rotating_count);
    w->rotating_count = 0;
}

static void flush_facing(walker *w)
{
    const poly_walk_sink *sink = w->sink;
    if (w->facing_count && !w->stopped)
        w->stopped = !sink->facing(sink->context, w->facing, w->facing_count);
    w->facing_count = 0;
}

/* Takes the first trapezoid off an hourglass. `t` holds its first direction, and gets the rest.
 * Returns false if it was the last. */
static inline bool next_trapezoid(poly_hourglass *b, double bound, poly_rotating *t)
{
    const poly_pivot *l = b->l0, *r = b->r0;
    bool more_left = l < b->lp, more_right = r < b->rq;
    int order = more_left - more_right;
    if (more_left && more_right)
        order = poly_cross_sign_within(bound, l->at, l[1].at, r[1].at, r->at);
    t->left = l->corner;
    t->right = r->corner;
    if (!more_left && !more_right) {
        t->last[0] = r->corner;
        t->last[1] = l->corner;
        return false;
    }
    t->last[0] = order >= 0 ? l->corner : r[1].corner;
    t->last[1] = order >= 0 ? l[1].corner : r->corner;
    b->l0 += order >= 0;
    b->r0 += order <= 0;
    return true;
}

int poly_facing_trapezoids(const poly_shape *shape, poly_facing facing, poly_rotating out[3])
{
    const poly_point *at = shape->at;
    int32_t a = facing.bottom, b = shape->next[a], c = facing.top, d = shape->next[c];
    poly_pivot left[2] = {{at[a], a}, {at[d], d}}, right[2] = {{at[c], c}, {at[b], b}};
    poly_hourglass hourglass = {left, left + 1, right, right + 1};
    poly_rotating t = {a, c, 0, 0, {0, 0}, {a, c}};
    int count = 0;
    for (bool more = true; more; out[count++] = t) {
        POLY_ASSERT(count < 3);
        t.first[0] = t.last[0];
        t.first[1] = t.last[1];
        more = next_trapezoid(&hourglass, poly_shape_cross_bound(shape), &t);
    }
    return count;
}

static inline void list_trapezoids(walker *w, poly_hourglass b, int32_t bottom, int32_t top)
{
    const int32_t *next = w->walk->mesh->shape->next;
    if (w->sink->facing && b.lp - b.l0 == 1 && b.rq - b.r0 == 1 && b.l0->corner == bottom &&
        b.r0->corner == top && b.lp->corner == next[top] && b.rq->corner == next[bottom]) {
        w->facing[w->facing_count++] = (poly_facing){bottom, top};
        if (w->facing_count == POLY_WALK_BATCH)
            flush_facing(w);
        return;
    }
    poly_rotating t = {bottom, top, 0, 0, {0, 0}, {b.l0->corner, b.r0->corner}};
    for (bool more = true; more;) {
        t.first[0] = t.last[0];
        t.first[1] = t.last[1];
        more = next_trapezoid(&b, w->walk->bound, &t);
        w->rotating[w->rotating_count++] = t;
        if (w->rotating_count == POLY_WALK_BATCH)
            flush(w);
    }
}

/* With a budget, it lists nothing, and only counts its steps until that is spent. */
static inline __attribute__((always_inline)) void walk_edge(walker *w, int32_t edge,
                                                            int64_t *budget)
{
    const poly_mesh *mesh = w->walk->mesh;
    const entrance *entrances = w->walk->entrances;
    const double bound = w->walk->bound;
    int32_t end = mesh->shape->next[edge], to = mesh->half[edge];
    poly_pivot *left = w->pivots, *right = w->pivots + 2 * w->room + 1;
    *left = (poly_pivot){mesh->shape->at[edge], edge};
    *right = (poly_pivot){mesh->shape->at[end], end};
    poly_hourglass b = {left, left, right, right};
    waiting *top = w->stack;
    for (;;) {
        if (budget && --*budget < 0)
            return;
        const entrance *g = &entrances[to];
        poly_point v = g->far.at;
        int side = RIGHT;
        /* The branches below are often mispredicted, and the next load need not wait for them. */
        __builtin_prefetch(&entrances[g->exit[RIGHT] < 0 ? 0 : g->exit[RIGHT]]);
        __builtin_prefetch(&entrances[g->exit[LEFT] < 0 ? 0 : g->exit[LEFT]]);
        if (poly_cross_sign_within(bound, b.rq->at, v, b.lp->at, v) < 0) {
            if (poly_cross_sign_within(bound, b.l0->at, v, b.r0->at, v) <= 0) {
                side = LEFT;
            } else {
                poly_tangent l = poly_left_tangent(&b, v, bound),
                             r = poly_right_tangent(&b, v, bound);
                poly_pivot *slot = l.right_part + 1;
                POLY_ASSERT(top < w->stack + w->room &&
                            slot < right); /* a split uses up a corner */
                *top++ = (waiting){{l.left_part, b.lp, r.left_part - 1, b.rq}, g, slot, *slot};
                *slot = g->far;
                b.lp = slot;
                b.rq = r.right_part;
            }
        }
        for (;;) {
            to = g->exit[side];
            if (g->highest_edge[side] > edge) {
                if (to >= 0)
                    break;
                if (!budget)
                    list_trapezoids(w, b, edge, ~to);
            }
            if (top == w->stack)
                return;
            top--;
            *top->overwritten = top->saved;
            b = top->hourglass;
            g = top->from;
            *b.r0 = g->far;
            side = LEFT;
        }
    }
}

/* A part has no more triangles than three for each corner. */
static size_t room_for(const poly_mesh *mesh, poly_span edges)
{
    const poly_shape *shape = mesh->shape;
    int32_t corners = edges.first < edges.end ? poly_part_of(shape, edges.end - 1)->corners.end -
                                                    poly_part_of(shape, edges.first)->corners.first
                                              : 0;
    return (size_t)(3 * corners < mesh->count ? 3 * corners : mesh->count);
}

poly_status poly_walk_edges(const poly_walk *walk, poly_span edges, const poly_walk_sink *sink)
{
    walker w;
    w.walk = walk;
    w.sink = sink;
    w.stopped = false;
    w.room = room_for(walk->mesh, edges);
    w.pivots = POLY_NEW(poly_pivot, 2 * w.room + 2);
    w.stack = POLY_NEW(waiting, w.room);
    w.rotating_count = w.facing_count = 0;
    bool ok = w.pivots && w.stack;
    for (int32_t edge = edges.first; ok && edge < edges.end && !w.stopped; edge++)
        walk_edge(&w, edge, NULL);
    flush(&w);
    flush_facing(&w);
    POLY_FREE(w.pivots, w.stack);
    return !ok ? POLY_NO_MEMORY : w.stopped ? POLY_STOPPED : POLY_OK;
}

typedef struct trial {
    const poly_walk *walk;
    poly_span edges;
    _Atomic int64_t budget;
} trial;

static poly_status try_stretch(void *context, size_t index)
{
    trial *t = context;
    int32_t first = t->edges.first + (int32_t)index * STRETCH;
    walker w = {.walk = t->walk, .room = room_for(t->walk->mesh, t->edges)};
    w.pivots = POLY_NEW(poly_pivot, 2 * w.room + 2);
    w.stack = POLY_NEW(waiting, w.room);
    int64_t before = t->budget, left = before;
    bool ok = w.pivots && w.stack;
    for (int32_t edge = first; ok && edge < first + STRETCH && edge < t->edges.end; edge++)
        walk_edge(&w, edge, &left);
    POLY_FREE(w.pivots, w.stack);
    return !ok                                                           ? POLY_NO_MEMORY
           : atomic_fetch_sub(&t->budget, before - left) < before - left ? POLY_OVER_LIMIT
                                                                         : POLY_OK;
}

/* The outcome depends only on the total of the steps, and so not on the threads. */
poly_status poly_walk_try(const poly_walk *walk, const poly_options *options)
{
    const poly_shape *shape = walk->mesh->shape;
    poly_options quiet = poly_without_progress(options);
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        int64_t size = part->corners.end - part->corners.first;
        trial t = {walk, part->corners, MOST_STEPS * size * size};
        if (part->rings.end - part->rings.first - 1 > FEW_HOLES)
            POLY_TRY(
                poly_run_jobs(&quiet, (size_t)(size + STRETCH - 1) / STRETCH, try_stretch, &t));
    }
    return POLY_OK;
}
