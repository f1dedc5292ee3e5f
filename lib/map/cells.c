/* In most triangles no two pieces overlap. A piece is then the difference of two triangles with
 * their tips at its apex, and along a beam those cancel, so that only its last window counts. The
 * pieces that do overlap are found by crowd.c, and go to contest.c. */
#include "map/cells.h"

#include "base/error.h"
#include "base/jobs.h"

#include <string.h>

enum { STRETCH = 1024 }; /* the triangles of one job */

/* The marks of a window. One that is SPENT owns nothing beyond its exit, and is CONTESTED too. */
enum { CONTESTED = 1, HAS_CHILD = 2, CONTESTED_CHILD = 4, SPENT = 8 };

/* A beam that has lost may go on through thousands of slivers. So a map with more than this many
 * windows to a triangle is settled in passes: every 64th triangle, then every 8th, then the rest.
 * After each pass, the beams that have lost are dropped. These numbers were chosen by trial. */
enum { CROWDED = 16, FIRST_STRIDE = 64, STRIDE_FACTOR = 8 };

enum { AHEAD = 8 }; /* how many windows along a beam to prefetch; chosen by trial */

/* A job finds its portions again in a table of at most this size. */
enum { RECENT_SOURCES = 4096 };

/* What one job has found of what one source serves. */
typedef struct portion {
    int32_t source;
    poly_served served;
} portion;

typedef struct poly_cell_job {
    const struct summing *summing;
    poly_contest contest;
    poly_crowd crowd;
    POLY_ARRAY(portion) portions;
    POLY_ARRAY(size_t) latest; /* the last portion of each source, by its remainder */
    poly_sum area;             /* of its triangles */
    bool unreached;            /* one of their neighbours has no beam */
} job;

typedef struct summing {
    poly_cells *cells;
    const poly_map *map;
    poly_served *served;
    bool close; /* every contest is held as a close one, and no beam is dropped */
    size_t stride, earlier_stride; /* of this pass and the one before; the latter is 0 at first */
} summing;

void poly_cells_free(poly_cells *cells)
{
    for (size_t i = 0; i < cells->jobs.count; i++) {
        job *j = &cells->jobs.items[i];
        poly_contest_free(&j->contest);
        poly_crowd_free(&j->crowd);
        POLY_FREE(j->portions.items, j->latest.items);
    }
    POLY_FREE(cells->marks.items, cells->jobs.items);
}

/* A new portion starts from the farthest place that is known, so that few others are checked. */
static poly_served *portion_for(const summing *s, job *j, int32_t source)
{
    size_t *latest = &j->latest.items[source % RECENT_SOURCES];
    if (*latest >= j->portions.count || j->portions.items[*latest].source != source) {
        *latest = j->portions.count;
        if (!POLY_PUSH(j->portions, (portion){source, {.farthest = s->served[source].farthest}}))
            return NULL;
    }
    return &j->portions.items[*latest].served;
}

static void add_moments(poly_served *served, const poly_apex *apex, poly_moments m)
{
    poly_sum_add(&served->area, m.area);
    poly_sum_add(&served->distance, apex->distance * m.area + m.radius);
}

/* Each check is a search among the pieces. So the farthest end goes first, which rules out the
 * rest.
 */
static void offer_ends(const poly_map *map, job *j, const poly_window *window, poly_farthest *best)
{
    const poly_point *ends = j->contest.ends.items, apex = {0, 0};
    size_t count = j->contest.ends.count, farthest = 0;
    for (size_t i = 1; i < count; i++)
        if (poly_distance(apex, ends[i]) > poly_distance(apex, ends[farthest]))
            farthest = i;
    for (size_t i = 0; i < count; i++)
        poly_offer_farthest(map, &j->crowd, window, ends[(farthest + i) % count], best);
}

/* Adds the cell of a piece. The contest is held with its nearest rivals, and again with more for as
 * long as any others could reach what is left. */
static bool contest_piece(void *context, const poly_placed *own)
{
    job *j = context;
    const summing *s = j->summing;
    const poly_apex *apex = own->piece.apex;
    poly_contest *contest = &j->contest;
    poly_crowd *crowd = &j->crowd;
    poly_served *served = portion_for(s, j, apex->source);
    if (!served)
        return false;
    contest->known_radius = served->farthest.distance - apex->distance;
    for (size_t met = 0; met < crowd->rivals.count;) {
        met = crowd->rivals.count;
        contest->wants_hull = crowd->waiting.count > 0 && !s->close;
        bool held = s->close
                        ? poly_hold_close_contest(contest, &own->piece, crowd->rivals.items, met)
                        : poly_hold_contest(contest, &own->piece, crowd->rivals.items, met);
        if (!held || !poly_more_rivals(crowd, own, contest))
            return false;
    }
    s->cells->marks.items[own->window] = contest->reaches_exit ? CONTESTED : CONTESTED | SPENT;
    add_moments(served, apex, contest->owned);
    offer_ends(s->map, j, &s->map->windows.items[own->window], &served->farthest);
    return true;
}

static bool has_several_apexes(const poly_map *map, int32_t triangle)
{
    const poly_window *windows = map->windows.items;
    int32_t first = map->first_window[triangle];
    for (int32_t w = first; w >= 0; w = windows[w].next)
        if (windows[w].apex != windows[first].apex)
            return true;
    return false;
}

/* A triangle's windows are far apart in memory, but a beam's are in a row. So this fetches the
 * window that is next in the list, with its mark and its likely parent, and one that the same beam
 * has some triangles later. */
POLY_PREFETCHER void prefetch_after(const summing *s, int32_t window)
{
    const poly_window *windows = s->map->windows.items;
    int32_t next = windows[window].next;
    if (next > 0) {
        __builtin_prefetch(&windows[next]);
        __builtin_prefetch(&windows[next - 1]);
        __builtin_prefetch(&s->cells->marks.items[next]);
    }
    if ((size_t)window + AHEAD < s->map->windows.count)
        __builtin_prefetch(&windows[window + AHEAD]);
}

/* Holds the contests of one triangle. Its pieces cover it, so none overlap if their shares of it
 * add up to 1. An inner source's share is not known, so its pieces are always tried. */
static bool settle(const summing *s, job *j, int32_t triangle)
{
    const poly_map *map = s->map;
    if (!has_several_apexes(map, triangle))
        return true;
    poly_crowd *crowd = &j->crowd;
    crowd->pieces.count = 0;
    double shares = 0;
    for (int32_t w = map->first_window[triangle]; w >= 0; w = map->windows.items[w].next) {
        prefetch_after(s, w);
        if (!POLY_RESERVE(crowd->pieces, 1))
            return false;
        poly_placed *p = &crowd->pieces.items[crowd->pieces.count];
        unsigned char *mark = &s->cells->marks.items[w];
        if (!(*mark & SPENT) && poly_place_piece(map, w, p)) {
            shares += p->inner ? INFINITY : p->share;
            crowd->pieces.count++;
        } else {
            *mark = CONTESTED | SPENT;
        }
    }
    if (shares <= 1 + POLY_BLUR)
        return true;
    poly_describe_pieces(map, crowd->pieces.items, (int32_t)crowd->pieces.count);
    return poly_contested_each(crowd, contest_piece, j);
}

static bool has_bare_neighbour(const poly_map *map, int32_t triangle)
{
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        int32_t twin = map->mesh->twin[half];
        if (twin >= 0 && map->first_window[twin / 3] < 0)
            return true;
    }
    return false;
}

static poly_status settle_stretch(void *context, size_t index)
{
    const summing *s = context;
    const poly_map *map = s->map;
    job *j = &s->cells->jobs.items[index];
    size_t first = index * STRETCH;
    for (size_t i = first; i < first + STRETCH && i < map->triangles.count; i += s->stride) {
        if (s->earlier_stride && i % s->earlier_stride == 0)
            continue;
        int32_t triangle = map->triangles.items[i];
        poly_sum_add(&j->area, poly_triangle_area(map->mesh, triangle));
        j->unreached |= has_bare_neighbour(map, triangle);
        if (map->overlaps && !settle(s, j, triangle))
            return POLY_NO_MEMORY;
    }
    return POLY_OK;
}

/* The share of an edge that lies between a beam's sides, with no difference of two shares. `height`
 * is twice the area of the triangle from the apex to the whole edge. */
static double precise_width(const poly_map *map, const poly_window *w, poly_way edge, double height)
{
    poly_way right = poly_way_of(map, w->apex, w->side[0]);
    poly_way left = poly_way_of(map, w->apex, w->side[1]);
    return height / poly_cross(right.from, right.to, edge.from, edge.to) *
           (poly_cross(right.from, right.to, left.from, left.to) /
            poly_cross(left.from, left.to, edge.from, edge.to));
}

/* The vector from an apex to a share of the way along an edge. It is taken from the nearer end,
 * which keeps its digits there. */
static poly_point vector_to(poly_point apex, poly_way edge, double share)
{
    poly_point end = share > 0.5 ? edge.to : edge.from;
    double step = share > 0.5 ? share - 1 : share;
    return (poly_point){end.x - apex.x + step * (edge.to.x - edge.from.x),
                        end.y - apex.y + step * (edge.to.y - edge.from.y)};
}

/* Adds the triangle from a beam's apex to where the beam crosses a half-edge, or takes it away. */
static void add_triangle(const poly_map *map, const poly_window *w, int32_t half, double sign,
                         poly_served *served)
{
    const poly_apex *apex = &map->apexes.items[w->apex];
    poly_way edge = poly_way_along(map->mesh, half);
    double share[2], radius[2];
    for (int k = 0; k < 2; k++) {
        share[k] = poly_crossing(map, w->apex, w->side[k], half);
        poly_point to = vector_to(apex->at, edge, share[k]);
        radius[k] = sqrt(to.x * to.x + to.y * to.y);
        if (sign > 0 && poly_is_farther(apex->distance + radius[k], &served->farthest))
            poly_offer_farthest(map, NULL, w, to, &served->farthest);
    }
    double height = poly_cross(apex->at, edge.from, edge.from, edge.to);
    /* Where corridors meet, the whole triangle is far larger than the shape. */
    double width = height > 2 * map->mesh->shape->area ? precise_width(map, w, edge, height)
                                                       : share[1] - share[0];
    add_moments(served, apex,
                poly_triangle_moments(sign * width * height / 2, radius[0], radius[1],
                                      fabs(width) * poly_distance(edge.from, edge.to)));
}

/* A window whose children are all uncontested cancels against their entries, and neither is added.
 */
static void add_uncontested(const poly_map *map, unsigned char *marks, poly_served *served)
{
    const poly_window *windows = map->windows.items;
    for (size_t i = 0; i < map->windows.count; i++) {
        int32_t parent = windows[i].parent;
        if (parent >= 0)
            marks[parent] |= marks[i] & CONTESTED ? HAS_CHILD | CONTESTED_CHILD : HAS_CHILD;
    }
    for (size_t i = 0; i < map->windows.count; i++) {
        const poly_window *w = &windows[i];
        if (marks[i] & CONTESTED)
            continue;
        poly_served *own = &served[map->apexes.items[w->apex].source];
        bool exit_cancels = marks[i] == HAS_CHILD;
        bool entry_cancels = w->parent < 0 || marks[w->parent] == HAS_CHILD;
        if (!exit_cancels)
            add_triangle(map, w, w->half, 1, own);
        if (!entry_cancels)
            add_triangle(map, w, windows[w->parent].half, -1, own);
    }
}

/* A corner's distance is known, and needs no check. */
static void start_sums(const summing *s, size_t sources)
{
    const poly_map *map = s->map;
    bool wanted = s->cells->finds_farthest;
    memset(s->cells->marks.items, 0, map->windows.count);
    for (size_t i = 0; i < sources; i++)
        s->served[i] = (poly_served){.farthest.distance = wanted ? 0 : INFINITY};
    for (size_t i = 0; wanted && i < map->reached.count; i++) {
        int32_t corner = map->reached.items[i];
        const poly_apex *apex = &map->apexes.items[corner];
        poly_farthest *best = &s->served[apex->source].farthest;
        if (apex->distance > best->distance)
            *best = (poly_farthest){apex->distance, poly_located_corner(map->mesh, corner)};
    }
}

static size_t source_count(const poly_map *map)
{
    return map->apexes.count - (size_t)map->mesh->shape->count;
}

static void drop_spent_beams(const poly_map *map, unsigned char *marks)
{
    const poly_window *windows = map->windows.items;
    for (size_t i = 0; i < map->windows.count; i++)
        if (windows[i].parent >= 0 && marks[windows[i].parent] & SPENT)
            marks[i] = CONTESTED | SPENT;
}

static poly_status settle_triangles(summing *s, size_t jobs, const poly_options *options)
{
    const poly_map *map = s->map;
    size_t recent = source_count(map) < RECENT_SOURCES ? source_count(map) : RECENT_SOURCES;
    for (job *j = s->cells->jobs.items; j < s->cells->jobs.items + jobs; j++) {
        j->summing = s;
        j->portions.count = 0;
        if (!POLY_RESERVE(j->latest, recent))
            return POLY_NO_MEMORY;
        memset(j->latest.items, 0, recent * sizeof *j->latest.items);
        j->area = (poly_sum){0, 0};
        j->unreached = false;
    }
    bool in_passes = !s->close && map->windows.count > CROWDED * map->triangles.count;
    poly_options quiet = poly_without_progress(options);
    for (s->stride = in_passes ? FIRST_STRIDE : 1; s->stride > 1; s->stride /= STRIDE_FACTOR) {
        POLY_TRY(poly_run_jobs(&quiet, jobs, settle_stretch, s));
        drop_spent_beams(map, s->cells->marks.items);
        s->earlier_stride = s->stride;
    }
    return poly_run_jobs(options, jobs, settle_stretch, s);
}

static poly_status sum_once(summing *s, size_t jobs, double accuracy, const poly_options *options)
{
    const poly_map *map = s->map;
    poly_served *served = s->served;
    size_t sources = source_count(map);
    start_sums(s, sources);
    POLY_TRY(settle_triangles(s, jobs, options));
    poly_sum missing = {0, 0};
    bool unreached = false;
    for (const job *j = s->cells->jobs.items; j < s->cells->jobs.items + jobs; j++) {
        poly_sum_merge(&missing, j->area);
        unreached |= j->unreached;
        for (size_t i = 0; i < j->portions.count; i++)
            poly_served_merge(&served[j->portions.items[i].source], j->portions.items[i].served);
    }
    add_uncontested(map, s->cells->marks.items, served);
    double area = poly_sum_value(missing);
    for (size_t i = 0; i < sources; i++)
        missing = poly_sum_minus(missing, served[i].area);
    bool adds_up = fabs(poly_sum_value(missing)) <= accuracy * area;
    return adds_up && !unreached ? POLY_OK : POLY_OVER_LIMIT;
}

/* In a long corridor, the rounding of a ray's angle can cost more area than is allowed. */
poly_status poly_sum_cells(poly_cells *cells, const poly_map *map, double accuracy,
                           const poly_options *options, poly_served *served)
{
    size_t jobs = (map->triangles.count + STRETCH - 1) / STRETCH;
    bool ok = POLY_RESERVE(cells->marks, map->windows.count + 1);
    while (ok && cells->jobs.count < jobs)
        ok = POLY_PUSH(cells->jobs, (job){.unreached = false});
    if (!ok)
        return POLY_NO_MEMORY;
    poly_status status =
        sum_once(&(summing){cells, map, served, .close = false}, jobs, accuracy, options);
    if (status == POLY_OVER_LIMIT)
        status = sum_once(&(summing){cells, map, served, .close = true}, jobs, accuracy, options);
    return status;
}
