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

enum { PLAIN, REFLEX, PASSAGE /* paths go on into the other wedges at its place */ };
enum { WAITING = 1, TAKEN = 2, WHOLE = 4 /* all its wedge is to be spread */ };

/* A thin beam may cross thousands of slivers whole. It is then tested only so often, since one that
 * goes on after it is beaten does no harm. */
enum { TEST_EVERY = 16 };

/* A side of a beam, with its direction rounded. */
typedef struct side {
    poly_point along;
    int32_t id;
} side;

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

bool poly_map_init(poly_map *map, const poly_mesh *mesh, bool closed)
{
    const poly_shape *shape = mesh->shape;
    *map = (poly_map){mesh, poly_shape_cross_bound(shape), (shape->count + 64) * 0x1p-51,
                      .first_window = POLY_NEW(int32_t, mesh->count)};
    if (!map->first_window || !POLY_RESERVE(map->apexes, shape->count + 1) ||
        !POLY_RESERVE(map->triangles, mesh->count + 1) ||
        !POLY_RESERVE(map->reached, shape->count) || !POLY_RESERVE(map->stack, shape->count + 1))
        return false;
    memset(map->first_window, -1, (size_t)mesh->count * sizeof *map->first_window);
    for (int32_t c = 0; c < shape->count; c++) {
        map->apexes.items[c] =
            (poly_apex){shape->at[c], .kind = !closed && poly_next_twin(shape, c) != c ? PASSAGE
                                              : poly_is_reflex(shape, c)               ? REFLEX
                                                                                       : PLAIN};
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

/* Widens a reflex corner's shadow to that of a path from an apex. False if there is none. */
static bool cast_shadow(poly_map *map, int32_t corner, int32_t from)
{
    const poly_shape *shape = map->mesh->shape;
    poly_apex *own = &map->apexes.items[corner];
    poly_point eye = map->apexes.items[from].at, before = shape->at[shape->previous[corner]],
               after = shape->at[shape->next[corner]];
    int k = from == shape->next[corner]                                            ? 0
            : from == shape->previous[corner]                                      ? 1
            : poly_cross_sign_within(map->bound, before, own->at, before, eye) < 0 ? 0
            : poly_cross_sign_within(map->bound, own->at, after, own->at, eye) < 0 ? 1
                                                                                   : -1;
    if (k < 0 || (own->shadow[k] >= 0 &&
                  poly_orient(own->at, eye, map->apexes.items[own->shadow[k]].at) != (k ? -1 : 1)))
        return false;
    own->shadow[k] = from;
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
    if (isinf(own->distance))
        map->reached.items[map->reached.count++] = corner;
    if (length.high < own->distance * (1 - map->slack))
        own->shadow[0] = own->shadow[1] = -1;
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
static void fill_passage(poly_map *map, int32_t corner, const poly_apex *from)
{
    int32_t twin = corner;
    do {
        fill_wedge(map, twin, from);
        twin = poly_next_twin(map->mesh->shape, twin);
    } while (twin != corner && map->apexes.items[corner].kind == PASSAGE);
}

static inline void reach(poly_map *map, int32_t from, int32_t corner)
{
    poly_apex *own = &map->apexes.items[corner], *apex = &map->apexes.items[from];
    if (own->kind == PASSAGE) {
        fill_passage(map, corner, apex);
    } else if (arrive(map, corner, apex) && own->kind == REFLEX && !(own->state & WHOLE)) {
        bool wider = cast_shadow(map, corner, from);
        if (!(own->state & WAITING) &&
            (wider || (!(own->state & TAKEN) && (own->shadow[0] >= 0 || own->shadow[1] >= 0))))
            wait_for_turn(map, corner);
    }
}

static inline bool is_further(const poly_apex *apex, poly_point start, poly_point along,
                              double share, double limit)
{
    poly_point p = {start.x + share * along.x, start.y + share * along.y};
    double left = limit - apex->distance;
    return left < 0 || p.x * p.x + p.y * p.y > left * left;
}

bool poly_is_beaten(const poly_map *map, const poly_apex *apex, int32_t half, double right,
                    double left)
{
    const poly_apex *a = &map->apexes.items[map->mesh->corner[half]],
                    *b = &map->apexes.items[map->mesh->corner[poly_half_next(half)]];
    poly_point start = {a->at.x - apex->at.x, a->at.y - apex->at.y},
               along = {b->at.x - a->at.x, b->at.y - a->at.y};
    double length = sqrt(along.x * along.x + along.y * along.y), more = 1 + map->slack;
    return is_further(apex, start, along, left,
                      (a->distance + length * (left + map->slack)) * more) ||
           is_further(apex, start, along, right,
                      (b->distance + length * (1 - right + map->slack)) * more);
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

static inline int32_t add_window(poly_map *map, poly_window window)
{
    if (map->windows.count >= INT32_MAX || !POLY_RESERVE(map->windows, 1)) {
        map->failed = true;
        return -1;
    }
    int32_t *first = &map->first_window[window.half / 3];
    map->triangles.items[map->triangles.count] = window.half / 3;
    map->triangles.count += (window.next = *first) < 0;
    map->windows.items[map->windows.count] = window;
    return *first = (int32_t)map->windows.count++;
}

/* A beam can be beaten by way of an end only if it is also further than that at the end itself. */
static inline bool stops(const poly_map *map, int32_t from, int32_t half, int32_t right,
                         int32_t left)
{
    const poly_apex *apex = &map->apexes.items[from];
    bool suspect = false;
    for (int k = 0; k < 2; k++) {
        const poly_apex *end =
            &map->apexes.items[map->mesh->corner[k ? poly_half_next(half) : half]];
        suspect |= is_further(apex, (poly_point){end->at.x - apex->at.x, end->at.y - apex->at.y},
                              (poly_point){0, 0}, 0, end->distance * (1 + map->slack));
    }
    return suspect && poly_is_beaten(map, apex, half, poly_crossing(map, from, right, half),
                                     poly_crossing(map, from, left, half));
}

/* Follows a beam from a triangle that its apex is in. The right half of a split goes first. */
static void follow(poly_map *map, int32_t from, int32_t half, int32_t right_id, int32_t left_id)
{
    const int32_t *corner = map->mesh->corner, *twin = map->mesh->twin;
    const poly_point *at = map->mesh->shape->at, eye = map->apexes.items[from].at;
    side right = side_of(map, from, right_id), left = side_of(map, from, left_id);
    open_beam *top = map->stack.items;
    for (int32_t parent = -1, unsplit = 0;; unsplit++) {
        int32_t window = add_window(map, (poly_window){from, half, {right.id, left.id}, parent, 0}),
                entry = twin[half];
        bool is_tested = map->overlaps && (unsplit < TEST_EVERY || unsplit % TEST_EVERY == 0);
        if (entry < 0 || window < 0 || (is_tested && stops(map, from, half, right.id, left.id))) {
            if (top == map->stack.items || window < 0)
                return;
            right = left;
            left = (--top)->left;
            half = top->half;
            parent = top->parent;
            unsplit = 0;
            continue;
        }
        parent = window;
        half = poly_half_previous(entry);
        int32_t far = corner[half];
        poly_point to = {at[far].x - eye.x, at[far].y - eye.y};
        int past_right = turn_from(map, from, right, to, far),
            past_left = past_right <= 0 ? -1 : turn_from(map, from, left, to, far);
        if (past_right >= 0 && past_left <= 0)
            reach(map, from, far);
        if (past_right <= 0)
            continue;
        if (past_left < 0) {
            *top++ = (open_beam){left, half, parent};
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

/* Positive where a corner is further from the wall of shadow k than the line on from an apex is. */
static int beyond_shadow(const poly_map *map, int32_t u, int k, int32_t from, int32_t corner)
{
    const poly_apex *all = map->apexes.items;
    return (k ? 1 : -1) *
           poly_cross_sign_within(map->bound, all[from].at, all[u].at, all[u].at, all[corner].at);
}

/* Shadow 1 starts at the edge that leaves the corner, and shadow 0 at the edge that arrives. Each
 * is spread from its wall, or from where it ended before. */
static void spread_shadow(poly_map *map, int32_t u, int k)
{
    const poly_mesh *mesh = map->mesh;
    int32_t from = map->apexes.items[u].shadow[k], before = map->apexes.items[u].spread[k];
    map->apexes.items[u].spread[k] = from;
    for (int32_t half = k ? mesh->half[u] : poly_half_next(mesh->half[mesh->shape->previous[u]]);;
         half = k ? mesh->twin[poly_half_previous(half)] : poly_half_next(mesh->twin[half])) {
        int32_t exit = poly_half_next(half),
                ends[2] = {mesh->corner[exit], mesh->corner[poly_half_next(exit)]}, near = ends[!k],
                far = ends[k];
        if (before >= 0 && beyond_shadow(map, u, k, before, far) <= 0)
            continue;
        int last = beyond_shadow(map, u, k, from, far);
        if (before < 0)
            reach(map, u, near);
        if (last <= 0)
            reach(map, u, far);
        ends[!k] = before < 0 ? near : ~before;
        ends[k] = last <= 0 ? far : ~from;
        follow(map, u, exit, ends[0], ends[1]);
        before = -1;
        if (last >= 0)
            return;
    }
}

static void take(poly_map *map, int32_t corner)
{
    poly_apex *own = &map->apexes.items[corner];
    own->state = (unsigned char)((own->state & ~WAITING) | TAKEN);
    for (int32_t half = map->mesh->half[corner]; own->state & WHOLE && half >= 0;
         half = map->mesh->twin[poly_half_previous(half)])
        follow_whole(map, corner, poly_half_next(half));
    for (int k = 0; k < 2 && !(own->state & WHOLE); k++)
        if (own->shadow[k] != own->spread[k])
            spread_shadow(map, corner, k);
}

static void start_inside(poly_map *map, int32_t apex, poly_located source)
{
    int32_t under = poly_side_under(map->mesh, source.at, source.triangle),
            across = under < 0 ? -1 : map->mesh->twin[under];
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
        fill_passage(map, corner, source);
        return;
    }
    poly_span twins = poly_corners_at(shape, corner);
    for (int32_t i = twins.first; i < twins.end; i++)
        fill_wedge(map, shape->sweep.order[i], source);
}

bool poly_map_spread(poly_map *map, const poly_located *sources, int32_t count)
{
    const poly_shape *shape = map->mesh->shape;
    while (map->reached.count)
        clear(&map->apexes.items[map->reached.items[--map->reached.count]]);
    while (map->triangles.count)
        map->first_window[map->triangles.items[--map->triangles.count]] = -1;
    map->windows.count = map->waiting.count = 0;
    map->apexes.count = (size_t)shape->count;
    map->overlaps = count > 1 || poly_has_holes(shape);
    if ((map->failed = !POLY_RESERVE(map->apexes, count)))
        return false;
    for (int32_t s = 0; s < count; s++) {
        poly_apex *apex = &map->apexes.items[map->apexes.count++];
        *apex = (poly_apex){sources[s].at, .source = s, .previous = -1, .kind = PLAIN};
        if (sources[s].corner >= 0)
            start_at_corner(map, apex, sources[s].corner);
    }
    /* In a scattered order, each source is soon stopped by its neighbours. */
    uint32_t bits = 0;
    while (UINT32_C(1) << bits < (uint32_t)count)
        bits++;
    for (uint32_t i = 0; i < UINT32_C(1) << bits; i++) {
        uint32_t s = i * UINT32_C(0x9e3779b1) & ((UINT32_C(1) << bits) - 1);
        if (s < (uint32_t)count && sources[s].corner < 0)
            start_inside(map, shape->count + (int32_t)s, sources[s]);
    }
    while (map->waiting.count && !map->failed) {
        poly_heap_entry top = poly_heap_pop(&map->waiting);
        if (map->apexes.items[top.item].state & WAITING &&
            top.key == map->apexes.items[top.item].distance)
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
