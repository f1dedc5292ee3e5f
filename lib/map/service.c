/* From given sources to a map, and from the map to results in the units of the input. */
#include "map/service.h"

#include "base/error.h"
#include "base/jobs.h"
#include "map/cells.h"
#include "points/setting.h"

/* The cells must add up to the area within this share, since twelve digits are promised. */
#define ACCURACY 1e-12

enum { STRETCH = 4096 }; /* the points of one job */

/* A map has one source for each place. Of several given sources at one place, the first serves. */
typedef struct spread {
    poly_map map;
    int32_t *given; /* by source of the map */
    int32_t count;
} spread;

/* False if memory ran out. Free it in any case. */
static bool spread_from(spread *s, const poly_sites *sites, size_t count,
                        const poly_options *options)
{
    enum { TAKEN = -1 }; /* in place of a site's triangle */
    poly_located *places = POLY_ZEROED(poly_located, sites->count);
    poly_located *sources = POLY_NEW(poly_located, sites->count);
    *s = (spread){.given = POLY_NEW(int32_t, sites->count)};
    bool closed = options && options->pinches == POLY_PINCHES_CLOSED;
    bool ok = places && sources && s->given && poly_map_init(&s->map, sites->mesh, closed);
    if (ok) {
        poly_locate_sites(sites, places);
        for (int32_t i = 0; (size_t)i < count; i++) {
            poly_located *place = &places[sites->of_point[i]];
            if (place->triangle == TAKEN)
                continue;
            POLY_ASSERT(s->count < sites->count);
            s->given[s->count] = i;
            sources[s->count++] = *place;
            place->triangle = TAKEN;
        }
        ok = poly_map_spread(&s->map, sources, s->count);
    }
    POLY_FREE(places, sources);
    return ok;
}

static void spread_free(spread *s)
{
    poly_map_free(&s->map);
    free(s->given);
}

static poly_service service_of(const poly_shape *shape, poly_served served)
{
    double area = poly_sum_value(served.area);
    double share = area / shape->area;
    double mean = area > 0 ? poly_sum_value(served.distance) / area : 0;
    return (poly_service){.share = share > 1 - ACCURACY ? 1 : fmax(share, 0),
                          .mean = ldexp(mean, -shape->scale),
                          .farthest = ldexp(served.farthest.distance, -shape->scale),
                          .place = poly_to_given(shape, served.farthest.place.at)};
}

static poly_status sum_services(const spread *s, const poly_options *options, poly_service *all,
                                poly_service *each)
{
    const poly_shape *shape = s->map.mesh->shape;
    poly_served *served = POLY_NEW(poly_served, s->count);
    if (!served)
        return POLY_NO_MEMORY;
    poly_cells cells = {.finds_farthest = true};
    poly_status status = poly_sum_cells(&cells, &s->map, ACCURACY, options, served);
    poly_served total = {.area = {0, 0}};
    for (int32_t i = 0; status == POLY_OK && i < s->count; i++) {
        poly_served_merge(&total, served[i]);
        if (each)
            each[s->given[i]] = service_of(shape, served[i]);
    }
    *all = service_of(shape, total);
    poly_cells_free(&cells);
    free(served);
    return status;
}

poly_status poly_serve_area(const poly_sites *sources, size_t count, const poly_options *options,
                            poly_service *all, poly_service *each, poly_error *error)
{
    *all = (poly_service){0, 0, 0, {0, 0}};
    for (size_t i = 0; each && i < count; i++)
        each[i] = *all;
    spread s;
    poly_status status = POLY_NO_MEMORY;
    if (spread_from(&s, sources, count, options))
        status = sum_services(&s, options, all, each);
    spread_free(&s);
    if (status == POLY_OVER_LIMIT)
        return poly_fail(
            error, status,
            "the shortest path map fails its check, as it may in a sliver: its cells must add up "
            "to the area within 1e-12, and agree on the farthest place; --grid measures over "
            "points instead");
    if (status == POLY_OK && isinf(all->farthest))
        return poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double");
    return poly_explain(status, error);
}

typedef struct looking {
    const poly_map *map;
    poly_located *places;
    poly_reach *reach;
    size_t count;
} looking;

/* A point where rings touch is in all the wedges there. */
static poly_reach look_up_in_all_wedges(const poly_map *map, poly_located place)
{
    const poly_shape *shape = map->mesh->shape;
    poly_reach best = poly_map_look_up(map, place);
    if (place.corner < 0)
        return best;
    poly_span twins = poly_corners_at(shape, place.corner);
    for (int32_t k = twins.first; k < twins.end; k++) {
        place.corner = shape->sweep.order[k];
        best = poly_nearer(best, poly_map_look_up(map, place));
    }
    return best;
}

static poly_status look_up_stretch(void *context, size_t index)
{
    const looking *l = context;
    for (size_t i = index * STRETCH; i < (index + 1) * STRETCH && i < l->count; i++) {
        poly_located place = l->places[i];
        l->reach[i] = look_up_in_all_wedges(l->map, place);
        bool must_be_covered = place.corner < 0 && l->map->first_window[place.triangle] >= 0;
        if (must_be_covered && isinf(l->reach[i].distance))
            return POLY_OVER_LIMIT;
    }
    return POLY_OK;
}

poly_status poly_serve_points(const poly_sites *sources, size_t source_count,
                              const poly_sites *points, size_t count, const poly_options *options,
                              poly_nearest_source *nearest, poly_error *error)
{
    spread s;
    looking l = {&s.map, POLY_NEW(poly_located, points->count),
                 POLY_ZEROED(poly_reach, points->count), (size_t)points->count};
    poly_status status = POLY_NO_MEMORY;
    if (spread_from(&s, sources, source_count, options) && l.places && l.reach) {
        poly_locate_sites(points, l.places);
        status = poly_run_jobs(options, (l.count + STRETCH - 1) / STRETCH, look_up_stretch, &l);
    }
    for (size_t i = 0; status == POLY_OK && i < count; i++) {
        poly_reach own = l.reach[points->of_point[i]];
        nearest[i] = (poly_nearest_source){ldexp(own.distance, -points->mesh->shape->scale),
                                           isinf(own.distance) ? -1 : s.given[own.source]};
    }
    POLY_FREE(l.places, l.reach);
    spread_free(&s);
    if (status == POLY_OVER_LIMIT)
        return poly_fail(
            error, status,
            "the shortest path map leaves a point uncovered, which is a fault of libpoly");
    return poly_explain(status, error);
}

poly_status poly_l2_from(const poly_mesh *mesh, const poly_point *sources, size_t count,
                         const poly_options *options, poly_service *all, poly_service *each,
                         poly_error *error)
{
    poly_sites sites;
    poly_status status = poly_locate_all(&sites, mesh, sources, count, error);
    if (status == POLY_OK)
        status = count ? poly_serve_area(&sites, count, options, all, each, error)
                       : poly_fail(error, POLY_NO_POINTS, "there are no sources in the shape");
    poly_sites_free(&sites);
    return status;
}

poly_status poly_nearest_sources(const poly_mesh *mesh, const poly_point *sources,
                                 size_t source_count, const poly_point *points, size_t count,
                                 const poly_options *options, poly_nearest_source *nearest,
                                 poly_error *error)
{
    poly_sites from, to = {.count = 0};
    poly_status status = poly_locate_all(&from, mesh, sources, source_count, error);
    if (status == POLY_OK)
        status = poly_locate_all(&to, mesh, points, count, error);
    if (status == POLY_OK)
        status = poly_serve_points(&from, source_count, &to, count, options, nearest, error);
    poly_sites_free(&from);
    poly_sites_free(&to);
    return status;
}
