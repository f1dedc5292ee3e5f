/* Giving an item other rings, or other fields. */
#include "format/geometry.h"
#include "item/stale.h"
#include "read/columns.h"

/* The new rings and system may point into the old ones, so those are freed last. */
static void copy_rings(poly_draft *draft, const poly_ring *rings, size_t count, const poly_crs *crs)
{
    poly_ring_list old = draft->outline;
    poly_text old_name = draft->crs_name, old_unit = draft->crs_unit;
    draft->outline = (poly_ring_list){{0}, {0}};
    draft->crs_name = draft->crs_unit = (poly_text){0};
    for (size_t r = 0; r < count; r++)
        poly_draft_add_ring(draft, rings[r]);
    poly_draft_set_crs(draft, crs);
    poly_ring_list_free(&old);
    poly_text_free(&old_name);
    poly_text_free(&old_unit);
    draft->triangles.count = draft->trapezoids.count = draft->added.count = 0;
    draft->geometry.count = draft->records.count = 0;
}

poly_status poly_item_replace(poly_item *item, const poly_ring *rings, size_t count,
                              const poly_crs *crs, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_entry_need_unwritten(e, error));
    poly_entry_end_reading(e);
    poly_drop_stale(e, POLY_ON_SHAPE, POLY_NONE, "the shape has been replaced");
    POLY_TRY(poly_entry_status(e, error));
    copy_rings(e->draft, rings, count, crs);
    poly_entry_drop_geometry(e);
    item->has_points = false;
    item->points = e->points.points = NULL;
    item->point_count = e->points.count = 0;
    e->sources.count = 0;
    poly_entry_show_sources(e);
    if (!poly_entry_show_rings(e))
        poly_draft_no_memory(e->draft);
    if (count && poly_writer_keeps(e->writer)) {
        poly_write_rings(&e->text, item->id, &e->draft->outline);
        poly_write_crs(&e->text, item->crs);
    }
    e->head = e->text.count;
    poly_entry_end_reading(e);
    return poly_entry_status(e, error);
}

/* The new fields may point into the old ones. */
poly_status poly_item_set_fields(poly_item *item, const poly_named_value *fields, size_t count,
                                 poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_entry_need_unwritten(e, error));
    poly_text list = {0};
    bool are_named = true;
    for (size_t i = 0; i < count; i++) {
        size_t start = list.count;
        poly_add_plain_column(&list, fields[i].name, fields[i].value);
        are_named &= list.failed || list.items[start];
    }
    if (!are_named) {
        poly_text_free(&list);
        return poly_fail(error, POLY_BAD_INPUT, "a field has no name");
    }
    poly_text_free(&e->draft->fields);
    e->draft->fields = list;
    return poly_entry_show_fields(e) ? POLY_OK : poly_no_memory(error);
}
