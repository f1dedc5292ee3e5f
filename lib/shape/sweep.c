/* The plane sweep, which tests for crossings as Shamos and Hoey do. Its invariants, between events:
 *
 *  - the status holds the edges that the sweep line crosses, from the bottom up;
 *  - neighbours in it have been tested against each other, so no crossing lies behind the line;
 *  - in a valid shape its edges run right, left, right, left, with the interior above those
 *    that run right. */
#include "shape/sweep.h"

#include "base/error.h"
#include "base/sort.h"
#include "base/treap.h"
#include "exact/predicates.h"

/* A key is off by at most three roundings of the shape's reach, and this allows 32 for two keys. */
#define KEY_SLACK 0x1p-48

typedef struct sweeper {
    const poly_shape *shape;
    poly_point across; /* the direction, turned left */
    poly_sweep *sweep;
    poly_validity *validity;
    poly_error *error;
    poly_treap status;
    int32_t *node; /* of an edge in the status */
    bool *touched; /* by rank: some edge passes through this place */
} sweeper;

static int by_direction(const void *context, int32_t a, int32_t b)
{
    const sweeper *s = context;
    poly_point p = s->shape->at[a], q = s->shape->at[b], origin = {0, 0};
    if (s->across.x == 0 && s->across.y > 0)
        return poly_compare_points(p, q);
    int ahead = poly_cross_sign(q, p, origin, s->across);
    return ahead ? ahead : poly_cross_sign(q, p, origin, poly_quarter_turn(s->across));
}

static bool sort_corners(sweeper *s, poly_point direction)
{
    const poly_shape *shape = s->shape;
    const poly_point *at = shape->at, low = shape->low;
    int32_t *order = s->sweep->order, *rank = s->sweep->rank;
    double *key = POLY_NEW(double, shape->count);
    if (!key)
        return false;
    for (int32_t c = 0; c < shape->count; c++)
        key[c] = (at[c].x - low.x) * direction.x + (at[c].y - low.y) * direction.y;
    double reach =
        (shape->high.x - low.x) * fabs(direction.x) + (shape->high.y - low.y) * fabs(direction.y);
    bool sorted =
        poly_sort_keyed(order, (size_t)shape->count, key, KEY_SLACK * reach, by_direction, s);
    free(key);
    for (int32_t i = 0; sorted && i < shape->count; i++)
        rank[order[i]] =
            i > 0 && poly_same(at[order[i]], at[order[i - 1]]) ? rank[order[i - 1]] : i;
    return sorted;
}

static inline bool runs_right(const sweeper *s, int32_t edge)
{
    return s->sweep->rank[edge] < s->sweep->rank[s->shape->next[edge]];
}

/* An edge's corners, in the order in which the sweep meets them. */
static inline poly_span ends(const sweeper *s, int32_t edge)
{
    int32_t next = s->shape->next[edge];
    return runs_right(s, edge) ? (poly_span){edge, next} : (poly_span){next, edge};
}

static inline int side(const sweeper *s, poly_span edge, int32_t corner)
{
    const poly_point *at = s->shape->at;
    return poly_orient(at[edge.first], at[edge.end], at[corner]);
}

static poly_status report_crossing(const sweeper *s, poly_span e, poly_span f)
{
    const poly_point *at = s->shape->at, *given = s->shape->given;
    double near = fabs(poly_cross(at[f.first], at[f.end], at[f.first], at[e.first]));
    double far = fabs(poly_cross(at[f.first], at[f.end], at[f.first], at[e.end]));
    double t = near > 0 ? near / (near + far) : 0;
    poly_point a = given[e.first], b = given[e.end];
    poly_point place = {a.x + (t * b.x - t * a.x), a.y + (t * b.y - t * a.y)};
    return poly_fail(s->error, POLY_INVALID, "edges cross at %s: %s to %s, and %s to %s",
                     poly_place(place).text, poly_place(a).text, poly_place(b).text,
                     poly_place(given[f.first]).text, poly_place(given[f.end]).text);
}

/* Notes it if `corner`, which is on the line of `edge`, lies strictly inside it. */
static poly_status note_touch(sweeper *s, int32_t edge, int32_t corner)
{
    const int32_t *rank = s->sweep->rank;
    poly_span span = ends(s, edge);
    if (rank[corner] <= rank[span.first] || rank[corner] >= rank[span.end])
        return POLY_OK;
    s->touched[rank[corner]] = true;
    return POLY_PUSH(s->validity->touches, (poly_touch){edge, corner}) ? POLY_OK
                                                                       : poly_no_memory(s->error);
}

/* Tests the edge at a node of the status against the one above it. */
static poly_status test_neighbours(sweeper *s, int32_t node)
{
    const poly_treap_node *n = s->status.nodes.items;
    int32_t lower = n[node].item, upper = n[n[node].after].item;
    if (!s->validity || lower < 0 || upper < 0)
        return POLY_OK;
    const poly_point *at = s->shape->at, *given = s->shape->given;
    double a = at[lower].y, b = at[s->shape->next[lower]].y, c = at[upper].y,
           d = at[s->shape->next[upper]].y;
    if ((a > b ? a : b) < (c < d ? c : d))
        return POLY_OK;

    poly_span e = ends(s, lower), f = ends(s, upper);
    int f_first = side(s, e, f.first), f_end = side(s, e, f.end);
    if (f_first * f_end > 0)
        return POLY_OK;
    if (!f_first && !f_end) {
        const int32_t *rank = s->sweep->rank;
        return poly_fail(s->error, POLY_INVALID, "edges overlap from %s to %s",
                         poly_place(given[rank[e.first] > rank[f.first] ? e.first : f.first]).text,
                         poly_place(given[rank[e.end] < rank[f.end] ? e.end : f.end]).text);
    }
    if (!f_first || !f_end)
        return note_touch(s, lower, f_first ? f.end : f.first);
    int e_first = side(s, f, e.first), e_end = side(s, f, e.end);
    if (!e_first || !e_end)
        return note_touch(s, upper, e_first ? e.end : e.first);
    return e_first == e_end ? POLY_OK : report_crossing(s, e, f);
}

/* The highest node whose edge is below `edge` where that starts. */
static int32_t find_below(const sweeper *s, poly_span edge)
{
    const poly_treap_node *n = s->status.nodes.items;
    int32_t found = 0;
    for (int32_t node = s->status.root; node;) {
        poly_span other = ends(s, n[node].item);
        int above = side(s, other, edge.first);
        if (!above)
            above = side(s, other, edge.end);
        found = above > 0 ? node : found;
        node = n[node].child[above > 0];
    }
    return found;
}

/* Checks the edges that start at one place against the last invariant, and gives each ring that
 * is met for the first time its shell. `node` is the one below them. */
static void check_nesting(sweeper *s, int32_t node, int32_t rank)
{
    const poly_treap_node *n = s->status.nodes.items;
    const poly_shape *shape = s->shape;
    poly_validity *validity = s->validity;
    for (; n[node].after && validity->misplaced < 0; node = n[node].after) {
        int32_t lower = n[node].item, edge = n[n[node].after].item, ring = shape->ring[edge];
        bool inside = lower >= 0 && runs_right(s, lower);
        if (runs_right(s, edge) == inside)
            validity->misplaced = edge;
        else if (validity->shell[ring] < 0 && inside)
            validity->shell[ring] = validity->shell[shape->ring[lower]];
        else if (validity->shell[ring] < 0) {
            validity->shell[ring] = ring;
            validity->island[ring] = lower >= 0 && (shape->rings[shape->ring[lower]].hole ||
                                                    validity->island[shape->ring[lower]]);
        }
        if (s->sweep->rank[ends(s, edge).first] != rank)
            return;
    }
}

/* The usual event: one edge takes over from another, and no search is needed. */
static poly_status pass_through(sweeper *s, int32_t corner, int32_t old, int32_t new)
{
    poly_treap_node *n = s->status.nodes.items;
    int32_t node = s->node[new] = s->node[old];
    n[node].item = new;
    s->sweep->below[corner] = n[n[node].before].item;
    if (!s->validity)
        return POLY_OK;
    POLY_TRY(test_neighbours(s, n[node].before));
    return test_neighbours(s, node);
}

/* Any other event: `count` corners at one place. Their edges leave, and then enter. */
static poly_status rearrange(sweeper *s, const int32_t *corners, int32_t count)
{
    const int32_t *rank = s->sweep->rank;
    int32_t here = rank[corners[0]], below = 0;
    for (int entering = 0; entering < 2; entering++) {
        for (int32_t i = 0; i < 2 * count; i++) {
            int32_t edge = i % 2 ? s->shape->previous[corners[i / 2]] : corners[i / 2];
            poly_span span = ends(s, edge);
            if ((rank[span.first] == here) != entering)
                continue;
            if (entering) {
                below = find_below(s, span);
                s->node[edge] = poly_treap_insert(&s->status, below, edge);
                if (!s->node[edge])
                    return poly_no_memory(s->error);
                POLY_TRY(test_neighbours(s, s->node[edge]));
            } else {
                below = s->status.nodes.items[s->node[edge]].before;
                poly_treap_remove(&s->status, s->node[edge]);
            }
            POLY_TRY(test_neighbours(s, below));
        }
    }
    const poly_treap_node *n = s->status.nodes.items;
    while (below && rank[ends(s, n[below].item).first] == here)
        below = n[below].before;
    for (int32_t i = 0; i < count; i++)
        s->sweep->below[corners[i]] = n[below].item;
    if (s->validity)
        check_nesting(s, below, here);
    return POLY_OK;
}

static poly_status run(sweeper *s)
{
    const poly_shape *shape = s->shape;
    const int32_t *order = s->sweep->order, *rank = s->sweep->rank;
    for (int32_t i = 0, end; i < shape->count; i = end) {
        for (end = i + 1; end < shape->count && rank[order[end]] == i;)
            end++;
        int32_t corner = order[i], previous = shape->previous[corner];
        bool leaves_right = rank[shape->next[corner]] > i, arrives_right = rank[previous] < i;
        if (end > i + 1 || leaves_right != arrives_right || s->touched[i])
            POLY_TRY(rearrange(s, order + i, end - i));
        else
            POLY_TRY(pass_through(s, corner, leaves_right ? previous : corner,
                                  leaves_right ? corner : previous));
    }
    return POLY_OK;
}

poly_status poly_sweep_run(const poly_shape *shape, poly_point direction, poly_validity *validity,
                           poly_sweep *sweep, poly_error *error)
{
    int32_t n = shape->count;
    *sweep = (poly_sweep){POLY_NEW(int32_t, n), POLY_NEW(int32_t, n), POLY_NEW(int32_t, n)};
    sweeper s = {.shape = shape,
                 .across = poly_quarter_turn(direction),
                 .sweep = sweep,
                 .validity = validity,
                 .error = error,
                 .node = POLY_NEW(int32_t, n),
                 .touched = POLY_ZEROED(bool, n)};
    bool ready = poly_treap_init(&s.status) && sweep->order && sweep->rank && sweep->below &&
                 s.node && s.touched && sort_corners(&s, direction);
    poly_status status = ready ? run(&s) : poly_no_memory(error);
    poly_treap_free(&s.status);
    POLY_FREE(s.node, s.touched);
    if (status != POLY_OK)
        poly_sweep_free(sweep);
    return status;
}

poly_event poly_sweep_event(const poly_shape *shape, const poly_sweep *sweep, int32_t corner)
{
    int32_t previous = shape->previous[corner], next = shape->next[corner];
    bool leaves_right = sweep->rank[next] > sweep->rank[corner];
    if (leaves_right == (sweep->rank[previous] < sweep->rank[corner]))
        return leaves_right ? POLY_EVENT_LOWER : POLY_EVENT_UPPER;
    if (poly_orient(shape->at[previous], shape->at[corner], shape->at[next]) > 0)
        return leaves_right ? POLY_EVENT_START : POLY_EVENT_END;
    return leaves_right ? POLY_EVENT_SPLIT : POLY_EVENT_MERGE;
}
