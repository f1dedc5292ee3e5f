/* A* in the graph of distance/paths.h. Arrivals that tie are joined as in distance/search.c, whose
 * proof holds in any order of search. The bounds never exceed the true distance, and a corner is
 * taken again if it gets a better arrival, so the search may stop once no bound is under the best
 * path. */
#include "route/trip.h"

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
    const poly_landmark_distances *marks_of_end; /* or null */
    double tie;   /* two lengths are tied if their ratio is between this and 1 */
    double best;  /* the length of the best path so far */
    int32_t last; /* the last bend of the best path */
    bool failed;
} journey;

void poly_traveller_free(poly_traveller *t)
{
    poly_search_free(&t->search);
    POLY_FREE(t->bends.items, t->waypoints, t->waiting.items);
}

/* A waypoint is cleared when a trip first comes to it, so a short trip touches only a few. */
static inline waypoint *waypoint_at(const journey *j, int32_t corner)
{
    const poly_traveller *t = j->t;
    waypoint *w = &t->waypoints[corner];
    if (w->trip == t->trip)
        return w;
    double bound = poly_distance(t->paths->mesh->shape->at[corner], j->end);
    if (j->marks_of_end) {
        const poly_landmark_distances *own = &t->landmarks->of_corner[corner];
        bound = poly_greater(bound, poly_bound_between(t->landmarks, own, j->marks_of_end));
    }
    *w = (waypoint){INFINITY, bound, INFINITY, 0, -1, t->trip, false};
    return w;
}

/* Takes a path that comes to a corner from the corner `before`. */
static inline void arrive(journey *j, int32_t before, poly_step step)
{
    waypoint *w = waypoint_at(j, step.corner);
    bool is_clearly_longer = step.length * j->tie > w->distance;
    if (is_clearly_longer || step.length + w->bound > j->best)
        return;
    bool is_tied = step.length >= w->distance * j->tie;
    if (is_tied)
        step.onward = poly_either_way(step.onward, w->onward, j->t->paths->fans[step.corner].count);
    if (step.length < w->distance) {
        w->distance = step.length;
        w->before = before;
    } else if (step.onward == w->onward) {
        return;
    }
    if (w->distance + w->last_step < j->best) {
        j->best = w->distance + w->last_step;
        j->last = step.corner;
    }
    w->onward = step.onward;
    w->waits = step.onward != 0;
    if (w->waits && !poly_heap_push(&j->t->waiting, w->distance + w->bound, step.corner))
        j->failed = true;
}

static void search(journey *j)
{
    enum { ARCS_IN_A_POP = 4 }; /* that take as long as a corner's turn on the heap */
    poly_traveller *t = j->t;
    while (t->waiting.count && t->waiting.items->key < j->best && !j->failed) {
        int32_t corner = poly_heap_pop(&t->waiting).item;
        waypoint *w = &t->waypoints[corner];
        if (!w->waits)
            continue;
        w->waits = false;
        double length = w->distance;
        const poly_step *arc = poly_first_arc(t->paths, (poly_step){0, corner, w->onward});
        const poly_step *end = arc + abs(w->onward);
        t->work += (uint64_t)(end - arc) + ARCS_IN_A_POP;
        for (; arc < end; arc++)
            arrive(j, corner, (poly_step){length + arc->length, arc->corner, arc->onward});
    }
}

/* Whether a visibility polygon holds a place. A line of sight that grazes a corner may be missed
 * here, and is then found as a path through that corner. */
static bool sees(const poly_visibility *v, const poly_shape *shape, poly_point from,
                 poly_located to)
{
    if (to.corner >= 0) {
        for (size_t i = 0; i < v->seen.count; i++)
            if (poly_same(shape->at[v->seen.items[i].corner], to.at))
                return true;
        return false;
    }
    for (size_t i = 0; i < v->crossed.count; i++) {
        poly_crossed crossed = v->crossed.items[i];
        if (crossed.entry / 3 == to.triangle && poly_crossed_covers(shape, crossed, from, to.at))
            return true;
    }
    return false;
}

/* Adds the first steps from each wedge at a place. Sets `seen` if it sees another place. */
static bool look(poly_traveller *t, poly_located from, poly_located to, bool *seen)
{
    const poly_mesh *mesh = t->paths->mesh;
    poly_visibility *v = &t->search.visibility;
    bool at_corner = from.corner >= 0;
    poly_span wedges = at_corner ? poly_corners_at(mesh->shape, from.corner) : (poly_span){0, 1};
    for (int32_t i = wedges.first; i < wedges.end && !*seen; i++) {
        if (at_corner)
            from.corner = mesh->shape->sweep.order[i];
        if (!poly_visibility_from(v, mesh, from))
            return false;
        *seen = sees(v, mesh->shape, from.at, to);
        if (!*seen && !poly_paths_add_steps(t->paths, from, v, &t->search.steps))
            return false;
    }
    return true;
}

static bool is_in_one_wedge(const poly_shape *shape, poly_located place)
{
    if (place.corner < 0)
        return true;
    poly_span wedges = poly_corners_at(shape, place.corner);
    return wedges.end == wedges.first + 1;
}

/* A place where parts touch is in several of them. */
static bool are_in_different_parts(const poly_mesh *mesh, poly_located a, poly_located b)
{
    const poly_shape *shape = mesh->shape;
    if (!is_in_one_wedge(shape, a) || !is_in_one_wedge(shape, b))
        return false;
    return poly_part_of(shape, mesh->corner[3 * a.triangle]) !=
           poly_part_of(shape, mesh->corner[3 * b.triangle]);
}

/* The traveller's steps are first those from the start, and then those from the end. */
static bool find_bends(poly_traveller *t, size_t to, size_t from_start, bool *found)
{
    const poly_shape *shape = t->paths->mesh->shape;
    const poly_steps *steps = &t->search.steps;
    if (!t->waypoints)
        t->waypoints = POLY_ZEROED(waypoint, shape->count);
    if (!t->waypoints)
        return false;
    t->trip++;
    poly_part all = {.corners = {0, shape->count}};
    journey j = {t, t->places[to].at, .tie = poly_tie_share(&all), .best = INFINITY, .last = -1};
    if (t->landmarks->count && is_in_one_wedge(shape, t->places[to]))
        j.marks_of_end = &t->landmarks->of_place[to];

    for (size_t i = from_start; i < steps->count; i++)
        waypoint_at(&j, steps->items[i].corner)->last_step = steps->items[i].length;
    for (size_t i = 0; i < from_start; i++)
        arrive(&j, -1, steps->items[i]);
    search(&j);
    *found = j.last >= 0;
    for (int32_t corner = j.last; corner >= 0 && !j.failed; corner = t->waypoints[corner].before)
        j.failed = !POLY_PUSH(t->bends, corner);
    return !j.failed;
}

bool poly_travel(poly_traveller *t, size_t from, size_t to, bool *found)
{
    poly_located start = t->places[from], end = t->places[to];
    t->bends.count = t->waiting.count = t->search.steps.count = 0;
    *found = poly_same(start.at, end.at);
    if (are_in_different_parts(t->paths->mesh, start, end))
        return true;

    t->search.visibility.most_crossed = INT32_MAX;
    if (!look(t, start, end, found))
        return false;
    size_t from_start = t->search.steps.count;
    t->search.visibility.most_crossed = 0; /* the start has told whether they see each other */
    if (!look(t, end, start, found))
        return false;
    return *found || find_bends(t, to, from_start, found);
}
