/* Two narrow triangular expansions, one ahead of the corner and one behind it, merged by angle.
 * Where holes make them enter too many triangles, both are cut from a rotational sweep instead. */
#include "sight/tangents.h"

#include "base/jobs.h"
#include "exact/predicates.h"

#include <string.h>

enum { STRETCH = 3 << 14 }; /* of half-edges */

static poly_status lay_out(void *context, size_t index)
{
    const poly_tangents *t = context;
    const poly_mesh *mesh = t->mesh;
    for (int32_t first = (int32_t)index * STRETCH, start = first;
         first - start < STRETCH && first < 3 * mesh->count; first += 3) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            int32_t back = first + (k + 2) % 3, far = mesh->corner[back];
            uint32_t right = (uint32_t)mesh->twin[first + (k + 1) % 3],
                     left = (uint32_t)mesh->twin[back];
            t->entrances[first + k] =
                (poly_entrance){mesh->shape->at[far], right | (uint64_t)left << 32, (uint64_t)far};
        }
    }
    return POLY_OK;
}

bool poly_tangents_init(poly_tangents *t, const poly_mesh *mesh, const poly_options *options)
{
    *t = (poly_tangents){mesh, poly_wedge_kernel_for(poly_widest()),
                         POLY_NEW(poly_entrance, 3 * mesh->count), false};
    poly_options quiet = poly_without_progress(options);
    return t->entrances && poly_run_jobs(&quiet, (3 * (size_t)mesh->count + STRETCH - 1) / STRETCH,
                                         lay_out, t) == POLY_OK;
}

void poly_tangents_free(poly_tangents *tangents)
{
    free(tangents->entrances);
}

bool poly_has_pieces(const poly_tangents *tangents, int32_t corner)
{
    const poly_shape *shape = tangents->mesh->shape;
    if (!tangents->breaks_ties)
        return poly_is_reflex(shape, corner);
    const poly_point *at = shape->at;
    return poly_orient_untied(at[shape->previous[corner]], at[corner], at[shape->next[corner]]) < 0;
}

/* The corners of a batch keep the vectors full. There are fewer of them in a large part, since each
 * may see all of it. */
enum { MOST_CORNERS = 32, MOST_SEEN = 1 << 20, FIRST_ROOM = 4000 };

/* Judging by the batch before, a batch is also kept small enough for the processor's cache, unless
 * that would leave each step too few beams to keep the processor busy. */
enum { FITTING_SIGHTS = 1 << 14, BUSY_BEAMS = 128, FIRST_WEDGES = 16 };

/* In place of the edge of a wedge's last sight. */
#define CLOSED 0x80000000u

/* The wedges ahead of some corners and behind them. Each ends with the sight through p. */
typedef struct poly_batch {
    poly_wedges w;
    poly_beams beams[2]; /* before a step and after it, by turns */
    poly_wedge wedges[2 * MOST_CORNERS];
    uint32_t count, taken; /* of the wedges */
    uint32_t steps;        /* that their beams took */
    bool swept;            /* the expansion was given up, or not tried */
    uint32_t failures;     /* expansions that were given up in a row */
    uint32_t untried;      /* batches that are still to be swept for that reason */
    POLY_ARRAY(int32_t) pieces;
} batch;

void poly_pieces_free(poly_pieces *pieces)
{
    batch *b = pieces->batch;
    if (b)
        POLY_FREE(b->w.sights.corner, b->beams[0].wedge, b->beams[1].wedge, b->pieces.items, b);
    poly_visibility_free(&pieces->visibility);
}

/* Moves parallel arrays, which share one block, into a block with more room. */
static bool grow(uint32_t **const *arrays, size_t array_count, uint32_t count, uint32_t needed,
                 uint32_t *room)
{
    size_t length = 2 * (size_t)needed + FIRST_ROOM + POLY_WEDGE_PADDING;
    uint32_t *block = POLY_NEW(uint32_t, array_count * length), *old = *arrays[0];
    if (!block)
        return false;
    for (size_t i = 0; i < array_count; i++) {
        if (count)
            memcpy(block + i * length, *arrays[i], count * sizeof *block);
        *arrays[i] = block + i * length;
    }
    free(old);
    *room = 2 * needed + FIRST_ROOM;
    return true;
}

static inline bool hold_sights(poly_sights *s, uint32_t needed)
{
    return needed < s->room || grow((uint32_t **[]){&s->corner, &s->bearing, &s->next, &s->edge}, 4,
                                    s->count, needed, &s->room);
}

/* Drops the beams that there were. */
static inline bool hold_beams(poly_beams *b, uint32_t needed)
{
    return needed < b->room || grow((uint32_t **[]){&b->wedge, &b->to, &b->right, &b->left,
                                                    &b->right_bearing, &b->left_bearing},
                                    6, 0, needed, &b->room);
}

/* Appends a sight to a wedge. Left of it is an entrance, or ~edge. */
static inline bool add_sight(poly_wedges *w, uint32_t index, int32_t corner, int32_t to)
{
    poly_sights *s = &w->sights;
    if (!hold_sights(s, s->count + 1))
        return false;
    const poly_wedge *wedge = &w->wedges[index];
    uint32_t own = s->count++;
    s->corner[own] = (uint32_t)corner;
    s->bearing[own] = poly_bearing_of(wedge->from, w->shape->at[corner]) +
                      (corner == wedge->reversed ? POLY_HALF_TURN : 0);
    s->next[own] = own + 1;
    s->edge[own] = (uint32_t)to;
    return true;
}

static inline bool close_wedge(poly_wedges *w, uint32_t index)
{
    return add_sight(w, index, w->shape->previous[w->wedges[index].apex], (int32_t)CLOSED);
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
    b->wedges[ahead] = (poly_wedge){at[u], u, p, w->sights.count, false};
    for (int32_t right = q;; half = mesh->twin[poly_half_previous(half)], right = left) {
        ok = ok && add_sight(w, ahead, right, mesh->twin[poly_half_next(half)]);
        left = mesh->corner[poly_half_previous(half)];
        if ((side = poly_wedges_orient(w, at[p], at[u], at[left])) >= 0)
            break;
    }
    bool tied = side == 0 && left != p;
    ok = ok && close_wedge(w, ahead);
    while ((side = poly_wedges_orient(w, at[u], at[q],
                                      at[mesh->corner[poly_half_previous(half)]])) >= 0) {
        tied |= side == 0;
        half = mesh->twin[poly_half_previous(half)];
    }
    b->wedges[behind] = (poly_wedge){at[u], u, q, w->sights.count, tied};
    for (int32_t right = q; half >= 0; half = mesh->twin[poly_half_previous(half)]) {
        ok = ok && add_sight(w, behind, right, mesh->twin[poly_half_next(half)]);
        right = mesh->corner[poly_half_previous(half)];
    }
    return ok && close_wedge(w, behind);
}

/* Starts a beam at each sight that has an entrance left of it. */
static bool start_beams(const poly_wedges *w, poly_beams *b)
{
    const poly_sights *s = &w->sights;
    uint32_t count = 0, wedge = 0;
    if (!hold_beams(b, s->count))
        return false;
    for (uint32_t i = 0; i + 1 < s->count; i++) {
        b->wedge[count] = wedge;
        b->to[count] = s->edge[i];
        b->right[count] = i;
        b->left[count] = i + 1;
        b->right_bearing[count] = s->bearing[i];
        b->left_bearing[count] = s->bearing[i + 1];
        count += (int32_t)s->edge[i] >= 0;
        wedge += s->edge[i] == CLOSED;
    }
    b->count = count;
    return true;
}

static uint32_t wedges_for_next(const batch *b)
{
    if (!b->count || b->swept)
        return FIRST_WEDGES;
    uint64_t fitting = FITTING_SIGHTS, busy = (uint64_t)BUSY_BEAMS * b->steps;
    uint64_t wedges = b->count * (fitting > busy ? fitting : busy) / b->w.sights.count + 1;
    return wedges < 2 * MOST_CORNERS ? (uint32_t)wedges : 2 * MOST_CORNERS;
}

/* Takes the beams to the edges, or sets `swept` once the sights would pass a limit. */
static bool run_beams(batch *b, const poly_wedge_kernel *kernel, uint32_t most_sights)
{
    poly_wedges *w = &b->w;
    poly_beams *in = &b->beams[0], *out = &b->beams[1];
    if (!start_beams(w, in))
        return false;
    for (b->steps = 0; in->count && w->sights.count + in->count <= most_sights; b->steps++) {
        if (!hold_sights(&w->sights, w->sights.count + in->count) ||
            !hold_beams(out, 2 * in->count))
            return false;
        kernel->advance(w, in, out);
        poly_beams *spoiled = in;
        in = out;
        out = spoiled;
    }
    b->swept = in->count > 0;
    b->failures = b->swept ? b->failures + 1 : 0;
    b->untried = b->failures;
    POLY_ASSERT(!(b->swept && w->breaks_ties));
    return true;
}

/* Expands the wedges of the first few reflex corners. */
static bool expand(batch *b, const poly_tangents *tangents, poly_span corners)
{
    poly_wedges *w = &b->w;
    const poly_shape *shape = tangents->mesh->shape;
    uint32_t most_wedges = wedges_for_next(b);
    w->shape = shape;
    w->entrances = tangents->entrances;
    w->wedges = b->wedges;
    w->breaks_ties = tangents->breaks_ties;
    b->count = b->taken = w->sights.count = 0;
    uint32_t seen = 0;
    for (int32_t u = corners.first; u < corners.end && b->count < most_wedges && seen < MOST_SEEN;
         u++) {
        if (!poly_has_pieces(tangents, u))
            continue;
        poly_span part = poly_part_of(shape, u)->corners;
        seen += (uint32_t)(part.end - part.first);
        if (!open_wedges(b, tangents->mesh, u))
            return false;
    }
    if (b->untried) {
        b->untried--;
        return true;
    }
    /* Without holes, the beams of one wedge enter a triangle once. */
    return run_beams(b, tangents->kernel, w->sights.count + 3 * seen);
}

/* Replaces the sights by those of the next corner alone. */
static bool sweep(batch *b, poly_visibility *visibility)
{
    poly_wedges *w = &b->w;
    const poly_point *at = w->shape->at;
    uint32_t ahead = b->taken, behind = ahead + 1;
    int32_t u = b->wedges[ahead].apex, p = w->shape->previous[u], q = w->shape->next[u];
    visibility->seen.count = b->wedges[ahead].first = w->sights.count = 0;
    b->wedges[ahead].tied = true;
    bool ok = poly_visibility_by_sweep(visibility, w->shape, u);
    const poly_visible_corner *seen = visibility->seen.items;
    for (; ok && poly_orient(at[p], at[u], at[seen->corner]) < 0; seen++)
        ok = add_sight(w, ahead, seen->corner, ~seen->eta);
    ok = ok && close_wedge(w, ahead);
    while (ok && poly_orient(at[u], at[q], at[seen->corner]) >= 0)
        seen++;
    b->wedges[behind].first = w->sights.count;
    for (int32_t corner = q; ok && corner != p; corner = (seen++)->corner)
        ok = add_sight(w, behind, corner, ~seen[-1].eta);
    return ok && close_wedge(w, behind);
}

/* Both lists span the same directions, so they reach their ends together. */
static void merge(const poly_wedges *w, const poly_wedge two[2], poly_pieces *pieces)
{
    const uint32_t *corner = w->sights.corner, *bearing = w->sights.bearing, *next = w->sights.next,
                   *edge = w->sights.edge;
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
            turn = poly_wedges_orient(w, two->from, w->shape->at[corner[behind]],
                                      w->shape->at[corner[ahead]]);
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
    POLY_ASSERT(count <= w->sights.count); /* each piece starts at a sight of its own */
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
    size_t room = (size_t)b->w.sights.count + POLY_PIECE_PADDING;
    if (!POLY_RESERVE(b->pieces, 3 * room))
        return false;
    pieces->corner = corners.first;
    pieces->through = b->pieces.items;
    pieces->ahead = pieces->through + room;
    pieces->behind = pieces->ahead + room;
    merge(&b->w, &b->wedges[b->taken], pieces);
    return true;
}
