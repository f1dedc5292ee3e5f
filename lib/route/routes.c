/* Many trips, in rounds of parallel jobs. Between rounds, landmarks are added while they seem to
 * cost less than they will save. Neither depends on the number of threads. */
#include "base/error.h"
#include "base/jobs.h"
#include "points/grid.h"
#include "points/setting.h"
#include "route/trip.h"

/* The first rounds give each job only a few trips, so that landmarks come early if they pay. */
enum { JOBS = 16, SHORT_ROUNDS = 5, FIRST_STRETCH = 2, MOST_STRETCH = 64 };

/* What a landmark costs, in arcs of a search. These were found by trial. */
enum { ARCS_IN_A_WINDOW = 6, ARCS_IN_A_LOOK_UP = 4, LIKELY_WINDOWS_IN_A_TRIANGLE = 5 };

typedef struct job {
    poly_traveller traveller;
    poly_point_list corners;
    poly_route routes[MOST_STRETCH];
    size_t count;
} job;

typedef struct routing {
    const poly_trip *trips;
    size_t done, count, stretch;
    poly_sites sites;
    poly_located *places; /* by site */
    poly_paths paths;
    poly_landmarks landmarks;
    job jobs[JOBS];
} routing;

/* Leaves out a corner at which the path goes straight on, or stands still. */
static bool add_corner(poly_point_list *list, size_t first, poly_point next)
{
    if (list->count >= first + 2) {
        const poly_point *last = &list->items[list->count - 1];
        if (poly_orient(last[-1], last[0], next) == 0)
            list->count--;
    }
    return POLY_PUSH(*list, next);
}

/* Adds the route's corners to the job's list, and sets its length. Without a path it does nothing.
 */
static bool find_route(const routing *r, job *j, poly_route *route)
{
    const poly_shape *shape = r->sites.mesh->shape;
    poly_trip trip = r->trips[route->trip];
    size_t from = (size_t)r->sites.of_point[trip.from];
    size_t to = (size_t)r->sites.of_point[trip.to];
    poly_traveller *t = &j->traveller;
    bool found;
    if (!poly_travel(t, from, to, &found))
        return false;
    if (!found)
        return true;

    poly_point_list *list = &j->corners;
    size_t first = list->count;
    bool ok = add_corner(list, first, r->places[from].at);
    for (size_t i = t->bends.count; ok && i > 0; i--)
        ok = add_corner(list, first, shape->at[t->bends.items[i - 1]]);
    if (!ok || !add_corner(list, first, r->places[to].at))
        return false;

    poly_sum length = {0, 0};
    for (size_t i = first + 1; i < list->count; i++)
        poly_sum_add(&length, poly_distance(list->items[i - 1], list->items[i]));
    for (poly_point *p = list->items + first; p < list->items + list->count; p++)
        *p = (poly_point){ldexp(p->x, -shape->scale), ldexp(p->y, -shape->scale)};
    route->length = ldexp(poly_sum_value(length), -shape->scale);
    route->count = list->count - first;
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    routing *r = context;
    job *j = &r->jobs[index];
    POLY_ASSERT(r->stretch <= MOST_STRETCH);
    j->corners.count = j->count = j->traveller.work = 0;
    for (size_t i = r->done + index * r->stretch; j->count < r->stretch && i < r->count; i++) {
        poly_route *route = &j->routes[j->count++];
        *route = (poly_route){i, INFINITY, NULL, 0};
        if (!find_route(r, j, route))
            return POLY_NO_MEMORY;
        if (route->count && isinf(route->length))
            return POLY_OVER_LIMIT;
    }
    return POLY_OK;
}

static double landmark_cost(const routing *r)
{
    double windows = r->landmarks.count
                         ? (double)r->landmarks.map.windows.count
                         : (double)LIKELY_WINDOWS_IN_A_TRIANGLE * r->sites.mesh->count;
    return ARCS_IN_A_WINDOW * windows + (double)ARCS_IN_A_LOOK_UP * r->sites.count;
}

/* With k landmarks, one more is taken to save a share 1 / (k + 2) of the work. At most half as many
 * are added as there are, and two more, since the work must then be measured again. */
static bool add_landmarks(routing *r, double work_ahead)
{
    poly_landmarks *marks = &r->landmarks;
    int most = marks->count + marks->count / 2 + 2;
    while (marks->count < most && marks->count < POLY_LANDMARKS) {
        double saved = work_ahead / (marks->count + 2);
        if (saved < landmark_cost(r))
            break;
        work_ahead -= saved;
        if (!poly_add_landmark(marks, r->sites.mesh, r->paths.closed, r->places,
                               (size_t)r->sites.count))
            return false;
    }
    return true;
}

/* The list of corners may move while a job runs, so the routes point into it only now. */
static bool pass_routes_on(job *j, poly_route_fn *receive, void *context)
{
    const poly_point *corners = j->corners.items;
    for (poly_route *route = j->routes; route < j->routes + j->count; route++) {
        route->corners = corners;
        if (!receive(context, route))
            return false;
        if (route->count)
            corners += route->count;
    }
    return true;
}

static poly_status run_rounds(routing *r, const poly_options *options, poly_route_fn *receive,
                              void *context)
{
    poly_options quiet = poly_without_progress(options);
    for (int round = 0; r->done < r->count; round++) {
        r->stretch = round < SHORT_ROUNDS ? FIRST_STRETCH : MOST_STRETCH;
        POLY_TRY(poly_run_jobs(&quiet, JOBS, run_job, r));
        double work = 0, trips = 0;
        for (job *j = r->jobs; j < r->jobs + JOBS; j++) {
            if (!pass_routes_on(j, receive, context))
                return POLY_STOPPED;
            r->done += j->count;
            trips += (double)j->count;
            work += (double)j->traveller.work;
        }
        poly_report_progress(options, (double)r->done / (double)r->count);
        if (!add_landmarks(r, work / trips * (double)(r->count - r->done)))
            return POLY_NO_MEMORY;
    }
    return POLY_OK;
}

static poly_status route_all(routing *r, const poly_options *options, poly_route_fn *receive,
                             void *context, poly_error *error)
{
    poly_path_rules rules = {.everywhere = true};
    r->places = POLY_NEW(poly_located, r->sites.count);
    if (!r->places || !poly_paths_init(&r->paths, r->sites.mesh, rules, options))
        return poly_no_memory(error);
    poly_locate_sites(&r->sites, r->places);
    for (job *j = r->jobs; j < r->jobs + JOBS; j++)
        j->traveller = (poly_traveller){&r->paths, &r->landmarks, r->places, .trip = 0};
    poly_status status = run_rounds(r, options, receive, context);
    if (status == POLY_OVER_LIMIT)
        return poly_fail(error, status, "a distance is past the limit of a double");
    return poly_explain(status, error);
}

poly_status poly_routes_each(const poly_mesh *mesh, const poly_point *points, size_t count,
                             const poly_trip *trips, size_t trip_count, const poly_options *options,
                             poly_route_fn *receive, void *context, poly_error *error)
{
    for (size_t i = 0; i < trip_count; i++)
        if (trips[i].from >= count || trips[i].to >= count)
            return poly_fail(error, POLY_BAD_INPUT,
                             "trip %zu has an end that is not among the points", i);
    routing *r = POLY_ZEROED(routing, 1);
    if (!r)
        return poly_no_memory(error);
    r->trips = trips;
    r->count = trip_count;
    poly_status status = poly_locate_all(&r->sites, mesh, points, count, error);
    if (status == POLY_OK && trip_count)
        status = route_all(r, options, receive, context, error);
    for (job *j = r->jobs; j < r->jobs + JOBS; j++) {
        poly_traveller_free(&j->traveller);
        free(j->corners.items);
    }
    poly_landmarks_free(&r->landmarks);
    poly_paths_free(&r->paths);
    poly_sites_free(&r->sites);
    POLY_FREE(r->places, r);
    return status;
}
