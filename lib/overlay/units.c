/* Uniting units by cancelling the edges that they share.
 *
 * Each edge is matched once with its twin: an edge of another unit between the same two points. The
 * boundary of a union is then its members' edges that have no twin among the members. They are
 * chained by stepping round each corner from twin to twin, which needs no geometry.
 *
 * Those edges wind round each point as often as members cover it. So if they bound a valid shape,
 * with its interior on their left, that shape is exactly the union. If they do not, some members
 * overlap or meet at a T. GEOS then unites them, or the same is done with their tiles. */
#include "base/error.h"
#include "base/random.h"
#include "exact/predicates.h"
#include "overlay/booleans.h"
#include "overlay/tiles.h"

#include <pthread.h>
#include <string.h>

/* The units' tiles, which are cut when they are first needed. */
typedef struct tiling {
    pthread_mutex_t lock;
    bool is_tried;
    poly_tiles tiles;
    poly_units *units; /* of the tiles; null if they could not be cut */
} tiling;

/* The edges of all units are numbered in one sequence. */
struct poly_units {
    const poly_shape **shapes;
    size_t count;
    int32_t *first;    /* by unit, and then the number of edges */
    poly_point *at;    /* where each edge starts */
    int32_t *next;     /* in its own unit */
    int32_t *twin;     /* or -1 */
    int32_t *opposite; /* the unit of the twin, or -1 */
    bool expects_many;
    tiling *tiling;
};

void poly_units_free(poly_units *u)
{
    if (!u)
        return;
    if (u->tiling) {
        poly_units_free(u->tiling->units);
        poly_tiles_free(&u->tiling->tiles);
        pthread_mutex_destroy(&u->tiling->lock);
    }
    POLY_FREE((void *)u->shapes, u->first, u->at, u->next, u->twin, u->opposite, u->tiling, u);
}

void poly_units_expect_many(poly_units *units)
{
    units->expects_many = true;
}

static uint64_t hash_of(poly_point p)
{
    uint64_t bits[2];
    memcpy(bits, (double[]){p.x + 0.0, p.y + 0.0}, sizeof bits);
    return poly_hash(poly_hash(0, bits[0]), bits[1]);
}

/* An edge and its twin have the same hash. `owner` has the unit of each edge. */
static bool match_twins(poly_units *u, const int32_t *owner)
{
    size_t edges = (size_t)u->first[u->count], slots = 16;
    while (slots < 2 * edges)
        slots *= 2;
    int32_t *table = POLY_ZEROED(int32_t, slots); /* edges, from 1 */
    for (int32_t e = 0; table && (size_t)e < edges; e++) {
        poly_point a = u->at[e], b = u->at[u->next[e]];
        size_t slot = (hash_of(a) + hash_of(b)) & (slots - 1);
        int32_t other;
        while ((other = table[slot] - 1) >= 0 &&
               !(u->twin[other] < 0 && poly_same(u->at[other], b) &&
                 poly_same(u->at[u->next[other]], a)))
            slot = (slot + 1) & (slots - 1);
        u->twin[e] = other;
        u->opposite[e] = other < 0 ? -1 : owner[other];
        if (other < 0) {
            table[slot] = e + 1;
        } else {
            u->twin[other] = e;
            u->opposite[other] = owner[e];
        }
    }
    free(table);
    return table != NULL;
}

poly_status poly_units_new(const poly_shape *const *shapes, size_t count, poly_units **units,
                           poly_error *error)
{
    size_t edges = 0;
    *units = NULL;
    for (size_t i = 0; i < count; i++)
        edges += shapes[i] ? (size_t)shapes[i]->count : 0;
    if (edges >= INT32_MAX || count >= INT32_MAX)
        return poly_fail(error, POLY_OVER_LIMIT, "the units have more than the limit of %d corners",
                         INT32_MAX - 1);
    poly_units *u = POLY_NEW(poly_units, 1);
    int32_t *owner = u ? POLY_NEW(int32_t, edges) : NULL;
    if (u)
        *u = (poly_units){POLY_NEW(const poly_shape *, count),
                          count,
                          POLY_ZEROED(int32_t, count + 1),
                          POLY_ZEROED(poly_point, edges),
                          POLY_ZEROED(int32_t, edges),
                          POLY_NEW(int32_t, edges),
                          POLY_NEW(int32_t, edges),
                          false,
                          POLY_ZEROED(tiling, 1)};
    if (u && u->tiling)
        pthread_mutex_init(&u->tiling->lock, NULL);
    bool ok =
        owner && u->tiling && u->shapes && u->first && u->at && u->next && u->twin && u->opposite;
    for (size_t i = 0; ok && i < count; i++) {
        int32_t first = u->first[i], corners = (u->shapes[i] = shapes[i]) ? shapes[i]->count : 0;
        for (int32_t c = 0; c < corners; c++) {
            u->at[first + c] = shapes[i]->given[c];
            u->next[first + c] = first + shapes[i]->next[c];
            owner[first + c] = (int32_t)i;
        }
        u->first[i + 1] = first + corners;
    }
    ok = ok && match_twins(u, owner);
    free(owner);
    if (!ok) {
        poly_units_free(u);
        return poly_no_memory(error);
    }
    *units = u;
    return POLY_OK;
}

typedef struct uniting {
    const poly_units *units;
    const int32_t *members; /* null for all */
    size_t count;
    POLY_ARRAY(int32_t) boundary; /* in increasing order */
    poly_ring_list rings;
} uniting;

/* The position of a number in a sorted list, or -1. */
static int32_t position_in(const int32_t *list, size_t count, int32_t number)
{
    size_t low = 0;
    for (size_t half; (half = count / 2); count -= half)
        low += list[low + half] <= number ? half : 0;
    return count && list[low] == number ? (int32_t)low : -1;
}

static int32_t member_at(const uniting *w, size_t index)
{
    return w->members ? w->members[index] : (int32_t)index;
}

static bool list_boundary(uniting *w)
{
    const poly_units *u = w->units;
    int32_t neighbour = -1;
    bool inner = false;
    for (size_t i = 0; i < w->count; i++) {
        int32_t first = u->first[member_at(w, i)], end = u->first[member_at(w, i) + 1];
        if (!POLY_RESERVE(w->boundary, end - first + 1))
            return false;
        for (int32_t e = first; e < end; e++) {
            if (u->opposite[e] != neighbour)
                inner = (neighbour = u->opposite[e]) >= 0 &&
                        (!w->members || position_in(w->members, w->count, neighbour) >= 0);
            w->boundary.items[w->boundary.count] = e;
            w->boundary.count += !inner;
        }
    }
    return true;
}

static int32_t following(const uniting *w, int32_t position)
{
    const poly_units *u = w->units;
    int32_t edge = u->next[w->boundary.items[position]];
    if ((size_t)position + 1 < w->boundary.count && w->boundary.items[position + 1] == edge)
        return position + 1;
    while ((position = position_in(w->boundary.items, w->boundary.count, edge)) < 0)
        edge = u->next[u->twin[edge]];
    return position;
}

static bool chain(uniting *w)
{
    bool *done = POLY_ZEROED(bool, w->boundary.count),
         ok = done && POLY_RESERVE(w->rings.corners, w->boundary.count);
    for (int32_t start = 0; ok && (size_t)start < w->boundary.count; start++) {
        if (done[start])
            continue;
        for (int32_t i = start; !done[i]; i = following(w, i)) {
            done[i] = true;
            w->rings.corners.items[w->rings.corners.count++] = w->units->at[w->boundary.items[i]];
        }
        ok = POLY_PUSH(w->rings.rings, (poly_ring_end){w->rings.corners.count, false, false});
    }
    free(done);
    return ok;
}

static poly_status by_cancelling(uniting *w, poly_shape **shape, poly_error *error)
{
    poly_ring *rings = list_boundary(w) && chain(w) ? poly_ring_list_array(&w->rings) : NULL;
    size_t count = w->rings.rings.count;
    poly_status status = !rings      ? poly_no_memory(error)
                         : count > 1 ? poly_rings_nest(rings, count, error)
                                     : POLY_OK;
    for (size_t r = 0; status == POLY_OK && r < count; r++)
        status = (poly_ring_area(rings[r]) < 0) == rings[r].hole ? POLY_OK : POLY_INVALID;
    if (status == POLY_OK && count)
        status = poly_shape_new(rings, count, shape, error);
    free(rings);
    free(w->boundary.items);
    poly_ring_list_free(&w->rings);
    return status;
}

/* A failure for want of memory is not remembered, so that no result depends on it. */
static poly_status need_tiles(const poly_units *u, poly_error *error)
{
    tiling *t = u->tiling;
    poly_status status = POLY_OK;
    pthread_mutex_lock(&t->lock);
    if (!t->is_tried) {
        status = poly_cut_tiles(u->shapes, u->count, &t->tiles, error);
        if (status == POLY_OK)
            status = poly_units_new((const poly_shape *const *)t->tiles.shapes.items,
                                    t->tiles.shapes.count, &t->units, error);
        if (status != POLY_OK)
            poly_tiles_free(&t->tiles);
        t->is_tried = status != POLY_NO_MEMORY;
    }
    bool has_tiles = t->units != NULL;
    pthread_mutex_unlock(&t->lock);
    return status == POLY_NO_MEMORY ? status : has_tiles ? POLY_OK : POLY_INVALID;
}

static int by_number(const void *first, const void *second)
{
    int32_t a = *(const int32_t *)first, b = *(const int32_t *)second;
    return (a > b) - (a < b);
}

static poly_status by_tiles(const uniting *w, poly_shape **shape, poly_error *error)
{
    POLY_TRY(need_tiles(w->units, error));
    const tiling *t = w->units->tiling;
    size_t total = 0, count = 0;
    for (size_t i = 0; i < w->count; i++)
        total += (size_t)(t->tiles.first[member_at(w, i) + 1] - t->tiles.first[member_at(w, i)]);
    int32_t *tiles = POLY_NEW(int32_t, total);
    if (!tiles)
        return poly_no_memory(error);
    for (size_t i = 0; i < w->count; i++)
        for (int32_t k = t->tiles.first[member_at(w, i)]; k < t->tiles.first[member_at(w, i) + 1];
             k++)
            tiles[count++] = t->tiles.covered[k];
    qsort(tiles, total, sizeof *tiles, by_number);
    count = 0;
    for (size_t k = 0; k < total; k++)
        if (!count || tiles[k] != tiles[count - 1])
            tiles[count++] = tiles[k];
    poly_status status =
        by_cancelling(&(uniting){t->units, tiles, count, {0}, {{0}, {0}}}, shape, error);
    free(tiles);
    return status;
}

static poly_status by_geos(const uniting *w, poly_shape **shape, poly_error *error)
{
    POLY_ARRAY(poly_ring) rings = {0};
    bool ok = true;
    for (size_t i = 0; i < w->count; i++) {
        const poly_shape *unit = w->units->shapes[member_at(w, i)];
        for (size_t r = 0; ok && unit && r < (size_t)unit->ring_count; r++)
            ok = POLY_PUSH(rings, poly_shape_ring(unit, r));
    }
    poly_status status =
        ok ? poly_unite_polygons(rings.items, rings.count, shape, error) : poly_no_memory(error);
    free(rings.items);
    return status;
}

poly_status poly_units_unite(const poly_units *units, const int32_t *members, size_t count,
                             poly_shape **shape, poly_error *error)
{
    uniting w = {units, members, members ? count : units->count, {0}, {{0}, {0}}};
    *shape = NULL;
    for (size_t i = 0; members && i < count; i++)
        if (members[i] <= (i ? members[i - 1] : -1) || (size_t)members[i] >= units->count)
            return poly_fail(error, POLY_BAD_INPUT, "member %zu is out of order, or is no unit", i);
    poly_error cause;
    poly_status status = by_cancelling(&w, shape, &cause);
    if (status == POLY_INVALID && units->expects_many)
        status = by_tiles(&w, shape, &cause);
    if (status == POLY_INVALID)
        return by_geos(&w, shape, error);
    return status == POLY_OK ? POLY_OK : poly_fail(error, status, "%s", cause.message);
}
