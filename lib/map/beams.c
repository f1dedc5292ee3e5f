/* Dijkstra's algorithm over the apexes. Each makes one triangular expansion, within the shadow that
 * its corner casts, and reaches the corners in its closed beams. A beam stops where it is beaten by
 * way of an end of the edge that it crosses (Xin and Wang's filter for the algorithm of Chen and
 * Han).
 *
 * Which corners a beam reaches, and where it splits, is decided by exact signs. Rounded lengths
 * decide only what is dropped, and that loses no path, for the reason given in distance/search.c: a
 * beam is dropped only if it is longer by more than the slack, and a corner casts the shadows of
 * all the arrivals that are within the slack of its distance.
 *
 * An apex's distance is summed in doubled precision. An error of e there would move the bisector of
 * two apexes that are nearly in a line with their source by the square root of e. */
#include "map/beams.h"

#include <string.h>

/* The kinds of apex. At a pinch, paths go on into the other wedges at the same place. */
enum { PLAIN, REFLEX, PINCH };

/* The bits of an apex's state: it is on the heap, its distance is final, and all of its wedge is to
 * be spread. */
enum { WAITING = 1, TAKEN = 2, WHOLE = 4 };

/* A reflex corner's shadow lies along one of its two edges. */
enum { NO_SHADOW = -1, ARRIVING, LEAVING };

/* A path has at most as many steps as there are corners, and each step adds under four roundings.
 * The further steps cover the few operations of a comparison. */
#define SLACK_PER_STEP 0x1p-51
enum { FURTHER_STEPS = 64 };

/* A thin beam may cross thousands of slivers whole. It is then tested only so often, since one that
 * goes on after it is beaten does no harm. */
enum { TEST_EVERY = 16 };

/* A side of a beam, with its direction rounded. */
typedef struct side {
    poly_point along;
    int32_t id;
} side;

/* The left half of a beam that has split, while the right half is followed. */
typedef struct poly_open_beam {
    side left;
    int32_t half, parent;
} open_beam;

static void clear(poly_apex *apex)
{
    apex->distance = INFINITY;
    apex->rest = 0;
    apex->shadow[0] = apex->shadow[1] = apex->spread[0] = apex->spread[1] = -1;
    apex->state = 0;
}

static unsigned char kind_of(const poly_shape *shape, int32_t corner, bool closed)
{
    if (!closed && poly_next_twin(shape, corner) != corner)
        return PINCH;
    return poly_is_reflex(shape, corner) ? REFLEX : PLAIN;
}

bool poly_map_init(poly_map *map, const poly_mesh *mesh, bool closed)
{
    const poly_shape *shape = mesh->shape;
    *map = (poly_map){.mesh = mesh,
                      .bound = poly_shape_cross_bound(shape),
                      .slack = (shape->count + FURTHER_STEPS) * SLACK_PER_STEP,
                      .first_window = POLY_NEW(int32_t, mesh->count)};
    if (!map->first_window || !POLY_RESERVE(map->apexes, shape->count + 1) ||
        !POLY_RESERVE(map->triangles, mesh->count + 1) ||
        !POLY_RESERVE(map->reached, shape->count) || !POLY_RESERVE(map->stack, shape->count + 1))
        return false;
    memset(map->first_window, -1, (size_t)mesh->count * sizeof *map->first_window);
    for (int32_t c = 0; c < shape->count; c++) {
        map->apexes.items[c] = (poly_apex){shape->at[c], .kind = kind_of(shape, c, closed)};
        clear(&map->apexes.items[c]);
    }
    return true;
}

void poly_map_free(poly_map *map)
{
    POLY_FREE(map->apexes.items, map->windows.items, map->first_window, map->triangles.items,
              map->reached.items, map->waiting.items, map->stack.items);
}

static void wait_for_turn(poly_map *map, int32_t corner)
{
    poly_apex *own = &map->apexes.items[corner];
    own->state |= WAITING;
    map->failed |= !poly_heap_push(&map->waiting, own->distance, corner);
}

/* The edge of a reflex corner that is hidden from an apex, if one is. */
static int shadow_from(const poly_map *map, int32_t corner, int32_t from)
{
    const poly_shape *shape = map->mesh->shape;
    int32_t before = shape->previous[corner], after = shape->next[corner];
    if (from == after)
        return ARRIVING;
    if (from == before)
        return LEAVING;
    const poly_point *at = shape->at, eye = map->apexes.items[from].at;
    if (poly_cross_sign_within(map->bound, at[before], at[corner], at[before], eye) < 0)
        return ARRIVING;
    if (poly_cross_sign_within(map->bound, at[corner], at[after], at[corner], eye) < 0)
        return LEAVING;
    return NO_SHADOW;
}

/* Widens a reflex corner's shadow to that of a path from an apex. False if that is no wider. */
static bool cast_shadow(poly_map *map, int32_t corner, int32_t from)
{
    poly_apex *all = map->apexes.items, *own = &all[corner];
    int edge = shadow_from(map, corner, from);
    if (edge == NO_SHADOW)
        return false;
    int32_t widest = own->shadow[edge];
    int widening_turn = edge == LEAVING ? -1 : 1;
    if (widest >= 0 && poly_orient(own->at, all[from].at, all[widest].at) != widening_turn)
        return false;
    own->shadow[edge] = from;
    return true;
}

/* The length of the path that comes straight from an apex to a place. */
static poly_sum precise_length(const poly_apex *from, poly_point to)
{
    poly_sum length = poly_distance_doubled(from->at, to);
    poly_sum_merge(&length, (poly_sum){from->distance, from->rest});
    return poly_two_sum(length.high, length.low);
}

/* Returns whether the path from an apex counts: it is the shortest so far, or within the slack of
 * that. */
static inline bool arrive(poly_map *map, int32_t corner, const poly_apex *from)
{
    poly_apex *own = &map->apexes.items[corner];
    poly_sum length = {from->distance + poly_distance(from->at, own->at), 0};
    if (length.high * (1 - map->slack) > own->distance)
        return false;
    if (own->state & TAKEN)
        return true;
    if (own->kind != PLAIN)
        length = precise_length(from, own->at);
    if (isinf(own->distance)) {
        POLY_ASSERT(map->reached.count < (size_t)map->mesh->shape->count);
        map->reached.items[map->reached.count++] = corner;
    }
    bool is_clearly_shorter = length.high < own->distance * (1 - map->slack);
    if (is_clearly_shorter)
        own->shadow[ARRIVING] = own->shadow[LEAVING] = -1;
    poly_reach earlier = {own->distance, own->source, -1};
    own->source = poly_nearer(earlier, (poly_reach){length.high, from->source, -1}).source;
    if (length.high < own->distance || (length.high == own->distance && length.low < own->rest)) {
        own->distance = length.high;
        own->rest = length.low;
        own->previous = (int32_t)(from - map->apexes.items);
        own->state &= (unsigned char)~WAITING;
    }
    return true;
}

static void fill_wedge(poly_map *map, int32_t corner, const poly_apex *from)
{
    poly_apex *own = &map->apexes.items[corner];
    if (arrive(map, corner, from) && !(own->state & (WAITING | TAKEN))) {
        own->state |= WHOLE;
        wait_for_turn(map, corner);
    }
}

/* Fills a corner's wedge, and any others of its part that paths may go on into. */
static void fill_pinch(poly_map *map, int32_t corner, const poly_apex *from)
{
    int32_t twin = corner;
    do {
        fill_wedge(map, twin, from);
        twin = poly_next_twin(map->mesh->shape, twin);
    } while (twin != corner && map->apexes.items[corner].kind == PINCH);
}

/* A beam from an apex has come to a corner. A reflex corner then waits for its turn if it has a
 * shadow that has not been spread. */
static inline void reach(poly_map *map, int32_t from, int32_t corner)
{
    poly_apex *own = &map->apexes.items[corner];
    const poly_apex *apex = &map->apexes.items[from];
    if (own->kind == PINCH) {
        fill_pinch(map, corner, apex);
        return;
    }
    if (!arrive(map, corner, apex) || own->kind != REFLEX || own->state & WHOLE)
        return;
    bool is_wider = cast_shadow(map, corner, from);
    bool has_shadow = own->shadow[ARRIVING] >= 0 || own->shadow[LEAVING] >= 0;
    bool has_work = is_wider || (has_shadow && !(own->state & TAKEN));
    if (has_work && !(own->state & WAITING))
        wait_for_turn(map, corner);
}

static inline poly_point from_apex(const poly_apex *apex, poly_point p)
{
    return (poly_point){p.x - apex->at.x, p.y - apex->at.y};
}

/* Whether the path that goes on from an apex by a vector is longer than a limit. */
static inline bool is_further(const poly_apex *apex, poly_point to, double limit)
{
    double room = limit - apex->distance;
    return room < 0 || to.x * to.x + to.y * to.y > room * room;
}

/* Along the half-edge, a beam's distance grows more slowly than that by way of an end. So it is
 * enough to try the side of the beam that is further from that end. */
bool poly_is_beaten(const poly_map *map, const poly_apex *apex, int32_t half, double right,
                    double left)
{
    const poly_apex *a = &map->apexes.items[map->mesh->corner[half]];
    const poly_apex *b = &map->apexes.items[map->mesh->corner[poly_half_next(half)]];
    poly_point start = from_apex(apex, a->at), along = from_apex(a, b->at);
    double length = sqrt(along.x * along.x + along.y * along.y);
    double by_a = a->distance + length * (left + map->slack);
    double by_b = b->distance + length * (1 - right + map->slack);
    poly_point to_left = {start.x + left * along.x, start.y + left * along.y};
    poly_point to_right = {start.x + right * along.x, start.y + right * along.y};
    return is_further(apex, to_left, by_a * (1 + map->slack)) ||
           is_further(apex, to_right, by_b * (1 + map->slack));
}

static inline side side_of(const poly_map *map, int32_t apex, int32_t id)
{
    poly_way way = poly_way_of(map, apex, id);
    return (side){{way.to.x - way.from.x, way.to.y - way.from.y}, id};
}

/* Positive where a corner, which is at `to` from the apex, is left of a side. */
static inline int turn_from(const poly_map *map, int32_t apex, side s, poly_point to,
                            int32_t corner)
{
    double cross = s.along.x * to.y - s.along.y * to.x;
    if (fabs(cross) > map->bound)
        return cross > 0 ? 1 : -1;
    poly_way way = poly_way_of(map, apex, s.id);
    return poly_cross_sign(way.from, way.to, map->apexes.items[apex].at,
                           map->apexes.items[corner].at);
}

/* Returns the window's number, or -1 if memory ran out. */
static inline int32_t add_window(poly_map *map, poly_window window)
{
    if (map->windows.count >= INT32_MAX || !POLY_RESERVE(map->windows, 1)) {
        map->failed = true;
        return -1;
    }
    int32_t triangle = window.half / 3, added = (int32_t)map->windows.count++;
    POLY_ASSERT(window.parent < added);
    window.next = map->first_window[triangle];
    map->first_window[triangle] = added;
    map->windows.items[added] = window;

    /* The triangle is always written, and kept if it is new, since a branch would be mispredicted.
     */
    POLY_ASSERT(map->triangles.count < map->triangles.capacity);
    map->triangles.items[map->triangles.count] = triangle;
    map->triangles.count += window.next < 0;
    return added;
}

static inline bool is_further_at(const poly_map *map, const poly_apex *apex, int32_t corner)
{
    const poly_apex *end = &map->apexes.items[corner];
    return is_further(apex, from_apex(apex, end->at), end->distance * (1 + map->slack));
}

/* A beam can be beaten by way of an end only if it is also further than that at the end itself. */
static inline bool stops(const poly_map *map, int32_t from, int32_t half, int32_t right,
                         int32_t left)
{
    const poly_apex *apex = &map->apexes.items[from];
    bool at_start = is_further_at(map, apex, map->mesh->corner[half]);
    bool at_end = is_further_at(map, apex, map->mesh->corner[poly_half_next(half)]);
    if (!at_start && !at_end)
        return false;
    return poly_is_beaten(map, apex, half, poly_crossing(map, from, right, half),
                          poly_crossing(map, from, left, half));
}

/* Follows a beam from a triangle that its apex is in, until each part of it meets an edge or is
 * beaten. In each triangle the far corner is right of the beam, left of it, or splits it. The right
 * half of a split goes first. */
static void follow(poly_map *map, int32_t from, int32_t half, int32_t right_id, int32_t left_id)
{
    const int32_t *corner = map->mesh->corner, *twin = map->mesh->twin;
    const poly_point *at = map->mesh->shape->at, eye = map->apexes.items[from].at;
    side right = side_of(map, from, right_id), left = side_of(map, from, left_id);
    open_beam *top = map->stack.items;
    int32_t parent = -1;
    for (int32_t unsplit = 0;; unsplit++) {
        int32_t window = add_window(map, (poly_window){from, half, {right.id, left.id}, parent, 0});
        if (window < 0)
            return;
        int32_t entry = twin[half];
        bool is_tested = map->overlaps && (unsplit < TEST_EVERY || unsplit % TEST_EVERY == 0);
        if (entry < 0 || (is_tested && stops(map, from, half, right.id, left.id))) {
            if (top == map->stack.items)
                return;
            top--;
            right = left;
            left = top->left;
            half = top->half;
            parent = top->parent;
            unsplit = 0;
            continue;
        }
        parent = window;
        int32_t left_exit = poly_half_previous(entry), far = corner[left_exit];
        poly_point to = {at[far].x - eye.x, at[far].y - eye.y};
        int past_right = turn_from(map, from, right, to, far);
        int past_left = past_right <= 0 ? -1 : turn_from(map, from, left, to, far);
        if (past_right >= 0 && past_left <= 0)
            reach(map, from, far);
        if (past_right <= 0) {
            half = left_exit;
            continue;
        }
        if (past_left < 0) {
            /* A split uses up one corner, so the stack has room. */
            POLY_ASSERT(top < map->stack.items + map->stack.capacity);
            *top++ = (open_beam){left, left_exit, parent};
            left = (side){to, far};
            unsplit = 0;
        }
        half = poly_half_next(entry);
    }
}

static void follow_whole(poly_map *map, int32_t from, int32_t half)
{
    int32_t right = map->mesh->corner[half], left = map->mesh->corner[poly_half_next(half)];
    reach(map, from, right);
    reach(map, from, left);
    follow(map, from, half, right, left);
}

/* Positive where a corner is beyond the shadow that an apex gives u along one of its edges. */
static int beyond_shadow(const poly_map *map, int32_t u, int edge, int32_t from, int32_t corner)
{
    const poly_apex *all = map->apexes.items;
    int turn =
        poly_cross_sign_within(map->bound, all[from].at, all[u].at, all[u].at, all[corner].at);
    return edge == LEAVING ? turn : -turn;
}

/* A triangle at a corner u, as a turn away from one of u's edges meets it. */
typedef struct spoke {
    int32_t half;      /* that leaves u */
    int32_t near, far; /* its other corners; the first is nearer to that edge */
} spoke;

static spoke spoke_of(const poly_mesh *mesh, int32_t half, int edge)
{
    int32_t right = mesh->corner[poly_half_next(half)];
    int32_t left = mesh->corner[poly_half_previous(half)];
    return edge == LEAVING ? (spoke){half, right, left} : (spoke){half, left, right};
}

static spoke first_spoke(const poly_mesh *mesh, int32_t u, int edge)
{
    int32_t arriving = mesh->half[mesh->shape->previous[u]];
    return spoke_of(mesh, edge == LEAVING ? mesh->half[u] : poly_half_next(arriving), edge);
}

static spoke next_spoke(const poly_mesh *mesh, spoke s, int edge)
{
    int32_t across = mesh->twin[edge == LEAVING ? poly_half_previous(s.half) : s.half];
    POLY_ASSERT(across >= 0); /* a shadow ends before the corner's other edge */
    return spoke_of(mesh, edge == LEAVING ? across : poly_half_next(across), edge);
}

/* Sends a beam through each triangle of a shadow. It starts from the shadow's edge, or from where a
 * narrower shadow ended.
 *
 *     from o - - - - - - u - - - - - - - - -
 *                       /#\   shadow
 *                      /###\ edge                                                              */
static void spread_shadow(poly_map *map, int32_t u, int edge)
{
    const poly_mesh *mesh = map->mesh;
    poly_apex *own = &map->apexes.items[u];
    int32_t from = own->shadow[edge], earlier = own->spread[edge];
    own->spread[edge] = from;
    spoke s = first_spoke(mesh, u, edge);
    while (earlier >= 0 && beyond_shadow(map, u, edge, earlier, s.far) <= 0)
        s = next_spoke(mesh, s, edge);
    for (int32_t near_side = earlier >= 0 ? ~earlier : s.near;; near_side = s.near) {
        int beyond = beyond_shadow(map, u, edge, from, s.far);
        int32_t far_side = beyond > 0 ? ~from : s.far;
        if (near_side >= 0)
            reach(map, u, s.near);
        if (far_side >= 0)
            reach(map, u, s.far);
        if (edge == LEAVING)
            follow(map, u, poly_half_next(s.half), near_side, far_side);
        else
            follow(map, u, poly_half_next(s.half), far_side, near_side);
        if (beyond >= 0)
            return;
        s = next_spoke(mesh, s, edge);
    }
}

/* Spreads the beams of a corner whose turn has come. */
static void take(poly_map *map, int32_t corner)
{
    const poly_mesh *mesh = map->mesh;
    poly_apex *own = &map->apexes.items[corner];
    own->state = (unsigned char)((own->state & ~WAITING) | TAKEN);
    if (own->state & WHOLE) {
        for (int32_t half = mesh->half[corner]; half >= 0;
             half = mesh->twin[poly_half_previous(half)])
            follow_whole(map, corner, poly_half_next(half));
        return;
    }
    for (int edge = ARRIVING; edge <= LEAVING; edge++)
        if (own->shadow[edge] != own->spread[edge])
            spread_shadow(map, corner, edge);
}

/* A source on a diagonal is in the triangles on both sides of it. */
static void start_inside(poly_map *map, int32_t apex, poly_located source)
{
    int32_t under = poly_side_under(map->mesh, source.at, source.triangle);
    int32_t across = under < 0 ? -1 : map->mesh->twin[under];
    for (int32_t half = 3 * source.triangle; half < 3 * source.triangle + 3; half++)
        if (half != under)
            follow_whole(map, apex, half);
    if (across >= 0) {
        follow_whole(map, apex, poly_half_next(across));
        follow_whole(map, apex, poly_half_previous(across));
    }
}

static void start_at_corner(poly_map *map, const poly_apex *source, int32_t corner)
{
    const poly_shape *shape = map->mesh->shape;
    if (map->keeps_to_part) {
        fill_pinch(map, corner, source);
        return;
    }
    poly_span twins = poly_corners_at(shape, corner);
    for (int32_t i = twins.first; i < twins.end; i++)
        fill_wedge(map, shape->sweep.order[i], source);
}

/* This takes time only for what the last map touched. */
static void clear_map(poly_map *map)
{
    for (size_t i = 0; i < map->reached.count; i++)
        clear(&map->apexes.items[map->reached.items[i]]);
    for (size_t i = 0; i < map->triangles.count; i++)
        map->first_window[map->triangles.items[i]] = -1;
    map->reached.count = map->triangles.count = map->windows.count = map->waiting.count = 0;
    map->apexes.count = (size_t)map->mesh->shape->count;
}

/* In a scattered order, each source is soon stopped by its neighbours. Multiplying by an odd number
 * permutes the numbers below a power of two, and the golden ratio scatters them best. */
static void start_inner_sources(poly_map *map, const poly_located *sources, uint32_t count)
{
    const uint32_t golden = UINT32_C(0x9e3779b1);
    uint32_t period = 1;
    while (period < count)
        period *= 2;
    for (uint32_t i = 0; i < period; i++) {
        uint32_t s = i * golden % period;
        if (s < count && sources[s].corner < 0)
            start_inside(map, map->mesh->shape->count + (int32_t)s, sources[s]);
    }
}

bool poly_map_spread(poly_map *map, const poly_located *sources, int32_t count)
{
    clear_map(map);
    map->overlaps = count > 1 || poly_has_holes(map->mesh->shape);
    map->failed = !POLY_RESERVE(map->apexes, count);
    if (map->failed)
        return false;
    for (int32_t s = 0; s < count; s++) {
        poly_apex *apex = &map->apexes.items[map->apexes.count++];
        *apex = (poly_apex){sources[s].at, .source = s, .previous = -1, .kind = PLAIN};
        if (sources[s].corner >= 0)
            start_at_corner(map, apex, sources[s].corner);
    }
    start_inner_sources(map, sources, (uint32_t)count);
    while (map->waiting.count && !map->failed) {
        poly_heap_entry top = poly_heap_pop(&map->waiting);
        const poly_apex *apex = &map->apexes.items[top.item];
        bool is_current = apex->state & WAITING && top.key == apex->distance;
        if (is_current)
            take(map, top.item);
    }
    return !map->failed;
}

poly_reach poly_map_look_up(const poly_map *map, poly_located place)
{
    if (place.corner >= 0)
        return (poly_reach){map->apexes.items[place.corner].distance,
                            map->apexes.items[place.corner].source, place.corner};
    poly_reach best = {INFINITY, 0, -1};
    for (int32_t i = map->first_window[place.triangle]; i >= 0; i = map->windows.items[i].next) {
        const poly_window *w = &map->windows.items[i];
        const poly_apex *apex = &map->apexes.items[w->apex];
        if (!poly_window_covers(map, w, place.at))
            continue;
        double distance = apex->distance + poly_distance(apex->at, place.at);
        best = poly_nearer(best, (poly_reach){distance, apex->source, w->apex});
    }
    return best;
}
