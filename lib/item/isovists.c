/* Making an item of each isovist of an item's points. */
#include "format/id.h"
#include "item/check.h"
#include "points/setting.h"
#include "sight/isovist.h"

#include <string.h>

typedef struct family {
    const poly_item *parent;
    poly_writer *writer;
    poly_item_fn *receive;
    void *context;
    poly_error error; /* its status is POLY_OK until an item cannot be made */
} family;

/* Takes over the shape, even if it fails. */
static poly_status make_item(family *f, const poly_weighted_point *point, poly_shape *shape,
                             poly_item **item)
{
    poly_text name = {0};
    poly_text_format(&name, "%s/", f->parent->name);
    if (point->name && strcmp(point->name, "-") != 0)
        poly_id_unescape(&name, point->name, strlen(point->name));
    else
        poly_text_format(&name, "%lld", (long long)point->index);
    poly_status status = POLY_NO_MEMORY;
    if (name.failed)
        poly_shape_free(shape);
    else
        status = poly_item_new_in(name.items, shape, f->parent->crs, f->writer, item, &f->error);
    poly_text_free(&name);
    POLY_TRY(poly_explain(status, &f->error));
    (*item)->path = f->parent->path;
    (*item)->line = f->parent->line;
    return poly_item_set_fields(*item, f->parent->fields, f->parent->field_count, &f->error);
}

static bool hand_over(void *context, const poly_isovist *isovist)
{
    family *f = context;
    const poly_weighted_point *point = &f->parent->points[isovist->point];
    poly_item *item = NULL;
    if (make_item(f, point, isovist->shape, &item) != POLY_OK) {
        poly_item_free(item);
        return false;
    }
    poly_entry *e = poly_entry_of(item);
    if (isovist->fault)
        poly_entry_fail(e, isovist->fault, 0, NULL);
    else
        poly_results_add(&e->draft->results, &(poly_record){.kind = POLY_ISOVIST,
                                                            .value = isovist->area,
                                                            .share = isovist->share,
                                                            .farthest = isovist->farthest,
                                                            .at = point->at});
    return f->receive(f->context, item);
}

static poly_status list(family *f, const poly_mesh *mesh, const poly_options *options,
                        poly_error *error)
{
    const poly_item *parent = f->parent;
    poly_point *places = poly_places_of(parent->points, parent->point_count);
    poly_sites sites = {.count = 0};
    poly_status status = places ? poly_locate_all(&sites, mesh, places, parent->point_count, error)
                                : poly_no_memory(error);
    bool with_shapes = !f->writer || poly_writer_keeps(f->writer);
    if (status == POLY_OK)
        status = poly_list_isovists(&sites, parent->point_count, with_shapes, options, hand_over, f,
                                    error);
    poly_sites_free(&sites);
    free(places);
    if (f->error.status != POLY_OK)
        return poly_fail(error, f->error.status, "%s", f->error.message);
    return status;
}

poly_status poly_item_isovists(poly_item *item, const poly_request *request,
                               const poly_options *options, poly_writer *writer,
                               poly_item_fn *receive, void *context, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_item_place_points(item, request, error));
    POLY_TRY(poly_check_records(e, &(poly_consumer){.rule = POLY_TILING_ANY}, error));
    if (!item->has_points)
        return poly_fail(error, POLY_NO_POINTS,
                         "the shape has no points; --points or --grid gives it some");
    if (!item->point_count)
        return poly_fail(error, POLY_NO_POINTS, "there are no points in the shape");
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    family f = {.parent = item, .writer = writer, .receive = receive, .context = context};
    return list(&f, e->mesh, options, error);
}
