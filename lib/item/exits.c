/* The ways from an item's points, or from its farthest place, to the nearest of its sources. */
#include "item/check.h"
#include "item/item_points.h"
#include "measure/request.h"

typedef struct escape {
    poly_entry *e;
    poly_point *places; /* the sources, and then the starts */
    size_t sources, starts;
    poly_nearest_source *nearest; /* by start */
    poly_trip *trips;
    size_t trip_count, done; /* the starts that have their records */
    bool from_farthest;
} escape;

/* Adds a record for each start before this one, which no source reaches. */
static void catch_up(escape *x, size_t start)
{
    for (; x->done < start; x->done++) {
        const poly_weighted_point *point = &x->e->item.points[x->done];
        poly_number_text index = poly_number((double)point->index);
        poly_results_add(&x->e->draft->results,
                         &(poly_record){.kind = POLY_NOPATH,
                                        .name = point->name ? point->name : index.text,
                                        .other_name = "-",
                                        .cause = "there is no source in its part"});
    }
}

static bool take_route(void *context, const poly_route *route)
{
    escape *x = context;
    poly_trip trip = x->trips[route->trip];
    size_t start = trip.from - x->sources;
    if (!route->count)
        return true;
    if (!x->from_farthest)
        catch_up(x, start);
    x->done = start + 1;
    poly_record path = {.kind = POLY_PATH,
                        .index = x->from_farthest ? -1 : x->e->item.points[start].index,
                        .other = x->e->item.sources[trip.to].index,
                        .value = route->length};
    poly_results_add_path(&x->e->draft->results, path, route->corners, route->count);
    return true;
}

/* Over area, the one start is a farthest place. */
static poly_status list_starts(escape *x, const poly_options *options, poly_error *error)
{
    const poly_item *item = &x->e->item;
    for (size_t i = 0; i < item->source_count; i++)
        x->places[i] = item->sources[i].at;
    for (size_t i = 0; i < item->point_count; i++)
        x->places[x->sources + i] = item->points[i].at;
    if (!item->point_count) {
        poly_service all;
        POLY_TRY(poly_l2_from(x->e->mesh, x->places, x->sources, options, &all, NULL, error));
        x->places[x->sources] = all.place;
    }
    return poly_nearest_sources(x->e->mesh, x->places, x->sources, x->places + x->sources,
                                x->starts, options, x->nearest, error);
}

/* Each start that has a source gets a trip to it, or else only the farthest does. */
static void list_trips(escape *x)
{
    double farthest = -1;
    for (size_t i = 0; i < x->starts; i++) {
        poly_nearest_source own = x->nearest[i];
        if (own.source < 0)
            continue;
        poly_trip trip = {x->sources + i, (size_t)own.source};
        if (!x->from_farthest) {
            x->trips[x->trip_count++] = trip;
        } else if (own.distance > farthest) {
            farthest = own.distance;
            x->trips[0] = trip;
            x->trip_count = 1;
        }
    }
}

static poly_status route(escape *x, const poly_options *options, poly_error *error)
{
    if (!x->places || !x->nearest || !x->trips)
        return poly_no_memory(error);
    POLY_TRY(list_starts(x, options, error));
    list_trips(x);
    if (x->from_farthest && !x->trip_count)
        return poly_fail(error, POLY_NO_POINTS, "no point is in a part that has a source");
    POLY_TRY(poly_routes_each(x->e->mesh, x->places, x->sources + x->starts, x->trips,
                              x->trip_count, options, take_route, x, error));
    if (!x->from_farthest)
        catch_up(x, x->starts);
    return x->e->draft->results.bytes.failed ? poly_no_memory(error) : POLY_OK;
}

/* A result over the area would pass for one over the points, so those do not travel beside it. */
static poly_status place_all(poly_entry *e, const poly_request *request, poly_error *error)
{
    poly_request own = *request;
    own.measure = POLY_PATH;
    POLY_TRY(poly_check_placing(&own, error));
    POLY_TRY(poly_place_sources(e, &own, error));
    if (!own.points && own.grid == 0 && !e->item.has_points)
        return POLY_OK;
    bool travel = e->item.has_points || !poly_results_have(&e->draft->results, POLY_L2FROM);
    poly_sites sites;
    poly_status status = poly_place_points(e, &own, travel, &sites, error);
    poly_sites_free(&sites);
    if (status == POLY_OK && !e->item.point_count)
        return poly_fail(error, POLY_NO_POINTS, "there are no points in the shape");
    return status;
}

poly_status poly_item_route_to_sources(poly_item *item, const poly_request *request,
                                       bool from_farthest, const poly_options *options,
                                       poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_item_check(item, false, error));
    if (!item->shape)
        return poly_fail(error, POLY_BAD_INPUT, "the item has no shape to find paths in");
    poly_status placed = place_all(e, request, error);
    POLY_TRY(poly_check_records(e, &(poly_consumer){.rule = POLY_TILING_ANY}, error));
    poly_results_drop(&e->draft->results, POLY_PATH);
    POLY_TRY(placed);
    if (!from_farthest && !item->point_count)
        return poly_fail(error, POLY_NO_POINTS, "the shape has no points; --points gives it some");
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    size_t starts = item->point_count ? item->point_count : 1;
    escape x = {.e = e,
                .places = POLY_ZEROED(poly_point, item->source_count + starts),
                .sources = item->source_count,
                .starts = starts,
                .nearest = POLY_NEW(poly_nearest_source, starts),
                .trips = POLY_NEW(poly_trip, starts),
                .from_farthest = from_farthest};
    poly_status status = route(&x, options, error);
    if (status != POLY_OK)
        poly_results_drop(&e->draft->results, POLY_PATH);
    POLY_FREE(x.places, x.nearest, x.trips);
    return status;
}
