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
#include "base/sort.h"
#include "exact/predicates.h"
#include "overlay/booleans.h"
#include "overlay/tiles.h"

#include <pthread.h>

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

/* Adding 0 makes a negative zero positive. */
static uint64_t hash_of(poly_point p)
{
    return poly_hash(poly_hash(0, poly_double_bits(p.x + 0.0)), poly_double_bits(p.y + 0.0));
}

static bool can_be_twins(const poly_units *u, int32_t earlier, int32_t edge)
{
    return u->twin[earlier] < 0 && poly_same(u->at[earlier], u->at[u->next[edge]]) &&
           poly_same(u->at[u->next[earlier]], u->at[edge]);
}

/* Each edge looks for its twin in a hash table, and else goes into it. An edge and its twin have
 * the same hash. `owner` has the unit of each edge. */
static bool match_twins(poly_units *u, const int32_t *owner)
{
    size_t edges = (size_t)u->first[u->count], slots = 16;
    while (slots < 2 * edges)
        slots *= 2;
    int32_t *table = POLY_ZEROED(int32_t, slots); /* edges, from 1 */
    if (!table)
        return false;
    for (int32_t e = 0; (size_t)e < edges; e++) {
        size_t slot = (hash_of(u->at[e]) + hash_of(u->at[u->next[e]])) & (slots - 1);
        while (table[slot] && !can_be_twins(u, table[slot] - 1, e))
            slot = (slot + 1) & (slots - 1);
        int32_t other = table[slot] - 1;
        u->twin[e] = other;
        if (other < 0) {
            u->opposite[e] = -1;
            table[slot] = e + 1;
        } else {
            u->opposite[e] = owner[other];
            u->twin[other] = e;
            u->opposite[other] = owner[e];
        }
    }
    free(table);
    return true;
}

static void number_edges(poly_units *u, const poly_shape *const *shapes, int32_t *owner)
{
    for (size_t i = 0; i < u->count; i++) {
        int32_t first = u->first[i];
        int32_t corners = shapes[i] ? shapes[i]->count : 0;
        for (int32_t c = 0; c < corners; c++) {
            u->at[first + c] = shapes[i]->given[c];
            u->next[first + c] = first + shapes[i]->next[c];
            owner[first + c] = (int32_t)i;
        }
        u->shapes[i] = shapes[i];
        u->first[i + 1] = first + corners;
    }
}

/* False if memory ran out. */
static bool fill_units(poly_units *u, const poly_shape *const *shapes, size_t count, size_t edges)
{
    *u = (poly_units){.shapes = POLY_NEW(const poly_shape *, count),
                      .count = count,
                      .first = POLY_ZEROED(int32_t, count + 1),
                      .at = POLY_ZEROED(poly_point, edges),
                      .next = POLY_ZEROED(int32_t, edges),
                      .twin = POLY_NEW(int32_t, edges),
                      .opposite = POLY_NEW(int32_t, edges),
                      .tiling = POLY_ZEROED(tiling, 1)};
    if (u->tiling)
        pthread_mutex_init(&u->tiling->lock, NULL);
    int32_t *owner = POLY_NEW(int32_t, edges);
    bool ok =
        owner && u->tiling && u->shapes && u->first && u->at && u->next && u->twin && u->opposite;
    if (ok) {
        number_edges(u, shapes, owner);
        ok = match_twins(u, owner);
    }
    free(owner);
    return ok;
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
    if (!u || !fill_units(u, shapes, count, edges)) {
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
    while (count > 1) {
        size_t half = count / 2;
        low += list[low + half] <= number ? half : 0; /* with no branch */
        count -= half;
    }
    return count && list[low] == number ? (int32_t)low : -1;
}

static int32_t member_at(const uniting *w, size_t index)
{
    return w->members ? w->members[index] : (int32_t)index;
}

static bool is_member(const uniting *w, int32_t unit)
{
    return unit >= 0 && (!w->members || position_in(w->members, w->count, unit) >= 0);
}

/* Most edges have the same neighbour as the one before, which is then not looked up again. */
static bool list_boundary(uniting *w)
{
    const poly_units *u = w->units;
    int32_t neighbour = -1;
    bool is_inner = false;
    for (size_t i = 0; i < w->count; i++) {
        const int32_t *first = &u->first[member_at(w, i)];
        if (!POLY_RESERVE(w->boundary, first[1] - first[0] + 1))
            return false;
        for (int32_t e = first[0], end = first[1]; e < end; e++) {
            if (u->opposite[e] != neighbour) {
                neighbour = u->opposite[e];
                is_inner = is_member(w, neighbour);
            }
            w->boundary.items[w->boundary.count] = e;
            w->boundary.count += !is_inner; /* with no branch */
        }
    }
    return true;
}

/* The position of the boundary's next edge. An inner edge leads on into the neighbour. */
static int32_t following(const uniting *w, int32_t position)
{
    const poly_units *u = w->units;
    int32_t edge = u->next[w->boundary.items[position]];
    if ((size_t)position + 1 < w->boundary.count && w->boundary.items[position + 1] == edge)
        return position + 1;
    for (;;) {
        int32_t found = position_in(w->boundary.items, w->boundary.count, edge);
        if (found >= 0)
            return found;
        POLY_ASSERT(u->twin[edge] >= 0);
        edge = u->next[u->twin[edge]];
    }
}

static bool chain(uniting *w)
{
    bool *done = POLY_ZEROED(bool, w->boundary.count);
    bool ok = done && POLY_RESERVE(w->rings.corners, w->boundary.count);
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

/* It fails with POLY_INVALID unless the rings are a valid shape with its interior on their left. */
static poly_status shape_of_rings(poly_ring *rings, size_t count, poly_shape **shape,
                                  poly_error *error)
{
    if (count > 1)
        POLY_TRY(poly_rings_nest(rings, count, error));
    for (size_t r = 0; r < count; r++) {
        bool is_clockwise = poly_ring_area(rings[r]) < 0;
        if (is_clockwise != rings[r].hole)
            return POLY_INVALID;
    }
    return count ? poly_shape_new(rings, count, shape, error) : POLY_OK;
}

static poly_status by_cancelling(uniting *w, poly_shape **shape, poly_error *error)
{
    poly_ring *rings = list_boundary(w) && chain(w) ? poly_ring_list_array(&w->rings) : NULL;
    poly_status status =
        rings ? shape_of_rings(rings, w->rings.rings.count, shape, error) : poly_no_memory(error);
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
    if (status == POLY_NO_MEMORY)
        return status;
    return has_tiles ? POLY_OK : POLY_INVALID;
}

/* Units that overlap share tiles, and each of those counts once. */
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
    for (size_t i = 0; i < w->count; i++) {
        const int32_t *first = &t->tiles.first[member_at(w, i)];
        for (int32_t k = first[0]; k < first[1]; k++)
            tiles[count++] = t->tiles.covered[k];
    }
    poly_sort_integers(tiles, total);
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
    for (size_t i = 0; members && i < count; i++) {
        int32_t previous = i > 0 ? members[i - 1] : -1;
        if (members[i] <= previous || (size_t)members[i] >= units->count)
            return poly_fail(error, POLY_BAD_INPUT, "member %zu is out of order, or is no unit", i);
    }
    poly_error cause;
    poly_status status = by_cancelling(&w, shape, &cause);
    if (status == POLY_INVALID && units->expects_many)
        status = by_tiles(&w, shape, &cause);
    if (status == POLY_INVALID)
        return by_geos(&w, shape, error);
    return status == POLY_OK ? POLY_OK : poly_fail(error, status, "%s", cause.message);
}
