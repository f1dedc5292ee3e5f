/* From given sources to a map, and from the map to results in the units of the input. */
#include "map/service.h"

#include "base/error.h"
#include "base/jobs.h"
#include "map/cells.h"
#include "points/setting.h"

#define ACCURACY 1e-12

enum { STRETCH = 4096 };

/* Of several sources at one place, the first serves. */
typedef struct spread {
    poly_map map;
    int32_t *given; /* by source of the map */
    int32_t count;
} spread;

static bool spread_from(spread *s, const poly_sites *sites, size_t count,
                        const poly_options *options)
{
    poly_located *places = POLY_ZEROED(poly_located, sites->count),
                 *sources = POLY_NEW(poly_located, sites->count);
    *s = (spread){.given = POLY_NEW(int32_t, sites->count)};
    bool ok =
        places && sources && s->given &&
        poly_map_init(&s->map, sites->mesh, options && options->pinches == POLY_PINCHES_CLOSED);
    if (ok)
        poly_locate_sites(sites, places);
    for (int32_t i = 0; ok && (size_t)i < count; i++) {
        poly_located *place = &places[sites->of_point[i]];
        if (place->triangle < 0)
            continue;
        s->given[s->count] = i;
        sources[s->count++] = *place;
        place->triangle = -1;
    }
    ok = ok && poly_map_spread(&s->map, sources, s->count);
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
    double area = poly_sum_value(served.area), share = area / shape->area;
    return (poly_service){share > 1 - ACCURACY ? 1 : fmax(share, 0),
                          area > 0 ? ldexp(poly_sum_value(served.distance) / area, -shape->scale)
                                   : 0,
                          ldexp(served.farthest.distance, -shape->scale),
                          poly_to_given(shape, served.farthest.place.at)};
}

poly_status poly_serve_area(const poly_sites *sources, size_t count, const poly_options *options,
                            poly_service *all, poly_service *each, poly_error *error)
{
    const poly_shape *shape = sources->mesh->shape;
    spread s;
    poly_cells cells = {.finds_farthest = true};
    poly_served *served = spread_from(&s, sources, count, options) ? POLY_NEW(poly_served, s.count)
                                                                   : NULL,
                total = {.area = {0, 0}};
    poly_status status =
        served ? poly_sum_cells(&cells, &s.map, ACCURACY, options, served) : POLY_NO_MEMORY;
    for (size_t i = 0; each && i < count; i++)
        each[i] = (poly_service){0, 0, 0, {0, 0}};
    for (int32_t i = 0; status == POLY_OK && i < s.count; i++) {
        poly_sum_merge(&total.area, served[i].area);
        poly_sum_merge(&total.distance, served[i].distance);
        total.farthest = poly_farther(total.farthest, served[i].farthest);
        if (each)
            each[s.given[i]] = service_of(shape, served[i]);
    }
    *all = service_of(shape, total);
    free(served);
    poly_cells_free(&cells);
    spread_free(&s);
    if (status == POLY_OVER_LIMIT)
        return poly_fail(
            error, status,
            "the shortest path map fails its check, as it may in a sliver: its cells must add up "
            "to the area within 1e-12, and agree on the farthest place; --grid measures over "
            "points instead");
    return status == POLY_OK && isinf(all->farthest)
               ? poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double")
               : poly_explain(status, error);
}

typedef struct looking {
    const poly_map *map;
    const poly_located *places;
    poly_reach *reach;
    size_t count;
} looking;

static poly_status look_up_stretch(void *context, size_t index)
{
    const looking *l = context;
    const poly_shape *shape = l->map->mesh->shape;
    for (size_t i = index * STRETCH; i < (index + 1) * STRETCH && i < l->count; i++) {
        poly_located place = l->places[i];
        poly_reach *best = &l->reach[i];
        *best = poly_map_look_up(l->map, place);
        if (place.corner < 0 && isinf(best->distance) && l->map->first_window[place.triangle] >= 0)
            return POLY_OVER_LIMIT;
        poly_span twins =
            place.corner < 0 ? (poly_span){0, 0} : poly_corners_at(shape, place.corner);
        for (int32_t k = twins.first; k < twins.end; k++) {
            place.corner = shape->sweep.order[k];
            *best = poly_nearer(*best, poly_map_look_up(l->map, place));
        }
    }
    return POLY_OK;
}

poly_status poly_serve_points(const poly_sites *sources, size_t source_count,
                              const poly_sites *points, size_t count, const poly_options *options,
                              poly_nearest_source *nearest, poly_error *error)
{
    spread s;
    poly_located *places = spread_from(&s, sources, source_count, options)
                               ? POLY_NEW(poly_located, points->count)
                               : NULL;
    looking l = {&s.map, places, places ? POLY_ZEROED(poly_reach, points->count) : NULL,
                 (size_t)points->count};
    if (l.reach)
        poly_locate_sites(points, places);
    poly_status status =
        l.reach ? poly_run_jobs(options, (l.count + STRETCH - 1) / STRETCH, look_up_stretch, &l)
                : POLY_NO_MEMORY;
    for (size_t i = 0; status == POLY_OK && i < count; i++) {
        poly_reach own = l.reach[points->of_point[i]];
        nearest[i] = (poly_nearest_source){ldexp(own.distance, -points->mesh->shape->scale),
                                           isinf(own.distance) ? -1 : s.given[own.source]};
    }
    POLY_FREE(places, l.reach);
    spread_free(&s);
    return status == POLY_OVER_LIMIT
               ? poly_fail(
                     error, status,
                     "the shortest path map leaves a point uncovered, which is a fault of libpoly")
               : poly_explain(status, error);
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
    if (status == POLY_OK && (status = poly_locate_all(&to, mesh, points, count, error)) == POLY_OK)
        status = poly_serve_points(&from, source_count, &to, count, options, nearest, error);
    poly_sites_free(&from);
    poly_sites_free(&to);
    return status;
}
