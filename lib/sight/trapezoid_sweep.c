/* The sweep of the paper's section 2, which finds the rotating trapezoids from the diagonals. This
 * version needs neither a priority queue nor general position.
 *
 * Each diagonal ab starts one trapezoid: the sliver of chords that pass right of a and left of b,
 * from the edge eta(ba) to the edge eta(ab). A trapezoid ends at the first of three events:
 *
 *   1. its left wall, ahead of the left pivot, meets a corner, which becomes the left pivot;
 *   2. its right wall, behind the right pivot, meets a corner, which becomes the right pivot;
 *   3. the walls meet.
 *
 * The first two events start another trapezoid. Open trapezoids wait on a stack, since their order
 * does not matter. Events at one angle follow each other with no turn between, and the trapezoids
 * between them are dropped. */
#include "base/error.h"
#include "exact/predicates.h"
#include "sight/diagonals.h"
#include "sight/tiling.h"

enum { BATCH = 256 };

#define NONE SIZE_MAX

/* A trapezoid whose last direction is not known yet, and the next diagonal of each pivot. */
typedef struct open_trapezoid {
    poly_rotating trapezoid;
    size_t left_event, right_event;
} open_trapezoid;

typedef struct sweep {
    const poly_graph *graph;
    POLY_ARRAY(open_trapezoid) stack;
    size_t events_left; /* true diagonals cause at most two each; false ones might go on for ever */
    poly_tiling *tiling;
    poly_rotating batch[BATCH];
    size_t count;
    poly_rotating_fn *receive;
    void *context;
    poly_error *error;
} sweep;

static poly_status inconsistent(const sweep *s, int32_t edge)
{
    return poly_fail(s->error, POLY_BAD_INPUT,
                     "the diagonals are inconsistent: they give a trapezoid on the edge at %s that "
                     "does not fit the shape",
                     poly_place(s->graph->shape->given[edge]).text);
}

static poly_status flush(sweep *s)
{
    size_t count = s->count, done;
    s->count = 0;
    if (poly_tiling_add(s->tiling, s->batch, count, &done, NULL) != POLY_OK)
        return inconsistent(s, s->batch[done].bottom);
    return !count || s->receive(s->context, s->batch, count) ? POLY_OK
                                                             : poly_explain(POLY_STOPPED, s->error);
}

static size_t twin_of(const poly_graph *graph, size_t diagonal)
{
    return graph->first[graph->diagonals[diagonal].to] + (size_t)graph->links[diagonal].twin;
}

static size_t next_around(const poly_graph *graph, size_t diagonal)
{
    return diagonal + 1 < graph->first[graph->diagonals[diagonal].from + 1] ? diagonal + 1 : NONE;
}

/* The next diagonal of the corner that `diagonal` ends at, looking on in its direction. */
static size_t next_beyond(const poly_graph *graph, size_t diagonal)
{
    int32_t ahead = graph->links[twin_of(graph, diagonal)].ahead;
    return ahead < 0 ? NONE : graph->first[graph->diagonals[diagonal].to] + (size_t)ahead;
}

static int turn(const poly_shape *shape, const int32_t first[2], const int32_t second[2])
{
    return poly_cross_sign(shape->at[first[0]], shape->at[first[1]], shape->at[second[0]],
                           shape->at[second[1]]);
}

/* Makes `direction` the trapezoid's last, if it comes before the one that it has. */
static bool comes_first(const poly_shape *shape, poly_rotating *t, const int32_t direction[2])
{
    bool earlier = turn(shape, direction, t->last) > 0;
    for (int i = 0; earlier && i < 2; i++)
        t->last[i] = direction[i];
    return earlier;
}

/* Finds the event that ends a trapezoid, lists the trapezoid, and pushes the next. A pivot at the
 * far end of its wall has no more events. */
static poly_status process_event(sweep *s, open_trapezoid now)
{
    const poly_graph *graph = s->graph;
    const poly_shape *shape = graph->shape;
    poly_rotating *t = &now.trapezoid;
    t->last[0] = t->right;
    t->last[1] = t->left;
    bool left = t->left != shape->next[t->top] && now.left_event != NONE &&
                comes_first(shape, t, (int32_t[]){t->left, graph->diagonals[now.left_event].to});
    bool right = t->right != shape->next[t->bottom] && now.right_event != NONE &&
                 comes_first(shape, t, (int32_t[]){graph->diagonals[now.right_event].to, t->right});
    if (s->events_left-- == 0)
        return inconsistent(s, t->bottom);
    if (turn(shape, t->first, t->last) != 0)
        s->batch[s->count++] = *t;
    if (right) {
        t->right = t->last[0];
        now.right_event = next_beyond(graph, now.right_event);
    } else if (left) {
        t->left = t->last[1];
        now.left_event = next_beyond(graph, now.left_event);
    }
    t->first[0] = t->last[0];
    t->first[1] = t->last[1];
    POLY_ASSERT(POLY_HAS_ROOM(s->stack, 1)); /* this one has just been taken off it */
    if (left || right)
        s->stack.items[s->stack.count++] = now;
    return s->count == BATCH ? flush(s) : POLY_OK;
}

static poly_status run(sweep *s)
{
    const poly_graph *graph = s->graph;
    for (int32_t a = 0; a < graph->shape->count; a++) {
        for (size_t ab = graph->first[a]; ab < graph->first[a + 1]; ab++) {
            size_t ba = twin_of(graph, ab);
            int32_t b = graph->diagonals[ab].to;
            open_trapezoid started = {
                {graph->diagonals[ba].eta, graph->diagonals[ab].eta, a, b, {a, b}, {0, 0}},
                next_around(graph, ab),
                next_around(graph, ba)};
            if (a < b && !POLY_PUSH(s->stack, started))
                return poly_no_memory(s->error);
        }
        while (s->stack.count)
            POLY_TRY(process_event(s, s->stack.items[--s->stack.count]));
    }
    POLY_TRY(flush(s));
    if (!poly_tiling_is_whole(s->tiling))
        return poly_fail(s->error, POLY_BAD_INPUT,
                         "the diagonals are inconsistent: their trapezoids do not tile the shape");
    return POLY_OK;
}

poly_status poly_graph_rotating(const poly_graph *graph, poly_rotating_fn *receive, void *context,
                                poly_error *error)
{
    sweep s = {.graph = graph,
               .events_left = 3 * graph->first[graph->shape->count],
               .tiling = poly_tiling_new(graph->shape, POLY_TILING_WHOLE),
               .receive = receive,
               .context = context,
               .error = error};
    poly_status status = s.tiling ? run(&s) : poly_no_memory(error);
    poly_tiling_free(s.tiling);
    free(s.stack.items);
    return status;
}
