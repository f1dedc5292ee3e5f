/* A* in the graph of distance/paths.h. Arrivals that tie are joined as in distance/search.c, whose
 * proof holds in any order of search. The bounds never exceed the true distance, and a corner is
 * taken again if it gets a better arrival, so the search may stop once no bound is under the best
 * path. */
#include "map/trip.h"

typedef struct poly_waypoint {
    double distance, bound; /* from the start; and to the end, at least */
    double last_step;       /* to the end; infinite if a path cannot bend here to go there */
    int32_t onward, before; /* `before` is -1 at the first bend */
    uint32_t trip;          /* for which the rest is set */
    bool waits;
} waypoint;

typedef struct journey {
    poly_traveller *t;
    poly_point end;
    const poly_bearings *bearings; /* of the end, or null */
    double tie, best;
    int32_t last; /* the last bend of the best path */
    bool failed;
} journey;

void poly_traveller_free(poly_traveller *t)
{
    poly_search_free(&t->search);
    POLY_FREE(t->bends.items, t->waypoints, t->waiting.items);
}

static inline waypoint *waypoint_at(const journey *j, int32_t corner)
{
    const poly_traveller *t = j->t;
    waypoint *w = &t->waypoints[corner];
    if (w->trip == t->trip)
        return w;
    double straight = poly_distance(t->paths->mesh->shape->at[corner], j->end),
           marked = j->bearings ? poly_bound_between(t->landmarks, &t->landmarks->of_corner[corner],
                                                     j->bearings)
                                : 0;
    *w = (waypoint){INFINITY, straight > marked ? straight : marked, INFINITY, 0, -1, t->trip,
                    false};
    return w;
}

static inline void arrive(journey *j, int32_t before, poly_step step)
{
    waypoint *w = waypoint_at(j, step.corner);
    if (step.length * j->tie > w->distance || step.length + w->bound > j->best)
        return;
    if (step.length >= w->distance * j->tie)
        step.onward = poly_either_way(step.onward, w->onward, j->t->paths->fans[step.corner].count);
    if (step.length >= w->distance && step.onward == w->onward)
        return;
    if (step.length < w->distance) {
        w->distance = step.length;
        w->before = before;
    }
    if (w->distance + w->last_step < j->best) {
        j->best = w->distance + w->last_step;
        j->last = step.corner;
    }
    if ((w->waits = (w->onward = step.onward) != 0))
        j->failed |= !poly_heap_push(&j->t->waiting, w->distance + w->bound, step.corner);
}

static void search(journey *j)
{
    poly_traveller *t = j->t;
    while (t->waiting.count && t->waiting.items->key < j->best && !j->failed) {
        int32_t corner = poly_heap_pop(&t->waiting).item;
        waypoint *w = &t->waypoints[corner];
        if (!w->waits)
            continue;
        w->waits = false;
        double length = w->distance;
        const poly_step *arc = poly_first_arc(t->paths, (poly_step){0, corner, w->onward}),
                        *end = arc + abs(w->onward);
        t->work += (uint64_t)(end - arc) + 4;
        for (; arc < end; arc++)
            arrive(j, corner, (poly_step){length + arc->length, arc->corner, arc->onward});
    }
}

/* A line of sight that grazes a corner is found as a path through that corner. */
static bool sees(const poly_visibility *v, const poly_shape *shape, poly_point from,
                 poly_located to)
{
    for (size_t i = 0; to.corner >= 0 && i < v->seen.count; i++)
        if (poly_same(shape->at[v->seen.items[i].corner], to.at))
            return true;
    for (const poly_crossed *c = v->crossed.items;
         to.corner < 0 && c < v->crossed.items + v->crossed.count; c++)
        if (c->entry / 3 == to.triangle &&
            (c->right < 0 || (poly_orient(from, shape->at[c->right], to.at) >= 0 &&
                              poly_orient(from, shape->at[c->left], to.at) <= 0)))
            return true;
    return false;
}

/* Adds the first steps from each wedge at a place. Sets `seen` if it sees another place. */
static bool look(poly_traveller *t, poly_located from, poly_located to, bool *seen)
{
    const poly_mesh *mesh = t->paths->mesh;
    poly_visibility *v = &t->search.visibility;
    poly_span wedges =
        from.corner < 0 ? (poly_span){0, 1} : poly_corners_at(mesh->shape, from.corner);
    for (int32_t i = wedges.first; i < wedges.end && !*seen; i++) {
        from.corner = from.corner < 0 ? -1 : mesh->shape->sweep.order[i];
        if (!poly_visibility_from(v, mesh, from) ||
            (!(*seen = sees(v, mesh->shape, from.at, to)) &&
             !poly_paths_add_steps(t->paths, from, v, &t->search.steps)))
            return false;
    }
    return true;
}

static bool is_in_one_wedge(const poly_shape *shape, poly_located place)
{
    poly_span wedges = place.corner < 0 ? (poly_span){0, 1} : poly_corners_at(shape, place.corner);
    return wedges.end == wedges.first + 1;
}

bool poly_travel(poly_traveller *t, size_t from, size_t to, bool *found)
{
    const poly_mesh *mesh = t->paths->mesh;
    const poly_shape *shape = mesh->shape;
    poly_located start = t->places[from], end = t->places[to];
    poly_steps *steps = &t->search.steps;
    t->bends.count = t->waiting.count = steps->count = 0;
    *found = poly_same(start.at, end.at);
    if (is_in_one_wedge(shape, start) && is_in_one_wedge(shape, end) &&
        poly_part_of(shape, mesh->corner[3 * start.triangle]) !=
            poly_part_of(shape, mesh->corner[3 * end.triangle]))
        return true;
    t->search.visibility.most_crossed = INT32_MAX;
    bool ok = look(t, start, end, found);
    t->search.visibility.most_crossed = 0; /* the start has told whether they see each other */
    size_t first_steps = steps->count;
    ok = ok && look(t, end, start, found);
    if (!ok || *found)
        return ok;
    if (!t->waypoints && !(t->waypoints = POLY_ZEROED(waypoint, shape->count)))
        return false;
    t->trip++;
    journey j = {t,
                 end.at,
                 t->landmarks->count && is_in_one_wedge(shape, end) ? &t->landmarks->of_place[to]
                                                                    : NULL,
                 poly_tie_share(&(poly_part){.corners = {0, shape->count}}),
                 INFINITY,
                 -1,
                 false};
    for (size_t i = first_steps; i < steps->count; i++)
        waypoint_at(&j, steps->items[i].corner)->last_step = steps->items[i].length;
    for (size_t i = 0; i < first_steps; i++)
        arrive(&j, -1, steps->items[i]);
    search(&j);
    *found = j.last >= 0;
    for (int32_t corner = j.last; corner >= 0 && !j.failed; corner = t->waypoints[corner].before)
        j.failed = !POLY_PUSH(t->bends, corner);
    return !j.failed;
}
