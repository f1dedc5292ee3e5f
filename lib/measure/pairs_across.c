/* The red-blue count. Sites on opposite sides of a diagonal see each other just when their windows
 * overlap and the segment between them crosses the overlap. So with the overlap [lo, hi], it is
 *
 *     [the segment crosses at or after lo] - [it crosses after hi].
 *
 * Each of lo and hi is an end of one window that lies in the other. That end and its site make a
 * line, and the question is which side of it the other site is on: see halfplanes.h.
 *
 * With y along the diagonal from 0 to 1 and x the distance from it, a site has a = y / x and
 * b = 1 / x. A line crosses at y = t, with the slope s. */
#include "base/jobs.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "measure/halfplanes.h"
#include "measure/pairs.h"

/* Covers the errors of a few accurate cross products, and of the arithmetic on them. */
#define ERROR (32 * POLY_CROSS_ACCURACY)
#define TINY 0x1p-300

enum { JOB_SIZE = 20000, MOST_SLICES = 4 };

/* At one place, windows open before the sites on the diagonal, and close after them. */
typedef enum kind { OPENS, ON_DIAGONAL, CLOSES } kind;

typedef struct event {
    poly_point from, to; /* a line across the diagonal, with the diagonal's end on its left */
    double t;
    int32_t window;
    unsigned char side, kind;
    signed char at_end; /* -1 if it goes through the diagonal's start, and 1 through its end */
} event;

typedef struct colour {
    const poly_windows *windows;
    int32_t *point_of; /* by window, its place in `points`, or -1 if the site is on the line */
    POLY_ARRAY(poly_dual_point) points;
    POLY_ARRAY(int32_t) sites; /* of `points` */
    POLY_ARRAY(poly_dual_line) lines;
    int32_t at_start, before_end; /* the lines through the diagonal's ends are first and last */
} colour;

typedef struct crossing {
    const poly_tally *tally;
    poly_point u, v, apex;
    double squared;
    colour colours[2];
    POLY_ARRAY(event) events;
    int32_t *order, *line_of; /* by position in `order` */
    int32_t slices;
} crossing;

static int compare_places(const crossing *c, const event *a, const event *b)
{
    if (a->at_end || b->at_end)
        return a->at_end - b->at_end;
    if (fabs(a->t - b->t) > ERROR)
        return a->t < b->t ? -1 : 1;
    return poly_compare_crossings(c->u, c->v, a->from, a->to, b->from, b->to);
}

/* Equal lines end up next to each other. */
static int compare_events(const void *context, int32_t first, int32_t second)
{
    const crossing *c = context;
    const event *a = &c->events.items[first], *b = &c->events.items[second];
    int order = compare_places(c, a, b);
    order = order ? order : (a->kind - b->kind) * 2 + (a->side - b->side);
    return order ? order : -poly_cross_sign(a->from, a->to, b->from, b->to);
}

static signed char at_end_of(const crossing *c, poly_point site, poly_point pivot)
{
    if (poly_same(pivot, c->u) || poly_same(pivot, c->v))
        return poly_same(pivot, c->u) ? -1 : 1;
    return (signed char)(!poly_orient(site, pivot, c->v) - !poly_orient(site, pivot, c->u));
}

static bool add_event(crossing *c, int side, int32_t window, kind k, poly_point site,
                      poly_point pivot)
{
    double down = poly_cross(c->u, c->v, pivot, site);
    bool flipped = (down != 0 ? down < 0 : poly_cross_sign(c->u, c->v, pivot, site) < 0);
    event e = {flipped ? pivot : site, flipped ? site : pivot,   NAN, window, (unsigned char)side,
               (unsigned char)k,       at_end_of(c, site, pivot)};
    if (e.at_end)
        e.t = e.at_end > 0;
    else if (fabs(down) > TINY)
        e.t = poly_cross(c->u, pivot, c->u, site) / down;
    return POLY_PUSH(c->events, e);
}

static bool list_events(crossing *c, int side)
{
    const poly_sites *sites = c->tally->sites;
    const poly_point *corners = sites->mesh->shape->at;
    const poly_windows *windows = c->colours[side].windows;
    bool ok = true;
    for (int32_t i = 0; ok && (size_t)i < windows->count; i++) {
        poly_window w = windows->items[i];
        poly_point p = sites->at[w.site];
        if (w.start >= 0)
            ok = add_event(c, side, i, OPENS, p, corners[side ? w.end : w.start]) &&
                 add_event(c, side, i, CLOSES, p, corners[side ? w.start : w.end]);
        else if (poly_compare_points(c->u, p) == poly_compare_points(p, c->v))
            ok = add_event(c, side, i, ON_DIAGONAL, p, c->apex);
    }
    return ok;
}

/* The crowds at the two ends get keys of their own, outside [0, 1], in the order of their ties. */
static bool sort_events(crossing *c)
{
    size_t count = c->events.count;
    double *key = POLY_NEW(double, count), slack = ERROR;
    c->order = POLY_NEW(int32_t, count);
    for (size_t i = 0; key && i < count; i++) {
        const event *e = &c->events.items[i];
        key[i] = e->t;
        if (e->at_end) {
            double along = poly_dot(c->u, c->v, e->from, e->to),
                   down = poly_cross(c->u, c->v, e->to, e->from);
            double slant = fabs(along) + down > TINY ? along / (fabs(along) + down) : NAN;
            key[i] = (e->at_end < 0 ? -1.5 : 1.5) + (2 * e->kind + e->side + slant / 4) / 4;
        }
        if (isnan(key[i]))
            slack = INFINITY;
    }
    bool ok = key && c->order && poly_sort_keyed(c->order, count, key, slack, compare_events, c);
    free(key);
    return ok;
}

static bool make_points(crossing *c, int side)
{
    colour *own = &c->colours[side];
    const poly_sites *sites = c->tally->sites;
    size_t count = own->windows->count;
    double *distance = POLY_ZEROED(double, count);
    int32_t *order = POLY_NEW(int32_t, count);
    own->point_of = POLY_NEW(int32_t, count);
    for (size_t i = 0; distance && i < count; i++)
        distance[i] = fabs(poly_cross(c->u, c->v, c->u, sites->at[own->windows->items[i].site]));
    bool ok = distance && order && own->point_of && POLY_RESERVE(own->points, count) &&
              POLY_RESERVE(own->sites, count) &&
              poly_sort_keyed(order, count, distance, 0, NULL, NULL);
    for (size_t i = 0; ok && i < count; i++) {
        poly_window w = own->windows->items[order[i]];
        own->point_of[order[i]] = w.start < 0 ? -1 : (int32_t)own->points.count;
        if (w.start < 0)
            continue;
        poly_dual_point p = {
            .error = INFINITY, .weight = sites->weight[w.site], .at = sites->at[w.site]};
        if (distance[order[i]] > TINY && c->squared > TINY) {
            p.a = poly_dot(c->u, c->v, c->u, p.at) / distance[order[i]];
            p.b = c->squared / distance[order[i]];
            p.error = ERROR * (fabs(p.a) + p.b);
        }
        own->points.items[own->points.count++] = p;
        own->sites.items[own->sites.count++] = w.site;
    }
    free(distance);
    free(order);
    return ok;
}

static poly_dual_line line_of_event(const crossing *c, const event *e)
{
    poly_dual_line line = {
        .error = INFINITY, .from = e->from, .to = e->to, .closed = e->kind == OPENS};
    double down = poly_cross(c->u, c->v, e->to, e->from);
    if (down > TINY) {
        line.t = e->t;
        line.s = poly_dot(c->u, c->v, e->from, e->to) / (e->side ? -down : down);
        line.error = ERROR * fabs(line.s);
    }
    return line;
}

static int32_t site_of(const crossing *c, const event *e)
{
    return c->colours[e->side].windows->items[e->window].site;
}

/* Goes along the diagonal. It makes the lines, gives each point those that its window holds, and
 * settles all pairs in which a site is on the diagonal itself. */
static bool make_lines(crossing *c)
{
    c->line_of = POLY_NEW(int32_t, c->events.count);
    int64_t open[2] = {0, 0}, passed[2] = {0, 0};
    for (size_t i = 0; c->line_of && i < c->events.count; i++) {
        const event *e = &c->events.items[c->order[i]];
        colour *own = &c->colours[e->side];
        int32_t site = site_of(c, e), weight = c->tally->sites->weight[site],
                sign = e->kind == OPENS ? 1 : -1;
        if (e->kind == ON_DIAGONAL) {
            poly_tally_add(c->tally, site, open[!e->side]);
            passed[e->side] += weight;
            continue;
        }
        if (passed[!e->side])
            poly_tally_add(c->tally, site, -sign * passed[!e->side]);
        open[e->side] += (int64_t)sign * weight;
        poly_dual_point *p = &own->points.items[own->point_of[e->window]];
        *(e->kind == OPENS ? &p->first : &p->end) = (int32_t)c->colours[!e->side].lines.count;
        if ((i == 0 || compare_events(c, c->order[i - 1], c->order[i]) != 0) &&
            !POLY_PUSH(own->lines, line_of_event(c, e)))
            return false;
        c->line_of[i] = (int32_t)own->lines.count - 1;
        own->lines.items[c->line_of[i]].weight += sign * weight;
        own->at_start = e->at_end < 0 ? c->line_of[i] + 1 : own->at_start;
        own->before_end = e->at_end <= 0 ? c->line_of[i] + 1 : own->before_end;
    }
    return c->line_of != NULL;
}

/* Sites on the diagonal's line that see it all see each other. */
static void count_level_sites(const crossing *c)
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

/* A job takes a slice of one colour's lines. The first and the last are those through the ends. */
static poly_status count_slice(void *context, size_t index)
{
    crossing *c = context;
    const colour *own = &c->colours[index % 2], *other = &c->colours[!(index % 2)];
    int64_t slice = (int64_t)index / 2, between = own->before_end - own->at_start;
    int32_t first = slice < c->slices    ? own->at_start + (int32_t)(between * slice / c->slices)
                    : slice == c->slices ? 0
                                         : own->before_end;
    int32_t end = slice < c->slices ? own->at_start + (int32_t)(between * (slice + 1) / c->slices)
                  : slice == c->slices ? own->at_start
                                       : (int32_t)own->lines.count;
    if (first == end)
        return POLY_OK;
    double *gains = POLY_ZEROED(double, other->points.count);
    bool ok = gains && poly_count_halfplanes(other->points.items, (int32_t)other->points.count,
                                             own->lines.items, first, end, gains);
    for (size_t i = 0; ok && i < other->points.count; i++)
        if (gains[i] != 0)
            poly_tally_add(c->tally, other->sites.items[i], (int64_t)gains[i]);
    free(gains);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static bool count(crossing *c)
{
    count_level_sites(c);
    if (!list_events(c, 0) || !list_events(c, 1) || !sort_events(c) || !make_points(c, 0) ||
        !make_points(c, 1) || !make_lines(c))
        return false;
    poly_options options = poly_quietly(c->tally->options);
    if (c->events.count < JOB_SIZE)
        options.jobs = 1;
    c->slices = c->events.count < JOB_SIZE ? 1 : MOST_SLICES;
    if (poly_run_jobs(&options, 2 * (size_t)(c->slices + 2), count_slice, c) != POLY_OK)
        return false;
    for (size_t i = 0; i < c->events.count; i++) {
        const event *e = &c->events.items[c->order[i]];
        if (e->kind != ON_DIAGONAL)
            poly_tally_add(c->tally, site_of(c, e),
                           (int64_t)c->colours[e->side].lines.items[c->line_of[i]].gain *
                               (e->kind == OPENS ? 1 : -1));
    }
    return true;
}

bool poly_count_across(const poly_tally *tally, int32_t half, const poly_windows sides[2])
{
    if (!sides[0].count || !sides[1].count)
        return true;
    const poly_mesh *mesh = tally->sites->mesh;
    const poly_point *at = mesh->shape->at;
    crossing c = {.tally = tally,
                  .u = at[mesh->corner[half]],
                  .v = at[mesh->corner[poly_half_next(half)]],
                  .apex = at[mesh->corner[poly_half_previous(half)]],
                  .colours = {{.windows = &sides[0]}, {.windows = &sides[1]}}};
    c.squared = poly_dot(c.u, c.v, c.u, c.v);
    bool ok = count(&c);
    for (int side = 0; side < 2; side++) {
        free(c.colours[side].point_of);
        free(c.colours[side].points.items);
        free(c.colours[side].sites.items);
        free(c.colours[side].lines.items);
    }
    free(c.events.items);
    free(c.order);
    free(c.line_of);
    return ok;
}
