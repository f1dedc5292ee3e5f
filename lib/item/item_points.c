/* The points and the sources of an item: read with it, set by the caller, or chosen from a file or
 * a grid. */
#include "item/item_points.h"

#include "item/stale.h"
#include "measure/request.h"
#include "points/placing.h"

#include <math.h>
#include <string.h>

/* Unless both systems are known, a file's points are taken to be in the shape's. */
static poly_status check_systems(const poly_item *shape, const poly_item *file, bool sources,
                                 poly_error *error)
{
    poly_error cause;
    if (poly_check_systems(file->crs, sources ? "the sources" : "the points", shape->crs,
                           "the shape", &cause) == POLY_OK)
        return POLY_OK;
    return poly_fail(error, cause.status, "%s; give --%s to poly-project, which maps both",
                     cause.message, sources ? "sources" : "points");
}

static poly_status place(poly_entry *e, const poly_request *request, bool travel, poly_sites *sites,
                         poly_error *error)
{
    const poly_entry *file = (const poly_entry *)request->points;
    const poly_point_set *source = &e->points; /* or null, for a grid */
    if (file)
        source = &file->points;
    else if (request->grid > 0)
        source = NULL;
    bool own = source == &e->points;
    *sites = (poly_sites){.count = 0};
    if (!own || request->clip || request->snap > 0)
        POLY_TRY(poly_entry_need_unwritten(e, error));
    /* After a failure it has no points, and so no later stage measures its area instead. */
    if (!own) {
        e->item.point_count = e->points.count = 0;
        e->item.grid = request->grid;
        e->points.as_read = false;
        e->points.path = source ? source->path : NULL;
    }
    e->item.has_points = travel;
    POLY_TRY(poly_entry_need_mesh(e, &(poly_options){.jobs = 1}, error));
    if (file)
        POLY_TRY(check_systems(&e->item, &file->item, false, error));
    POLY_TRY(poly_choose_points(e->mesh, source, request, &e->points, sites, error));
    if (own)
        e->item.clipped += e->item.point_count - e->points.count;
    poly_entry_show_points(e);
    return POLY_OK;
}

poly_status poly_place_points(poly_entry *e, const poly_request *request, bool travel,
                              poly_sites *sites, poly_error *error)
{
    poly_drop_if_points_edited(e, request->measure);
    poly_points_mark before = poly_mark_points(e);
    poly_status status = place(e, request, travel, sites, error);
    poly_drop_if_points_changed(e, before, request->measure);
    return status;
}

poly_status poly_item_place_points(poly_item *item, const poly_request *request, poly_error *error)
{
    POLY_TRY(poly_check_placing(request, error));
    POLY_TRY(poly_item_check(item, false, error));
    if (!item->shape)
        return poly_fail(error, POLY_BAD_INPUT, "the item has no shape to place points in");
    if (!request->points && request->grid == 0 && !item->has_points)
        return POLY_OK;
    poly_sites sites;
    poly_status status = poly_place_points(poly_entry_of(item), request, true, &sites, error);
    poly_sites_free(&sites);
    return status;
}

poly_status poly_item_set_points(poly_item *item, const poly_weighted_point *points, size_t count,
                                 double grid, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    if (e->begun || count > POLY_MAX_POINTS || !(grid >= 0) || isinf(grid) || item->coordinates)
        return poly_fail(error, POLY_BAD_INPUT, "the item cannot take these points");
    poly_points_mark before = poly_mark_points(e);
    POLY_TRY(poly_point_set_copy(&e->points, points, count, error));
    poly_entry_show_points(e);
    e->points.path = item->path;
    item->has_points = item->shape || item->ring_count;
    item->grid = grid;
    poly_drop_if_points_changed(e, before, POLY_NONE);
    return POLY_OK;
}

typedef POLY_ARRAY(poly_weighted_point) source_list;

/* Adds those of a set that are in the shape. `offered` counts the sources of the sets so far. */
static poly_status choose_sources(poly_entry *e, const poly_point_set *set,
                                  const poly_request *request, source_list *list, size_t *offered,
                                  poly_error *error)
{
    poly_point_set chosen = {.of_sources = true};
    poly_sites sites = {.count = 0};
    poly_status status = poly_choose_points(e->mesh, set, request, &chosen, &sites, error);
    for (size_t i = 0; status == POLY_OK && i < chosen.count; i++) {
        poly_weighted_point own = chosen.points[i];
        own.index += (int64_t)*offered;
        status = POLY_PUSH(*list, own) ? POLY_OK : poly_no_memory(error);
    }
    *offered += set->count;
    poly_sites_free(&sites);
    poly_point_set_free(&chosen);
    return status;
}

/* From the request's files, or else from the shape's own sources. */
static poly_status list_sources(poly_entry *e, const poly_request *request, source_list *list,
                                size_t *offered, poly_error *error)
{
    if (!request->sources)
        return choose_sources(e, &e->sources, request, list, offered, error);
    for (const poly_item *const *file = request->sources; *file; file++) {
        const poly_point_set *set = &((const poly_entry *)*file)->points;
        POLY_TRY(check_systems(&e->item, *file, true, error));
        POLY_TRY(choose_sources(e, set, request, list, offered, error));
    }
    return POLY_OK;
}

poly_status poly_place_sources(poly_entry *e, const poly_request *request, poly_error *error)
{
    if (request->sources || request->clip || request->snap > 0)
        POLY_TRY(poly_entry_need_unwritten(e, error));
    if (!request->sources && !e->sources.count)
        return poly_fail(error, POLY_BAD_INPUT, "the shape has no sources; --source gives it one");
    POLY_TRY(poly_entry_need_mesh(e, &(poly_options){.jobs = 1}, error));
    uint64_t before = poly_mark_sources(e);
    size_t earlier = request->sources ? e->sources.count : 0;
    source_list list = {0};
    size_t offered = 0;
    poly_status status = list_sources(e, request, &list, &offered, error);
    if (status == POLY_OK)
        status = poly_point_set_copy(&e->sources, list.items, list.count, error);
    else if (request->sources)
        e->sources.count = 0;
    free(list.items);
    e->item.clipped_sources = status == POLY_OK ? offered - list.count : 0;
    poly_entry_show_sources(e);
    if (status == POLY_OK && earlier && before != poly_mark_sources(e))
        poly_entry_note(e,
                        "these sources replace the %zu that the shape came with; to keep those, "
                        "give them again",
                        earlier);
    poly_drop_if_sources_changed(e, before, request->measure);
    if (status == POLY_OK && !list.count)
        return poly_fail(error, POLY_NO_POINTS, "none of the sources is in the shape");
    return status;
}

poly_status poly_item_set_sources(poly_item *item, const poly_weighted_point *sources, size_t count,
                                  poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    if (e->begun || count > POLY_MAX_POINTS || !(item->shape || item->ring_count))
        return poly_fail(error, POLY_BAD_INPUT, "the item cannot take these sources");
    uint64_t before = poly_mark_sources(e);
    POLY_TRY(poly_point_set_copy(&e->sources, sources, count, error));
    poly_entry_show_sources(e);
    poly_drop_if_sources_changed(e, before, POLY_NONE);
    return POLY_OK;
}
