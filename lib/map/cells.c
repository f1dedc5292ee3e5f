/* In most triangles no two pieces overlap. A piece is then the difference of two triangles with
 * their tips at its apex, and along a beam those cancel, so that only its last window counts. The
 * pieces that do overlap go to contest.c.
 *
 * A piece's four corners are on the sides of its triangle, so overlaps are found from their places
 * round the triangle, which run from 0 to 3. An overlap of a few roundings is let be. */
#include "map/cells.h"

#include "base/error.h"
#include "base/jobs.h"

#include <string.h>

#define BLUR 0x1p-46 /* of a side: twice the error of poly_crossing */

enum { STRETCH = 1024 };
enum { CONTESTED = 1, HAS_CHILD = 2, CONTESTED_CHILD = 4 };
enum { RIGHT_IN, RIGHT_OUT, LEFT_OUT, LEFT_IN }; /* counterclockwise */

typedef struct placed {
    poly_piece piece;
    int32_t window;
    bool inner;     /* its apex is no corner, and is in the triangle */
    double ends[4]; /* round the triangle */
    double gaps[2]; /* the lengths round the triangle that are right and left of it */
    double share;   /* of the triangle's area */
} placed;

typedef struct portion {
    int32_t source;
    poly_served served;
} portion;

typedef struct poly_cell_job {
    poly_contest contest;
    POLY_ARRAY(placed) pieces;
    POLY_ARRAY(poly_rival) rivals;
    POLY_ARRAY(portion) portions;
    poly_sum area;  /* of its triangles */
    bool unreached; /* one of their neighbours has no beam */
} job;

typedef struct summing {
    poly_cells *cells;
    const poly_map *map;
    double tie;
} summing;

void poly_cells_free(poly_cells *cells)
{
    for (size_t i = 0; i < cells->jobs.count; i++) {
        job *j = &cells->jobs.items[i];
        poly_contest_free(&j->contest);
        POLY_FREE(j->pieces.items, j->rivals.items, j->portions.items);
    }
    POLY_FREE(cells->marks.items, cells->jobs.items);
}

static poly_way way_along(const poly_mesh *mesh, int32_t half)
{
    return (poly_way){mesh->shape->at[mesh->corner[half]],
                      mesh->shape->at[mesh->corner[poly_half_next(half)]]};
}

/* False if the final distances show that the beam was beaten before it entered. */
static bool place(const poly_map *map, int32_t window, placed *p)
{
    const poly_window *w = &map->windows.items[window];
    const poly_apex *apex = &map->apexes.items[w->apex];
    int32_t before = w->parent < 0 ? -1 : map->windows.items[w->parent].half,
            entry = before < 0 ? poly_half_previous(w->half) : map->mesh->twin[before];
    double in[2] = {0, 0}, out[2];
    for (int k = 0; before >= 0 && k < 2; k++)
        in[k] = 1 - poly_crossing(map, w->apex, w->side[k], before);
    if (before >= 0 && poly_is_beaten(map, apex, before, 1 - in[0], 1 - in[1]))
        return false;
    for (int k = 0; k < 2; k++)
        out[k] = poly_crossing(map, w->apex, w->side[k], w->half);
    bool adjacent = w->half == poly_half_next(entry);
    int start = entry % 3, end = w->half % 3;
    p->window = window;
    p->inner = before < 0 && w->apex >= map->mesh->shape->count;
    p->ends[RIGHT_IN] = start + in[0], p->ends[RIGHT_OUT] = end + out[0],
    p->ends[LEFT_OUT] = end + out[1], p->ends[LEFT_IN] = start + in[1];
    p->gaps[0] = 1 - in[0] + !adjacent + out[0];
    p->gaps[1] = 1 - out[1] + adjacent + in[1];
    p->share = adjacent ? (1 - in[1]) * out[1] - (1 - in[0]) * out[0]
                        : in[0] * (1 - out[0]) - in[1] * (1 - out[1]);
    return true;
}

static void describe(const poly_map *map, placed *p)
{
    const poly_window *w = &map->windows.items[p->window];
    p->piece = (poly_piece){
        &map->apexes.items[w->apex],
        {poly_way_of(map, w->apex, w->side[0]), poly_way_of(map, w->apex, w->side[1])},
        way_along(map->mesh, w->parent < 0 ? w->half : map->windows.items[w->parent].half),
        way_along(map->mesh, w->half),
        w->parent >= 0};
}

/* Whether all of a piece is on the arc of the triangle's boundary that has this start and length.
 */
static inline bool lies_on(const placed *p, double start, double length)
{
    bool all = true;
    for (int k = 0; k < 4; k++) {
        double along = p->ends[k] - start + BLUR;
        along += along < 0 ? 3 : along >= 3 ? -3 : 0;
        all &= along <= length + 2 * BLUR;
    }
    return all;
}

static bool list_rivals(job *j, const placed *own)
{
    j->rivals.count = 0;
    if (!POLY_RESERVE(j->rivals, j->pieces.count))
        return false;
    for (const placed *p = j->pieces.items; p < j->pieces.items + j->pieces.count; p++) {
        bool inner = own->inner || p->inner;
        if (poly_same(p->piece.apex->at, own->piece.apex->at) ||
            (!inner && (lies_on(p, own->ends[RIGHT_IN], own->gaps[0]) ||
                        lies_on(p, own->ends[LEFT_OUT], own->gaps[1]))))
            continue;
        j->rivals.items[j->rivals.count++] =
            (poly_rival){&p->piece,
                         {inner || !lies_on(own, p->ends[RIGHT_OUT], 3 - p->gaps[0]),
                          inner || !lies_on(own, p->ends[LEFT_IN], 3 - p->gaps[1])},
                         0};
    }
    return true;
}

static poly_served *portion_for(job *j, int32_t source)
{
    if ((!j->portions.count || j->portions.items[j->portions.count - 1].source != source) &&
        !POLY_PUSH(j->portions, (portion){.source = source}))
        return NULL;
    return &j->portions.items[j->portions.count - 1].served;
}

static void add_moments(poly_served *served, const poly_apex *apex, poly_moments m)
{
    poly_sum_add(&served->area, m.area);
    poly_sum_add(&served->distance, apex->distance * m.area + m.radius);
}

/* Rounding can leave a beam a ray of no width between two rivals, far beyond the end of its cell.
 * So a place is believed only if no rival that passes by it is nearer. `to` is from the apex. */
static bool is_own(const poly_map *map, const poly_window *own, poly_point to, double distance)
{
    poly_point eye = map->apexes.items[own->apex].at;
    for (int32_t i = map->first_window[own->half / 3]; i >= 0; i = map->windows.items[i].next) {
        const poly_window *w = &map->windows.items[i];
        const poly_apex *other = &map->apexes.items[w->apex];
        poly_point v = {eye.x - other->at.x + to.x, eye.y - other->at.y + to.y};
        double rival = other->distance + sqrt(v.x * v.x + v.y * v.y), outside = 0;
        if (rival >= distance * (1 - 0x1p-43))
            continue;
        for (int k = 0; k < 2; k++) {
            poly_way s = poly_way_of(map, w->apex, w->side[k]);
            outside = fmax(outside, (k ? 1 : -1) *
                                        ((s.to.x - s.from.x) * v.y - (s.to.y - s.from.y) * v.x) /
                                        poly_distance(s.from, s.to));
        }
        if (outside <= 0x1p-40 * distance && rival + 2 * outside < distance * (1 - 0x1p-43))
            return false;
    }
    return true;
}

/* Rounding is not to put a place behind a wall that runs along an axis. */
static poly_point within_box(const poly_mesh *mesh, int32_t triangle, poly_point p)
{
    const poly_point *at = mesh->shape->at, a = at[mesh->corner[3 * triangle]],
                     b = at[mesh->corner[3 * triangle + 1]], c = at[mesh->corner[3 * triangle + 2]];
    return (poly_point){fmin(fmax(p.x, fmin(a.x, fmin(b.x, c.x))), fmax(a.x, fmax(b.x, c.x))),
                        fmin(fmax(p.y, fmin(a.y, fmin(b.y, c.y))), fmax(a.y, fmax(b.y, c.y)))};
}

static bool contest_piece(const summing *s, job *j, const placed *own)
{
    const poly_apex *apex = own->piece.apex;
    poly_served *served = portion_for(j, apex->source);
    poly_moments owned;
    if (!served ||
        !poly_hold_contest(&j->contest, &own->piece, j->rivals.items, j->rivals.count, &owned))
        return false;
    s->cells->marks.items[own->window] = CONTESTED;
    add_moments(served, apex, owned);
    for (size_t i = 0; i < j->contest.ends.count; i++) {
        poly_point to = j->contest.ends.items[i];
        double distance = apex->distance + sqrt(to.x * to.x + to.y * to.y);
        if (distance > served->farthest &&
            is_own(s->map, &s->map->windows.items[own->window], to, distance)) {
            served->farthest = distance;
            served->place = within_box(s->map->mesh, s->map->windows.items[own->window].half / 3,
                                       (poly_point){apex->at.x + to.x, apex->at.y + to.y});
        }
    }
    return true;
}

static bool settle(const summing *s, job *j, int32_t triangle)
{
    const poly_map *map = s->map;
    const poly_window *windows = map->windows.items;
    int32_t first = map->first_window[triangle], other = first;
    while (other >= 0 && windows[other].apex == windows[first].apex)
        other = windows[other].next;
    if (other < 0)
        return true;
    double shares = 0;
    j->pieces.count = 0;
    for (int32_t w = first; w >= 0; w = windows[w].next) {
        if (!POLY_RESERVE(j->pieces, 1))
            return false;
        placed *p = &j->pieces.items[j->pieces.count];
        bool alive = place(map, w, p);
        s->cells->marks.items[w] = alive ? 0 : CONTESTED;
        shares += !alive ? 0 : p->inner ? 2 : p->share;
        j->pieces.count += alive;
    }
    if (shares <= 1 + BLUR)
        return true;
    for (size_t i = 0; i < j->pieces.count; i++)
        describe(map, &j->pieces.items[i]);
    for (size_t i = 0; i < j->pieces.count; i++)
        if (!list_rivals(j, &j->pieces.items[i]) ||
            (j->rivals.count && !contest_piece(s, j, &j->pieces.items[i])))
            return false;
    return true;
}

static poly_status settle_stretch(void *context, size_t index)
{
    const summing *s = context;
    const poly_map *map = s->map;
    job *j = &s->cells->jobs.items[index];
    j->contest.tie = s->tie;
    j->contest.lists_ends = s->cells->finds_farthest;
    j->portions.count = 0;
    j->area = (poly_sum){0, 0};
    j->unreached = false;
    for (size_t i = index * STRETCH; i < (index + 1) * STRETCH && i < map->triangles.count; i++) {
        int32_t triangle = map->triangles.items[i];
        poly_sum_add(&j->area, poly_triangle_area(map->mesh, triangle));
        for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
            j->unreached |=
                map->mesh->twin[half] >= 0 && map->first_window[map->mesh->twin[half] / 3] < 0;
        if (map->overlaps && !settle(s, j, triangle))
            return POLY_NO_MEMORY;
    }
    return POLY_OK;
}

/* Adds the triangle from a beam's apex to where the beam crosses a half-edge, or takes it away. */
static void add_triangle(const poly_map *map, const poly_window *w, int32_t half, double sign,
                         poly_served *served)
{
    const poly_apex *apex = &map->apexes.items[w->apex];
    poly_way edge = way_along(map->mesh, half);
    double share[2], radius[2];
    for (int k = 0; k < 2; k++) {
        double t = share[k] = poly_crossing(map, w->apex, w->side[k], half);
        poly_point end = t > 0.5 ? edge.to : edge.from,
                   step = {(t - (t > 0.5)) * (edge.to.x - edge.from.x),
                           (t - (t > 0.5)) * (edge.to.y - edge.from.y)},
                   to = {end.x - apex->at.x + step.x, end.y - apex->at.y + step.y};
        radius[k] = sqrt(to.x * to.x + to.y * to.y);
        if (sign > 0 && apex->distance + radius[k] > served->farthest &&
            is_own(map, w, to, apex->distance + radius[k])) {
            served->farthest = apex->distance + radius[k];
            served->place = (poly_point){end.x + step.x, end.y + step.y};
        }
    }
    double width = share[1] - share[0];
    add_moments(served, apex,
                poly_triangle_moments(
                    sign * width * poly_cross(apex->at, edge.from, edge.from, edge.to) / 2,
                    radius[0], radius[1], fabs(width) * poly_distance(edge.from, edge.to)));
}

static void add_uncontested(const poly_map *map, unsigned char *marks, poly_served *served)
{
    const poly_window *windows = map->windows.items;
    for (size_t i = 0; i < map->windows.count; i++)
        if (windows[i].parent >= 0)
            marks[windows[i].parent] |=
                marks[i] & CONTESTED ? HAS_CHILD | CONTESTED_CHILD : HAS_CHILD;
    for (size_t i = 0; i < map->windows.count; i++) {
        const poly_window *w = &windows[i];
        if (marks[i] & CONTESTED)
            continue;
        if (marks[i] != HAS_CHILD)
            add_triangle(map, w, w->half, 1, &served[map->apexes.items[w->apex].source]);
        if (w->parent >= 0 && marks[w->parent] != HAS_CHILD)
            add_triangle(map, w, windows[w->parent].half, -1,
                         &served[map->apexes.items[w->apex].source]);
    }
}

static poly_status sum_once(summing *s, size_t jobs, double accuracy, const poly_options *options,
                            poly_served *served)
{
    const poly_map *map = s->map;
    size_t sources = map->apexes.count - (size_t)map->mesh->shape->count;
    memset(s->cells->marks.items, 0, map->windows.count);
    for (size_t i = 0; i < sources; i++)
        served[i] = (poly_served){.farthest = s->cells->finds_farthest ? 0 : INFINITY};
    POLY_TRY(poly_run_jobs(options, jobs, settle_stretch, s));
    poly_sum missing = {0, 0};
    bool unreached = false;
    for (const job *j = s->cells->jobs.items; j < s->cells->jobs.items + jobs; j++) {
        poly_sum_merge(&missing, j->area);
        unreached |= j->unreached;
        for (size_t i = 0; i < j->portions.count; i++) {
            poly_served own = j->portions.items[i].served,
                        *to = &served[j->portions.items[i].source];
            poly_sum_merge(&to->area, own.area);
            poly_sum_merge(&to->distance, own.distance);
            to->place = own.farthest > to->farthest ? own.place : to->place;
            to->farthest = fmax(to->farthest, own.farthest);
        }
    }
    add_uncontested(map, s->cells->marks.items, served);
    double area = poly_sum_value(missing);
    for (size_t i = 0; i < sources; i++)
        missing = poly_sum_minus(missing, served[i].area);
    return !unreached && fabs(poly_sum_value(missing)) <= accuracy * area ? POLY_OK
                                                                          : POLY_OVER_LIMIT;
}

/* Three apexes in a line may be tied in two pairs and not in the third. Another width of ties then
 * helps. */
poly_status poly_sum_cells(poly_cells *cells, const poly_map *map, double accuracy,
                           const poly_options *options, poly_served *served)
{
    static const double ties[] = {POLY_MAP_TIE / 4, 0, POLY_MAP_TIE * 8, POLY_MAP_TIE / 32,
                                  POLY_MAP_TIE * 64};
    size_t jobs = (map->triangles.count + STRETCH - 1) / STRETCH;
    bool ok = POLY_RESERVE(cells->marks, map->windows.count + 1);
    while (ok && cells->jobs.count < jobs)
        ok = POLY_PUSH(cells->jobs, (job){.unreached = false});
    poly_status status = ok ? POLY_OVER_LIMIT : POLY_NO_MEMORY;
    for (size_t i = 0; status == POLY_OVER_LIMIT && i < sizeof ties / sizeof *ties; i++)
        status = sum_once(&(summing){cells, map, ties[i]}, jobs, accuracy, options, served);
    return status;
}
