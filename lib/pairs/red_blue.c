/* The red-blue count of the paper's section 3: the pairs of sites, one on each side of a diagonal
 * uv, that see each other across it. A site's window is the interval of uv that it sees.
 *
 *                         v
 *                         |
 *                       .-+ hi            p sees q if and only if their windows
 *         red     . - '   |#' - .         overlap, and the segment pq crosses
 *          p o------------+#------o q     uv within the overlap [lo, hi]
 *                 ' - .   |#. - '  blue
 *                       '-+ lo
 *                         |
 *                         u
 *
 * So a pair with overlapping windows counts as
 *
 *     [pq crosses uv at or after lo] - [pq crosses uv after hi].
 *
 * Each of lo and hi is an end of one site's window that lies in the other site's window. That end
 * and its site make a line, and each bracket asks which side of that line the other site is on.
 * halfplanes.h answers all those questions together. The paper counts the same pairs as crossings
 * of red and blue segments in the dual plane.
 *
 * Most windows reach u or v. For two that reach the same end, the bracket depends only on the
 * angles of their lines, and sorting by angle answers it.
 *
 * Take y along the diagonal, from 0 at u to 1 at v, and x as the distance from it in the same unit.
 * A site has a = y / x and b = 1 / x, and a line is y = t + s x. So the site's side of the line is
 * the sign of a - b t - s. */
#include "base/jobs.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "pairs/halfplanes.h"
#include "pairs/tally.h"

#include <string.h>

/* The error margin. Let e = POLY_CROSS_ACCURACY, which is 64 roundings.
 *
 * Each of a, b, t and s is a quotient of two values of poly_cross, with at most two more roundings,
 * so its relative error is under 2.1 e. Since 0 <= t <= 1, it follows that:
 *
 *  - two values of t that are 4.2 e apart are in their true order, and so are two values of s that
 *    are apart by that share of either. The sort key of an event at u or v has a smaller error than
 *    t, since it changes by at most 1/24 of a relative change in s;
 *  - a - b t - s is off by less than 4.2 e (|a| + b + |s|). halfplanes.c evaluates it about the
 *    centre of a cell, in at most six operations on terms no larger than that sum, which adds less
 *    than 0.2 e of it.
 *
 * So 4.4 e would do, and the rest is room to spare, at the price of a few more exact tests.
 *
 * A divisor must exceed TINY, or the item is left to the exact tests. Then a numerator that
 * underflows puts a quotient off by less than 2^-760. That is far inside the margins of t and of a
 * site, whose b is over 2^-370 in a shape at most 2^33 across. Slopes need it as a floor. */
#define ERROR (32 * POLY_CROSS_ACCURACY)
#define TINY 0x1p-300
#define UNDERFLOW 0x1p-750

enum { JOB_SIZE = 20000, AHEAD = 16 /* how far ahead to prefetch */ };

/* At one place, windows open before the sites on the diagonal, and close after them. */
typedef enum kind { OPENS, ON_DIAGONAL, CLOSES } kind;

typedef struct event {
    /* A line across the diagonal, with v on its left. */
    const poly_point *from, *to;
    double t, s; /* NaN where they are too small to be trusted */
    int64_t weight;
    int64_t count; /* its line's index; if it is outermost, the weight that it pairs with */
    int32_t point; /* for a site on the diagonal, the site */
    unsigned char side, kind;
    signed char at_end; /* -1 if it goes through the diagonal's start, and 1 through its end */
} event;

typedef struct colour {
    const poly_windows *windows;
    bool side;
    event *events; /* room for two for each window, in the crossing's array */
    double *keys;
    int32_t event_count, point_count, line_count;
    poly_dual_point *points;
    poly_dual_line *lines;
    int64_t outermost[2]; /* the weight of the windows that reach the start, and the end */
} colour;

typedef struct crossing {
    const poly_tally *tally;
    const poly_point *apex;
    poly_point u, v;
    double squared;
    colour colours[2];
    event *events;
    double *keys;
    size_t count;
    int32_t *order, slices;
} crossing;

static int compare_places(const crossing *c, const event *a, const event *b)
{
    if (a->at_end || b->at_end)
        return a->at_end - b->at_end;
    if (fabs(a->t - b->t) > ERROR)
        return a->t < b->t ? -1 : 1;
    return poly_compare_crossings(c->u, c->v, *a->from, *a->to, *b->from, *b->to);
}

/* Whether the event opens a window at u, or closes one at v. */
static bool is_outermost(const event *e)
{
    return e->at_end && e->at_end == e->kind - 1;
}

static int compare_directions(const event *a, const event *b)
{
    double first = a->side ? -a->s : a->s, second = b->side ? -b->s : b->s;
    if (fabs(first - second) > ERROR * fabs(first) + UNDERFLOW)
        return first < second ? -1 : 1;
    return -poly_cross_sign(*a->from, *a->to, *b->from, *b->to);
}

/* At one place the order is that of angle. Equal lines of one colour end up together, and ties are
 * such that a red line comes before exactly the blue lines that it pairs with. */
static int compare_events(const void *context, int32_t first, int32_t second)
{
    const crossing *c = context;
    const event *a = &c->events[first], *b = &c->events[second];
    int order = compare_places(c, a, b);
    order = order ? order : a->kind - b->kind;
    order = order ? order : compare_directions(a, b);
    return order ? order : (a->side - b->side) * (a->kind == CLOSES ? -1 : 1);
}

static signed char at_end_of(const crossing *c, poly_point site, poly_point pivot)
{
    if (poly_same(pivot, c->u) || poly_same(pivot, c->v))
        return poly_same(pivot, c->u) ? -1 : 1;
    return (signed char)(!poly_orient(site, pivot, c->v) - !poly_orient(site, pivot, c->u));
}

/* The many events at u and at v get keys outside [0, 1], which sort them by kind and by slope. */
static inline void add_event(const crossing *c, colour *own, const poly_point *site,
                             const poly_point *pivot, kind k, int32_t point)
{
    bool side = own->side;
    POLY_ASSERT((size_t)own->event_count < 2 * own->windows->count);
    event *e = &own->events[own->event_count];
    signed char at_end = at_end_of(c, *site, *pivot);
    double down = poly_cross(c->u, c->v, *pivot, *site);
    bool flipped = down != 0 ? down < 0 : poly_cross_sign(c->u, c->v, *pivot, *site) < 0;
    double per_down = fabs(down) > TINY ? 1 / down : NAN,
           slope = poly_dot(c->u, c->v, *site, *pivot) * per_down;
    double t = at_end ? at_end > 0 : poly_cross(c->u, *pivot, c->u, *site) * per_down;
    int64_t weight = c->tally->sites->weight[site - c->tally->sites->at];
    *e = (event){flipped ? pivot : site,
                 flipped ? site : pivot,
                 t,
                 side ? -slope : slope,
                 weight,
                 0,
                 point,
                 side,
                 (unsigned char)k,
                 at_end};
    own->keys[own->event_count++] =
        at_end ? 1.5 * at_end + ((double)k + slope / (fabs(slope) + 1) / 3) / 2 : t;
    own->outermost[k == CLOSES] += is_outermost(e) ? weight : 0;
}

static poly_dual_point dual_of(const crossing *c, int32_t site, double distance)
{
    const poly_sites *sites = c->tally->sites;
    poly_dual_point p = {
        .error = INFINITY, .at = &sites->at[site], .weight = (double)sites->weight[site]};
    if (distance > TINY && c->squared > TINY) {
        p.a = poly_dot(c->u, c->v, c->u, *p.at) / distance;
        p.b = c->squared / distance;
        p.error = ERROR * (fabs(p.a) + p.b);
    }
    return p;
}

/* `place` gives the index of each window's dual point. */
static void list_side(const crossing *c, colour *own, const double *distance, const int32_t *place)
{
    const poly_sites *sites = c->tally->sites;
    const poly_point *corners = sites->mesh->shape->at;
    for (size_t i = 0; i < own->windows->count; i++) {
        poly_window w = own->windows->items[i];
        const poly_point *p = &sites->at[w.site];
        if (i + AHEAD < own->windows->count) {
            __builtin_prefetch(&own->points[place[i + AHEAD]].a, 1);
            __builtin_prefetch(&own->points[place[i + AHEAD]].end, 1);
        }
        if (w.start >= 0) {
            own->points[place[i]] = dual_of(c, w.site, distance[i]);
            add_event(c, own, p, &corners[own->side ? w.end : w.start], OPENS, place[i]);
            add_event(c, own, p, &corners[own->side ? w.start : w.end], CLOSES, place[i]);
        } else if (poly_compare_points(c->u, *p) == poly_compare_points(*p, c->v)) {
            add_event(c, own, p, c->apex, ON_DIAGONAL, w.site);
        }
    }
}

/* Makes one colour's points, in order of distance, and its events. */
static poly_status prepare_side(void *context, size_t side)
{
    crossing *c = context;
    colour own = c->colours[side]; /* a copy, so that threads share no cache line */
    size_t count = own.windows->count;
    double *distance = POLY_ZEROED(double, count);
    int32_t *order = POLY_NEW(int32_t, count), *place = POLY_ZEROED(int32_t, count);
    own.points = POLY_NEW(poly_dual_point, count);
    for (size_t i = 0; distance && i < count; i++)
        distance[i] =
            fabs(poly_cross(c->u, c->v, c->u, c->tally->sites->at[own.windows->items[i].site]));
    bool ok = distance && order && place && own.points &&
              poly_sort_keyed(order, count, distance, 0, NULL, NULL);
    for (size_t i = 0; ok && i < count; i++)
        if (distance[order[i]] > 0 || own.windows->items[order[i]].start >= 0)
            place[order[i]] = own.point_count++;
    if (ok)
        list_side(c, &own, distance, place);
    c->colours[side] = own;
    POLY_FREE(distance, order, place);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static bool sort_events(crossing *c)
{
    const colour *red = &c->colours[0], *blue = &c->colours[1];
    if (red->events + red->event_count != blue->events) {
        memmove(red->events + red->event_count, blue->events,
                (size_t)blue->event_count * sizeof(event));
        memmove(red->keys + red->event_count, blue->keys,
                (size_t)blue->event_count * sizeof(double));
    }
    c->count = (size_t)red->event_count + (size_t)blue->event_count;
    double slack = ERROR;
    for (size_t i = 0; i < c->count; i++)
        slack = isnan(c->keys[i]) ? INFINITY : slack;
    c->order = POLY_NEW(int32_t, c->count);
    return c->order && poly_sort_keyed(c->order, c->count, c->keys, slack, compare_events, c);
}

static void add_line(crossing *c, size_t position)
{
    event *e = &c->events[c->order[position]];
    colour *own = &c->colours[e->side];
    if (position == 0 || compare_events(c, c->order[position - 1], c->order[position]) != 0) {
        bool untrusted = isnan(e->s);
        own->lines[own->line_count++] = (poly_dual_line){untrusted ? 0 : e->t,
                                                         untrusted ? 0 : e->s,
                                                         untrusted ? INFINITY : ERROR * fabs(e->s),
                                                         0,
                                                         0,
                                                         e->from,
                                                         e->to,
                                                         e->kind == OPENS};
    }
    e->count = own->line_count - 1;
    own->lines[e->count].weight += (double)(e->kind == OPENS ? e->weight : -e->weight);
}

/* Sweeps along the diagonal. This makes the lines, gives each point the range of lines that cross
 * its window, and counts all pairs in which one site is on the diagonal itself. */
static void sweep_diagonal(crossing *c)
{
    int64_t open[2] = {0, 0}, passed[2] = {0, 0}, turned[2][2] = {{0, 0}, {0, 0}};
    for (size_t i = 0; i < c->count; i++) {
        if (i + AHEAD + AHEAD < c->count) {
            const event *soon = &c->events[c->order[i + AHEAD]];
            __builtin_prefetch(&c->events[c->order[i + AHEAD + AHEAD]].side, 1);
            __builtin_prefetch(&c->events[c->order[i + AHEAD + AHEAD]]);
            __builtin_prefetch(
                &c->colours[soon->side].points[soon->kind == ON_DIAGONAL ? 0 : soon->point].first,
                1);
        }
        event *e = &c->events[c->order[i]];
        colour *own = &c->colours[e->side];
        if (e->kind == ON_DIAGONAL) {
            poly_tally_add(c->tally, e->point, open[!e->side]);
            passed[e->side] += e->weight;
            continue;
        }
        int64_t sign = e->kind == OPENS ? 1 : -1;
        if (passed[!e->side])
            own->points[e->point].gain -= sign * passed[!e->side];
        open[e->side] += sign * e->weight;
        if (e->kind == OPENS)
            own->points[e->point].first = c->colours[!e->side].line_count;
        else
            own->points[e->point].end = c->colours[!e->side].line_count;
        if (!is_outermost(e)) {
            add_line(c, i);
            continue;
        }
        int64_t *before = turned[e->kind == CLOSES];
        e->count = e->side ? before[0] : c->colours[1].outermost[e->kind == CLOSES] - before[1];
        before[e->side] += e->weight;
    }
}

/* Sites that are collinear with the diagonal, and see it, all see each other. */
static void count_collinear_sites(const crossing *c)
{
    for (int side = 0; side < 2; side++) {
        const poly_windows *own = c->colours[side].windows, *other = c->colours[!side].windows;
        int64_t weight = 0;
        for (size_t i = 0; i < other->count; i++)
            weight += other->items[i].start < 0 ? c->tally->sites->weight[other->items[i].site] : 0;
        for (size_t i = 0; weight && i < own->count; i++)
            if (own->items[i].start < 0)
                poly_tally_add(c->tally, own->items[i].site, weight);
    }
}

/* A job takes a slice of one colour's lines. */
static poly_status count_slice(void *context, size_t index)
{
    crossing *c = context;
    const colour *own = &c->colours[index % 2], *other = &c->colours[!(index % 2)];
    int64_t slice = (int64_t)index / 2;
    int32_t first = (int32_t)(own->line_count * slice / c->slices),
            end = (int32_t)(own->line_count * (slice + 1) / c->slices);
    return poly_count_halfplanes(other->points, other->point_count, own->lines, first, end)
               ? POLY_OK
               : POLY_NO_MEMORY;
}

static int64_t gain_of(const colour *own, const event *e)
{
    return is_outermost(e) ? e->count : (int64_t)own->lines[e->count].gain;
}

/* In the order of the events, which is nearly that of the sites. */
static poly_status gather_side(void *context, size_t side)
{
    const crossing *c = context;
    const colour *own = &c->colours[side];
    const event *events = c->events + (side ? c->colours[0].event_count : 0);
    for (int32_t i = 0; i < own->event_count; i++) {
        const event *soon = &events[i + AHEAD < own->event_count ? i + AHEAD : i];
        if (soon->kind != ON_DIAGONAL) {
            __builtin_prefetch(&own->lines[is_outermost(soon) ? 0 : soon->count].gain);
            __builtin_prefetch(&own->points[soon->point].gain);
        }
        if (events[i].kind != OPENS)
            continue;
        const poly_dual_point *p = &own->points[events[i].point];
        poly_tally_add(c->tally, (int32_t)(p->at - c->tally->sites->at),
                       p->gain + gain_of(own, &events[i]) - gain_of(own, &events[i + 1]));
    }
    return POLY_OK;
}

static bool count(crossing *c)
{
    size_t red = 2 * c->colours[0].windows->count, blue = 2 * c->colours[1].windows->count;
    c->events = c->colours[0].events = POLY_NEW(event, red + blue);
    c->keys = c->colours[0].keys = POLY_NEW(double, red + blue);
    if (!c->events || !c->keys)
        return false;
    c->colours[1].events = c->events + red;
    c->colours[1].keys = c->keys + red;
    poly_options options = poly_without_progress(c->tally->options);
    options.jobs = red + blue < JOB_SIZE ? 1 : options.jobs;
    /* One colour may have most of the work, so there are more jobs than threads. Sums of integers
     * do not depend on the slicing. */
    c->slices = poly_threads(&options) / 2 + 1;
    if (poly_run_jobs(&options, 2, prepare_side, c) != POLY_OK || !sort_events(c))
        return false;
    c->colours[0].lines = POLY_NEW(poly_dual_line, red);
    c->colours[1].lines = POLY_NEW(poly_dual_line, blue);
    if (!c->colours[0].lines || !c->colours[1].lines)
        return false;
    count_collinear_sites(c);
    sweep_diagonal(c);
    return poly_run_jobs(&options, 2 * (size_t)c->slices, count_slice, c) == POLY_OK &&
           poly_run_jobs(&options, 2, gather_side, c) == POLY_OK;
}

bool poly_count_red_blue(const poly_tally *tally, int32_t half, const poly_windows sides[2])
{
    if (!sides[0].count || !sides[1].count)
        return true;
    const poly_mesh *mesh = tally->sites->mesh;
    const poly_point *at = mesh->shape->at;
    crossing c = {.tally = tally,
                  .u = at[mesh->corner[half]],
                  .v = at[mesh->corner[poly_half_next(half)]],
                  .apex = &at[mesh->corner[poly_half_previous(half)]],
                  .colours = {{.windows = &sides[0]}, {.windows = &sides[1], .side = true}}};
    c.squared = poly_dot(c.u, c.v, c.u, c.v);
    bool ok = count(&c);
    for (int side = 0; side < 2; side++) {
        POLY_FREE(c.colours[side].points, c.colours[side].lines);
    }
    POLY_FREE(c.events, c.keys, c.order);
    return ok;
}
