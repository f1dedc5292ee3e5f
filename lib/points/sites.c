/* Point location, by one sweep over the points and all the sides of the triangles. A side is kept
 * in the status as its half-edge that runs right, whose triangle is above it. An upper edge of the
 * shape has only a half-edge that runs left.
 *
 * Where the points are few, each triangle just tests those in its own range of x. */
#include "points/sites.h"

#include "base/sort.h"
#include "base/treap.h"
#include "exact/predicates.h"
#include "points/kd_tree.h"

#include <string.h>

/* It stands for a coordinate that scaling has put out of range, and is far outside any shape. */
#define FAR_OUTSIDE 0x1p1000

enum { OUTSIDE = -1, TESTS_PER_STEP = 24 /* in the time of one step of the sweep */ };

typedef struct locator {
    const poly_mesh *mesh;
    poly_treap status;
    int32_t passed; /* how many corners the sweep has passed */
    /* By rank, a linked list of 2 * half-edge + (0 where it ends, 1 where it starts). */
    int32_t *events, *next;
    int32_t *node;
} locator;

/* The corners of a half-edge, from left to right. */
static poly_span ends(const poly_mesh *mesh, int32_t half)
{
    int32_t a = mesh->corner[half], b = mesh->corner[poly_half_next(half)];
    return mesh->shape->sweep.rank[a] < mesh->shape->sweep.rank[b] ? (poly_span){a, b}
                                                                   : (poly_span){b, a};
}

/* Each list has its endings first. */
static void list_events(locator *l)
{
    const poly_mesh *mesh = l->mesh;
    memset(l->events, -1, (size_t)mesh->shape->count * sizeof *l->events);
    for (int starts = 1; starts >= 0; starts--) {
        for (int32_t half = 0; half < 3 * mesh->count; half++) {
            poly_span side = ends(mesh, half);
            if (side.first != mesh->corner[half] && mesh->twin[half] >= 0)
                continue;
            int32_t *list = &l->events[mesh->shape->sweep.rank[starts ? side.first : side.end]];
            l->next[2 * half + starts] = *list;
            *list = 2 * half + starts;
        }
    }
}

/* The highest node whose side is not above p. A side through p is judged by `toward`. */
static int32_t find_below(const locator *l, poly_point p, const poly_point *toward, bool *on)
{
    const poly_treap_node *n = l->status.nodes.items;
    const poly_point *at = l->mesh->shape->at;
    int32_t found = 0;
    for (int32_t node = l->status.root; node;) {
        poly_span side = ends(l->mesh, n[node].item);
        int above = poly_orient(at[side.first], at[side.end],
                                toward && poly_same(p, at[side.first]) ? *toward : p);
        if ((*on = above == 0))
            return node;
        found = above > 0 ? node : found;
        node = n[node].child[above > 0];
    }
    return found;
}

static bool pass_corner(locator *l)
{
    const poly_point *at = l->mesh->shape->at;
    for (int32_t event = l->events[l->passed++]; event >= 0; event = l->next[event]) {
        int32_t half = event / 2;
        poly_span side = ends(l->mesh, half);
        bool on;
        if (event % 2 == 0)
            poly_treap_remove(&l->status, l->node[half]);
        else if (!(l->node[half] = poly_treap_insert(
                       &l->status, find_below(l, at[side.first], &at[side.end], &on), half)))
            return false;
    }
    return true;
}

/* Sets `home` to a triangle, to the number of triangles plus a corner's rank, or to OUTSIDE. Points
 * must come from left to right. */
static bool locate(locator *l, poly_point p, int32_t *home)
{
    const poly_mesh *mesh = l->mesh;
    const poly_shape *shape = mesh->shape;
    while (l->passed < shape->count) {
        int order = poly_compare_points(shape->at[shape->sweep.order[l->passed]], p);
        *home = mesh->count + l->passed;
        if (order == 0)
            return true;
        if (order > 0)
            break;
        if (!pass_corner(l))
            return false;
    }
    bool on = false;
    int32_t half = l->status.nodes.items[find_below(l, p, NULL, &on)].item;
    *home = half >= 0 && (on || ends(mesh, half).first == mesh->corner[half]) ? half / 3 : OUTSIDE;
    return true;
}

static int by_place(const void *context, int32_t a, int32_t b)
{
    const poly_point *at = context;
    return poly_compare_points(at[a], at[b]);
}

static bool locate_by_sweep(const poly_mesh *mesh, const poly_point *sorted, int32_t count,
                            int32_t *home)
{
    locator l = {.mesh = mesh,
                 .events = POLY_NEW(int32_t, mesh->shape->count),
                 .next = POLY_NEW(int32_t, 6 * mesh->count),
                 .node = POLY_ZEROED(int32_t, 3 * mesh->count)};
    bool ok = poly_treap_init(&l.status) && l.events && l.next && l.node;
    if (ok)
        list_events(&l);
    for (int32_t i = 0; ok && i < count; i++)
        ok = locate(&l, sorted[i], &home[i]);
    poly_treap_free(&l.status);
    POLY_FREE(l.events, l.next, l.node);
    return ok;
}

/* `before` has, for each corner's rank, how many points come before the corner. */
static poly_span points_across(const poly_mesh *mesh, const int32_t *before, int32_t triangle)
{
    poly_span span = {INT32_MAX, 0};
    for (int k = 0; k < 3; k++) {
        int32_t own = before[mesh->shape->sweep.rank[mesh->corner[3 * triangle + k]]];
        span = (poly_span){own < span.first ? own : span.first, own > span.end ? own : span.end};
    }
    return span;
}

/* False if it would take longer than the sweep. */
static bool locate_by_triangles(const poly_mesh *mesh, const poly_point *sorted, int32_t count,
                                int32_t *before, int32_t *home)
{
    const poly_shape *shape = mesh->shape;
    memset(home, OUTSIDE, (size_t)count * sizeof *home);
    for (int32_t rank = 0, i = 0; rank < shape->count; rank++) {
        poly_point corner = shape->at[shape->sweep.order[rank]];
        for (int order; i < count && (order = poly_compare_points(sorted[i], corner)) <= 0; i++)
            home[i] = order == 0 ? mesh->count + rank : OUTSIDE;
        before[rank] = i;
    }
    int64_t budget = TESTS_PER_STEP * (3 * (int64_t)mesh->count + count);
    for (int32_t t = 0; t < mesh->count; t++) {
        poly_span span = points_across(mesh, before, t);
        budget -= span.end - span.first;
    }
    for (int32_t t = 0; budget >= 0 && t < mesh->count; t++) {
        const int32_t *corners = mesh->corner + 3 * (size_t)t;
        poly_point a = shape->at[corners[0]], b = shape->at[corners[1]], c = shape->at[corners[2]];
        poly_box box = poly_box_with(poly_box_with((poly_box){a, a}, b), c);
        poly_span span = points_across(mesh, before, t);
        for (int32_t i = span.first; i < span.end; i++)
            if ((sorted[i].y >= box.low.y) & (sorted[i].y <= box.high.y) & (home[i] == OUTSIDE) &&
                poly_orient(a, b, sorted[i]) >= 0 && poly_orient(b, c, sorted[i]) >= 0 &&
                poly_orient(c, a, sorted[i]) >= 0)
                home[i] = t;
    }
    return budget >= 0;
}

/* Sorts the points into `order`, and finds the home of each position in that. */
static bool find_homes(const poly_mesh *mesh, const poly_point *at, int32_t count, int32_t *order,
                       int32_t *home)
{
    const poly_shape *shape = mesh->shape;
    double *key = POLY_NEW(double, count);
    poly_point *sorted = POLY_ZEROED(poly_point, count);
    int32_t *before = POLY_ZEROED(int32_t, shape->count);
    for (int32_t i = 0; key && i < count; i++)
        key[i] = fmin(fmax(at[i].x, shape->low.x), shape->high.x);
    bool ok =
        key && sorted && before && poly_sort_keyed(order, (size_t)count, key, 0, by_place, at);
    for (int32_t i = 0; ok && i < count; i++)
        sorted[i] = at[order[i]];
    ok = ok && (locate_by_triangles(mesh, sorted, count, before, home) ||
                locate_by_sweep(mesh, sorted, count, home));
    POLY_FREE(key, sorted, before);
    return ok;
}

static void group(poly_sites *sites, const poly_point *at, int32_t count, const int32_t *order,
                  const int32_t *home)
{
    const poly_mesh *mesh = sites->mesh;
    int32_t *first = sites->first, homes = mesh->count + mesh->shape->count;
    for (int32_t i = 0; i < count; i++)
        if (home[i] != OUTSIDE && (i == 0 || !poly_same(at[order[i]], at[order[i - 1]])))
            first[home[i]]++;
    for (int32_t h = 0; h <= homes; h++) {
        sites->count += first[h];
        first[h] = sites->count;
    }
    for (int32_t i = count - 1, site = -1; i >= 0; i--) {
        if (i == count - 1 || !poly_same(at[order[i]], at[order[i + 1]]))
            site = home[i] == OUTSIDE ? -1 : --first[home[i]];
        sites->of_point[order[i]] = site;
        if (site >= 0) {
            sites->at[site] = at[order[i]];
            sites->weight[site]++;
        }
    }
    for (int32_t c = 0; c < mesh->shape->count; c++) {
        const int32_t *own = &first[mesh->count + mesh->shape->sweep.rank[c]];
        sites->at_corner[c] = own[0] < own[1] ? own[0] : -1;
    }
}

/* What sites.h promises: each site lies in its triangle, or at its corner. */
static bool keep_their_promise(const poly_sites *sites)
{
    const poly_mesh *mesh = sites->mesh;
    poly_located place;
    for (int32_t t = 0; t < mesh->count; t++)
        for (int32_t s = sites->first[t]; s < sites->first[t + 1]; s++)
            if (!poly_locate_in(mesh, t, sites->at[s], &place) || place.corner >= 0)
                return false;
    for (int32_t c = 0; c < mesh->shape->count; c++)
        if (sites->at_corner[c] >= 0 &&
            !poly_same(sites->at[sites->at_corner[c]], mesh->shape->at[c]))
            return false;
    return sites->first[0] == 0;
}

bool poly_sites_init(poly_sites *sites, const poly_mesh *mesh, const poly_point *points,
                     int32_t count)
{
    const poly_shape *shape = mesh->shape;
    *sites = (poly_sites){mesh,
                          0,
                          POLY_NEW(poly_point, count),
                          POLY_ZEROED(int64_t, count),
                          POLY_ZEROED(int32_t, mesh->count + shape->count + 1),
                          POLY_NEW(int32_t, shape->count),
                          POLY_NEW(int32_t, count)};
    poly_point *at = POLY_ZEROED(poly_point, count);
    int32_t *order = POLY_NEW(int32_t, count), *home = POLY_ZEROED(int32_t, count);
    for (int32_t i = 0; at && i < count; i++) {
        at[i] = poly_to_working(shape, points[i]);
        if (isinf(at[i].x) || isinf(at[i].y))
            at[i] = (poly_point){FAR_OUTSIDE, 0};
    }
    bool ok = sites->at && sites->weight && sites->first && sites->at_corner && sites->of_point &&
              at && order && home && find_homes(mesh, at, count, order, home);
    if (ok)
        group(sites, at, count, order, home);
    POLY_ASSERT(!ok || keep_their_promise(sites));
    POLY_FREE(at, order, home);
    return ok;
}

void poly_sites_free(poly_sites *sites)
{
    POLY_FREE(sites->at, sites->weight, sites->first, sites->at_corner, sites->of_point);
}

void poly_locate_sites(const poly_sites *sites, poly_located *places)
{
    const poly_mesh *mesh = sites->mesh;
    for (int32_t t = 0; t < mesh->count; t++)
        for (int32_t s = sites->first[t]; s < sites->first[t + 1]; s++)
            places[s] = (poly_located){sites->at[s], t, -1};
    for (int32_t c = 0; c < mesh->shape->count; c++)
        if (sites->at_corner[c] >= 0)
            places[sites->at_corner[c]] = poly_located_corner(mesh, c);
}
