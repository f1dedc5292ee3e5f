/* The distances to the nearest of an item's sources, over its area or over its points. */
#include "map/service.h"
#include "measure/methods.h"
#include "points/point_set.h"

static poly_status locate(const poly_measurement *m, const poly_weighted_point *points,
                          size_t count, poly_sites *sites, poly_error *error)
{
    poly_point *places = poly_places_of(points, count);
    poly_status status =
        places ? poly_locate_all(sites, m->mesh, places, count, error) : poly_no_memory(error);
    free(places);
    return status;
}

typedef struct tally {
    long double weight, distance;
    double farthest;
    const poly_weighted_point *point; /* the farthest, or null */
} tally;

static void add_to(tally *t, const poly_weighted_point *point, double distance)
{
    t->weight += point->weight;
    t->distance += (long double)point->weight * distance;
    t->point = !t->point || distance > t->farthest ? point : t->point;
    t->farthest = fmax(t->farthest, distance);
}

static poly_service service_of(tally t, long double weight)
{
    return (poly_service){(double)(t.weight / weight),
                          t.weight > 0 ? (double)(t.distance / t.weight) : 0, t.farthest,
                          t.point ? t.point->at : (poly_point){0, 0}};
}

/* `served` has an entry for each source, and then one for all. */
static poly_status add_up(poly_measurement *m, const poly_nearest_source *nearest,
                          poly_service *served, poly_error *error)
{
    const poly_item *item = m->item;
    tally *tallies = POLY_ZEROED(tally, item->source_count + 1);
    if (!tallies)
        return poly_no_memory(error);
    long double weight = 0;
    for (size_t i = 0; i < item->point_count; i++) {
        const poly_weighted_point *p = &item->points[i];
        weight += p->weight;
        if (nearest[i].source < 0)
            continue;
        add_to(&tallies[nearest[i].source], p, nearest[i].distance);
        add_to(&tallies[item->source_count], p, nearest[i].distance);
        if (m->request.each)
            poly_results_add(m->results,
                             &(poly_record){.kind = POLY_L2NEAR,
                                            .index = p->index,
                                            .at = p->at,
                                            .value = nearest[i].distance,
                                            .source = item->sources[nearest[i].source].index,
                                            .name = p->name ? p->name : "-"});
    }
    bool reached = tallies[item->source_count].weight > 0;
    for (size_t i = 0; reached && i <= item->source_count; i++)
        served[i] = service_of(tallies[i], weight);
    free(tallies);
    return reached ? POLY_OK
                   : poly_fail(error, POLY_NO_POINTS,
                               item->point_count
                                   ? "no point with any weight is in a part that has a source"
                                   : "there are no points in the shape");
}

static poly_status serve_points(poly_measurement *m, const poly_sites *sources,
                                poly_service *served, poly_error *error)
{
    const poly_item *item = m->item;
    poly_sites own = {.count = 0};
    const poly_sites *points = m->sites && !m->filled ? m->sites : &own;
    poly_nearest_source *nearest = POLY_NEW(poly_nearest_source, item->point_count);
    poly_status status = !nearest         ? poly_no_memory(error)
                         : points == &own ? locate(m, item->points, item->point_count, &own, error)
                                          : POLY_OK;
    if (status == POLY_OK)
        status = poly_serve_points(sources, item->source_count, points, item->point_count,
                                   &m->options, nearest, error);
    if (status == POLY_OK)
        status = add_up(m, nearest, served, error);
    free(nearest);
    poly_sites_free(&own);
    return status;
}

static poly_record record_of(poly_kind kind, poly_service s)
{
    return (poly_record){.kind = kind,
                         .value = s.mean,
                         .farthest = s.farthest,
                         .at = s.place,
                         .share = s.share,
                         .connected = s.share};
}

poly_status poly_by_map(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "a shortest path map");
    size_t count = m->item->source_count;
    POLY_TRY(poly_need_mesh(m, error));
    poly_sites sources = {.count = 0};
    poly_service *served = POLY_ZEROED(poly_service, count + 1);
    poly_status status =
        served ? locate(m, m->item->sources, count, &sources, error) : poly_no_memory(error);
    if (status == POLY_OK)
        status = m->over_points
                     ? serve_points(m, &sources, served, error)
                     : poly_serve_area(&sources, count, &m->options, &served[count], served, error);
    for (size_t i = 0; status == POLY_OK && count > 1 && i < count; i++) {
        poly_record record = record_of(POLY_L2SOURCE, served[i]);
        record.index = m->item->sources[i].index;
        record.name = m->item->sources[i].name ? m->item->sources[i].name : "-";
        poly_results_add(m->results, &record);
    }
    if (status == POLY_OK)
        m->result = record_of(POLY_L2FROM, served[count]);
    free(served);
    poly_sites_free(&sources);
    return status == POLY_OK && isinf(m->result.farthest)
               ? poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double")
               : status;
}
