/* Two narrow triangular expansions, one ahead of the corner and one behind it, merged by angle.
 * Where holes make them enter too many triangles, both are cut from a rotational sweep instead. */
#include "sight/tangents.h"

#include "exact/predicates.h"

#include <string.h>

bool poly_tangents_init(poly_tangents *t, const poly_mesh *mesh)
{
    *t = (poly_tangents){mesh, poly_wedge_kernel_for(poly_widest()),
                         POLY_NEW(poly_entrance, 3 * mesh->count)};
    for (int32_t first = 0; t->entrances && first < 3 * mesh->count; first += 3) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            int32_t back = first + (k + 2) % 3, far = mesh->corner[back];
            uint32_t right = (uint32_t)mesh->twin[first + (k + 1) % 3],
                     left = (uint32_t)mesh->twin[back];
            t->entrances[first + k] =
                (poly_entrance){mesh->shape->at[far], right | (uint64_t)left << 32, (uint64_t)far};
        }
    }
    return t->entrances != NULL;
}

void poly_tangents_free(poly_tangents *tangents)
{
    free(tangents->entrances);
}

/* The corners of a batch keep the queue long. There are fewer of them in a large part, since each
 * may see all of it. */
enum { MOST_CORNERS = 16, MOST_SEEN = 1 << 20, FIRST_ROOM = 4096 };

/* The wedges ahead of some corners and behind them. Each ends with the sight through p. */
typedef struct poly_batch {
    poly_wedges w;
    poly_wedge wedges[2 * MOST_CORNERS];
    uint32_t count, taken; /* of the wedges */
    bool swept;            /* the expansion was given up */
    POLY_ARRAY(int32_t) pieces;
} batch;

void poly_pieces_free(poly_pieces *pieces)
{
    batch *b = pieces->batch;
    if (b)
        POLY_FREE(b->w.arrays[0], b->pieces.items, b);
    poly_visibility_free(&pieces->visibility);
}

/* Makes room for more places after the tail, and for the padding. */
static bool grow(poly_wedges *w, uint32_t extra)
{
    enum { ARRAYS = sizeof w->arrays / sizeof *w->arrays };
    uint32_t room = 2 * (w->tail + extra) + FIRST_ROOM, *old = w->arrays[0];
    size_t length = (size_t)room + POLY_WEDGE_PADDING + 16;
    uint32_t *block = POLY_NEW(uint32_t, ARRAYS * length);
    if (!block)
        return false;
    for (size_t i = 0; i < ARRAYS; i++) {
        if (old)
            memcpy(block + i * length, w->arrays[i], w->tail * sizeof *block);
        w->arrays[i] = block + i * length;
    }
    free(old);
    w->room = room;
    return true;
}

static inline bool reserve(poly_wedges *w, uint32_t extra)
{
    return w->tail + extra <= w->room || grow(w, extra);
}

/* Appends a sight to a wedge. Left of it is an entrance, or ~edge. */
static inline bool add_sight(poly_wedges *w, uint32_t index, int32_t corner, int32_t to)
{
    if (!reserve(w, 1))
        return false;
    const poly_wedge *wedge = &w->wedges[index];
    uint32_t own = w->tail++;
    w->corner[own] = (uint32_t)corner;
    w->bearing[own] = poly_bearing_of(wedge->from, w->shape->at[corner]) +
                      (corner == wedge->reversed ? POLY_HALF_TURN : 0);
    w->next[own] = own + 1;
    w->edge[own] = (uint32_t)to;
    w->wedge[own] = index;
    return true;
}

static inline bool close_wedge(poly_wedges *w, uint32_t index)
{
    return add_sight(w, index, w->shape->previous[w->wedges[index].apex], -1);
}

/* Adds the two wedges of u, with the sights along the diagonals in them. */
static bool open_wedges(batch *b, const poly_mesh *mesh, int32_t u)
{
    poly_wedges *w = &b->w;
    const poly_point *at = mesh->shape->at;
    int32_t p = mesh->shape->previous[u], q = mesh->shape->next[u], half = mesh->half[u], left;
    uint32_t ahead = b->count++, behind = b->count++;
    bool ok = true;
    int side;
    b->wedges[ahead] = (poly_wedge){at[u], u, p, w->tail, false};
    for (int32_t right = q;; half = mesh->twin[poly_half_previous(half)], right = left) {
        ok = ok && add_sight(w, ahead, right, mesh->twin[poly_half_next(half)]);
        left = mesh->corner[poly_half_previous(half)];
        if ((side = poly_orient(at[p], at[u], at[left])) >= 0)
            break;
    }
    bool tied = side == 0 && left != p;
    ok = ok && close_wedge(w, ahead);
    while ((side = poly_orient(at[u], at[q], at[mesh->corner[poly_half_previous(half)]])) >= 0) {
        tied |= side == 0;
        half = mesh->twin[poly_half_previous(half)];
    }
    b->wedges[behind] = (poly_wedge){at[u], u, q, w->tail, tied};
    for (int32_t right = q; half >= 0; half = mesh->twin[poly_half_previous(half)]) {
        ok = ok && add_sight(w, behind, right, mesh->twin[poly_half_next(half)]);
        right = mesh->corner[poly_half_previous(half)];
    }
    return ok && close_wedge(w, behind);
}

/* Queues a beam for each of the first sights that has an entrance left of it. */
static bool start_beams(poly_wedges *w)
{
    uint32_t sights = w->head = w->tail, tail = sights;
    if (!reserve(w, sights))
        return false;
    for (uint32_t i = 0; i + 1 < sights; i++) {
        w->wedge[tail] = w->wedge[i];
        w->to[tail] = w->edge[i];
        w->right[tail] = i;
        w->left[tail] = i + 1;
        w->right_bearing[tail] = w->bearing[i];
        w->left_bearing[tail] = w->bearing[i + 1];
        tail += (int32_t)w->edge[i] >= 0;
    }
    w->tail = tail;
    return true;
}

/* Expands the wedges of the first few reflex corners. */
static bool expand(batch *b, const poly_tangents *tangents, poly_span corners)
{
    poly_wedges *w = &b->w;
    const poly_shape *shape = w->shape = tangents->mesh->shape;
    w->entrances = tangents->entrances;
    w->wedges = b->wedges;
    b->count = b->taken = w->tail = 0;
    uint32_t seen = 0;
    for (int32_t u = corners.first;
         u < corners.end && b->count < 2 * MOST_CORNERS && seen < MOST_SEEN; u++) {
        if (!poly_is_reflex(shape, u))
            continue;
        poly_span part = poly_part_of(shape, u)->corners;
        seen += (uint32_t)(part.end - part.first);
        if (!open_wedges(b, tangents->mesh, u))
            return false;
    }
    if (!start_beams(w))
        return false;
    /* Without holes, the beams of one wedge enter a triangle once. */
    uint32_t limit = w->head + 3 * seen;
    while (w->head < w->tail && w->tail <= limit) {
        if (!reserve(w, 0))
            return false;
        tangents->kernel->advance(w, w->room < limit ? w->room : limit);
    }
    b->swept = w->tail > limit;
    return true;
}

/* Replaces the sights by those of the next corner alone. */
static bool sweep(batch *b, poly_visibility *visibility)
{
    poly_wedges *w = &b->w;
    const poly_point *at = w->shape->at;
    uint32_t ahead = b->taken, behind = ahead + 1;
    int32_t u = b->wedges[ahead].apex, p = w->shape->previous[u], q = w->shape->next[u];
    visibility->seen.count = b->wedges[ahead].first = w->tail = 0;
    b->wedges[ahead].tied = true;
    bool ok = poly_visibility_by_sweep(visibility, w->shape, u);
    const poly_visible_corner *seen = visibility->seen.items;
    for (; ok && poly_orient(at[p], at[u], at[seen->corner]) < 0; seen++)
        ok = add_sight(w, ahead, seen->corner, ~seen->eta);
    ok = ok && close_wedge(w, ahead);
    while (ok && poly_orient(at[u], at[q], at[seen->corner]) >= 0)
        seen++;
    b->wedges[behind].first = w->tail;
    for (int32_t corner = q; ok && corner != p; corner = (seen++)->corner)
        ok = add_sight(w, behind, corner, ~seen[-1].eta);
    return ok && close_wedge(w, behind);
}

/* Both lists span the same directions, so they reach their ends together. */
static __attribute__((noinline)) void merge(const poly_wedges *w, const poly_wedge two[2],
                                            poly_pieces *pieces)
{
    const uint32_t *corner = w->corner, *bearing = w->bearing, *next = w->next, *edge = w->edge;
    int32_t *through = pieces->through, *front = pieces->ahead, *back = pieces->behind;
    uint32_t ahead = next[two[0].first], behind = next[two[1].first];
    uint32_t through_now = corner[two[0].first], front_now = ~edge[two[0].first],
             back_now = ~edge[two[1].first];
    size_t count = 0;
    pieces->tied = two[0].tied || two[1].tied;
    for (;;) {
        through[count] = (int32_t)through_now;
        front[count] = (int32_t)front_now;
        back[count++] = (int32_t)back_now;
        int32_t turn = (int32_t)(bearing[ahead] - bearing[behind]);
        if (__builtin_expect(POLY_DOUBT((poly_bearing)turn) >= POLY_HALF_TURN, 0)) {
            if (corner[ahead] == corner[behind])
                break;
            turn =
                poly_orient(two->from, w->shape->at[corner[behind]], w->shape->at[corner[ahead]]);
            turn = (int32_t)corner[ahead] == two->reversed ? -turn : turn;
            pieces->tied |= turn == 0;
        }
        if (turn <= 0) {
            through_now = corner[behind];
            back_now = ~edge[behind];
            behind = next[behind];
        }
        if (turn >= 0) {
            through_now = corner[ahead];
            front_now = ~edge[ahead];
            ahead = next[ahead];
        }
    }
    pieces->count = (int32_t)count;
    int32_t last_front = front[count - 1], last_back = back[count - 1];
    for (size_t i = 0; i < POLY_PIECE_PADDING; i++)
        through[count + i] = two->reversed;
    for (size_t i = 0; i < POLY_PIECE_PADDING; i++)
        front[count + i] = last_front;
    for (size_t i = 0; i < POLY_PIECE_PADDING; i++)
        back[count + i] = last_back;
}

bool poly_find_pieces(const poly_tangents *tangents, poly_span corners, poly_pieces *pieces)
{
    batch *b = pieces->batch ? pieces->batch : (pieces->batch = POLY_ZEROED(batch, 1));
    if (!b)
        return false;
    while (b->taken < b->count && b->wedges[b->taken].apex != corners.first)
        b->taken += 2;
    if ((b->taken == b->count && !expand(b, tangents, corners)) ||
        (b->swept && !sweep(b, &pieces->visibility)))
        return false;
    size_t room = (size_t)b->w.tail + POLY_PIECE_PADDING;
    if (!POLY_RESERVE(b->pieces, 3 * room))
        return false;
    pieces->corner = corners.first;
    pieces->through = b->pieces.items;
    pieces->ahead = pieces->through + room;
    pieces->behind = pieces->ahead + room;
    merge(&b->w, &b->wedges[b->taken], pieces);
    return true;
}
