/* Making, failing, writing and freeing items. */
#include "item/item.h"

#include "format/geometry.h"
#include "format/id.h"
#include "read/columns.h"
#include "read/point_records.h"
#include "read/stream.h"

#include <string.h>

bool poly_entry_show_fields(poly_entry *e)
{
    bool ok = !e->draft->fields.failed;
    poly_named_value field;
    e->fields.count = 0;
    for (size_t cursor = 0; ok && poly_next_column(&e->draft->fields, &cursor, &field);)
        ok = POLY_PUSH(e->fields, field);
    e->item.fields = e->fields.items;
    e->item.field_count = e->fields.count;
    return ok;
}

bool poly_entry_show_rings(poly_entry *e)
{
    free(e->rings);
    e->item.rings = e->rings = poly_ring_list_array(&e->draft->outline);
    e->item.ring_count = e->rings ? e->draft->outline.rings.count : 0;
    e->item.crs = poly_draft_crs(e->draft);
    e->item.advice = e->draft->advice;
    e->item.degrees = e->item.crs.unit && strcmp(e->item.crs.unit, "degree") == 0 &&
                      poly_draft_fits_globe(e->draft);
    return e->rings != NULL;
}

void poly_entry_show_points(poly_entry *e)
{
    e->item.points = e->points.points;
    e->item.point_count = e->points.count;
    e->item.dimension = 2;
}

void poly_entry_show_sources(poly_entry *e)
{
    e->sources.of_sources = true;
    e->item.sources = e->sources.points;
    e->item.source_count = e->sources.count;
}

void poly_entry_note(poly_entry *e, const char *format, ...)
{
    poly_error note;
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(&note, POLY_OK, format, arguments);
    va_end(arguments);
    poly_text_line(&e->notes, note.message, strlen(note.message));
    e->item.notes = e->notes.failed ? NULL : e->notes.items;
    e->draft->results.bytes.failed |= e->notes.failed; /* so that writing the item fails */
}

static void set_failure(poly_entry *e, const poly_error *cause, long line)
{
    e->failure = *cause;
    e->item.failure = &e->failure;
    e->item.failure_line = line ? line : e->item.line;
    poly_text_free(&e->text);
}

static void take_draft_failure(poly_entry *e)
{
    static const poly_error abandoned = {POLY_BAD_INPUT, "an earlier stage abandoned it"};
    static const poly_error no_shape = {POLY_NO_SHAPE,
                                        "the input has its results, but not the shape"};
    const poly_draft *draft = e->draft;
    if (draft->abandoned) /* its records stop short, so any fault in them is no news */
        set_failure(e, poly_results_have(&draft->results, POLY_ERROR) ? &no_shape : &abandoned, 0);
    else if (draft->error.status != POLY_OK)
        set_failure(e, &draft->error, draft->error_line);
    else if (draft->results_only && !e->item.failure)
        set_failure(e, &no_shape, 0);
}

poly_entry *poly_entry_new(poly_draft *draft, const char *path, poly_writer *writer)
{
    poly_entry *e = POLY_ZEROED(poly_entry, 1);
    if (!e) {
        poly_stream_skip(draft);
        poly_draft_free(draft);
        return NULL;
    }
    e->draft = draft;
    e->writer = writer;
    poly_id_unescape(&e->name, draft->id.items, draft->id.count);
    e->item = (poly_item){.id = poly_text_string(&draft->id),
                          .name = poly_text_string(&e->name),
                          .path = path,
                          .line = draft->line,
                          .position = draft->position,
                          .group = draft->group.count ? draft->group.items : NULL,
                          .stand_ins = draft->stand_ins,
                          .same = draft->same.count ? draft->same.items : NULL,
                          .streaming = draft->stream != NULL,
                          .dimension = draft->dimension};
    if (draft->want == POLY_VECTORS) {
        e->item.coordinates = draft->coordinates.items;
        e->item.point_count = draft->lines.count;
    }
    if (poly_draft_take_points(draft, &e->points)) {
        poly_entry_show_points(e);
        e->points.path = path;
        e->item.has_points = draft->has_points;
        e->item.grid = draft->grid;
    }
    poly_draft_take_sources(draft, &e->sources);
    e->sources.path = path;
    poly_entry_show_sources(e);
    if (!poly_entry_show_rings(e) || !poly_entry_show_fields(e) || e->name.failed ||
        draft->id.failed) {
        poly_item_free(&e->item);
        return NULL;
    }
    if (!draft->stream || draft->error.status != POLY_OK)
        poly_entry_end_reading(e);
    return e;
}

poly_entry *poly_entry_named(const char *id, const char *path, long line, poly_writer *writer)
{
    poly_draft *draft = POLY_ZEROED(poly_draft, 1);
    if (!draft)
        return NULL;
    poly_text_put(&draft->id, id);
    draft->line = line;
    return poly_entry_new(draft, path, writer);
}

void poly_entry_end_reading(poly_entry *e)
{
    poly_stream_skip(e->draft);
    e->item.streaming = false;
    if (e->reading)
        *e->reading = NULL;
    e->reading = NULL;
    take_draft_failure(e);
}

poly_status poly_entry_need_unwritten(const poly_entry *e, poly_error *error)
{
    if (e->begun)
        return poly_fail(error, POLY_BAD_INPUT, "some of the shape has been written already");
    return POLY_OK;
}

poly_status poly_entry_status(const poly_entry *e, poly_error *error)
{
    if (e->item.failure && error)
        *error = e->failure;
    return e->item.failure ? e->failure.status : POLY_OK;
}

poly_status poly_entry_fail(poly_entry *e, const poly_error *cause, long line, poly_error *error)
{
    set_failure(e, cause, line);
    poly_entry_end_reading(e);
    return poly_entry_status(e, error);
}

poly_status poly_entry_need_mesh(poly_entry *e, const poly_options *options, poly_error *error)
{
    if (!e->mesh)
        POLY_TRY(poly_triangulate_with(e->shape, options, &e->mesh, error));
    e->item.mesh = e->mesh;
    return POLY_OK;
}

void poly_entry_drop_geometry(poly_entry *e)
{
    poly_mesh_free(e->mesh);
    poly_shape_free(e->shape);
    e->item.mesh = e->mesh = NULL;
    e->item.shape = e->shape = NULL;
    e->item.repair = NULL;
    poly_text_free(&e->repair);
    poly_text_free(&e->text);
    for (int axis = 0; axis < 2; axis++) {
        poly_axis_selection_free(&e->axes[axis]);
        e->has_axis[axis] = false;
    }
    e->records_checked = e->has_triangles = false;
    e->has_diagonals = e->has_rotating = false;
}

void poly_item_free(poly_item *item)
{
    if (!item)
        return;
    poly_entry *e = poly_entry_of(item);
    if (item->streaming)
        poly_entry_end_reading(e);
    poly_entry_drop_geometry(e);
    poly_point_set_free(&e->points);
    poly_point_set_free(&e->sources);
    poly_draft_free(e->draft);
    POLY_FREE(e->name.items, e->notes.items, e->fields.items, e->rings, e);
}

static poly_status new_entry(const char *name, poly_writer *writer, poly_entry **e,
                             poly_error *error)
{
    poly_text id = {0};
    poly_id_escape(&id, name, strlen(name));
    bool is_refused = !id.failed && (id.count == 0 || id.count > POLY_MAX_ID);
    if (!id.failed && !is_refused)
        *e = poly_entry_named(id.items, NULL, 0, writer);
    poly_text_free(&id);
    if (is_refused)
        return poly_fail(error, POLY_BAD_INPUT, "an id has from 1 to %d bytes", POLY_MAX_ID);
    return *e ? POLY_OK : poly_no_memory(error);
}

poly_status poly_item_new(const char *name, poly_shape *shape, poly_writer *writer,
                          poly_item **item, poly_error *error)
{
    return poly_item_new_in(name, shape, (poly_crs){NULL, NULL, false}, writer, item, error);
}

poly_status poly_item_new_in(const char *name, poly_shape *shape, poly_crs crs, poly_writer *writer,
                             poly_item **item, poly_error *error)
{
    poly_entry *e = NULL;
    poly_status status = new_entry(name, writer, &e, error);
    *item = e ? &e->item : NULL;
    if (!e) {
        poly_shape_free(shape);
        return status;
    }
    e->item.shape = e->shape = shape;
    e->draft->ends_in_blank = strcmp(name, "-") != 0;
    poly_draft_set_crs(e->draft, &crs);
    e->item.crs = poly_draft_crs(e->draft);
    e->text.failed = e->draft->error.status != POLY_OK; /* so that writing the item fails */
    if (shape && poly_writer_keeps(writer)) {
        poly_write_shape(&e->text, e->item.id, shape);
        poly_write_crs(&e->text, crs);
    }
    e->head = e->text.count;
    return POLY_OK;
}

poly_status poly_item_new_same(const char *name, const char *earlier, poly_writer *writer,
                               poly_item **item, poly_error *error)
{
    POLY_TRY(poly_item_new(name, NULL, writer, item, error));
    poly_entry *e = poly_entry_of(*item);
    poly_id_escape(&e->draft->same, earlier, strlen(earlier));
    e->draft->results_only = true;
    take_draft_failure(e);
    e->item.same = e->draft->same.items;
    if (e->draft->same.count && !e->draft->same.failed)
        return POLY_OK;
    poly_status status = e->draft->same.failed
                             ? poly_no_memory(error)
                             : poly_fail(error, POLY_BAD_INPUT, "the earlier id is empty");
    poly_item_free(*item);
    *item = NULL;
    return status;
}

bool poly_results_each(const poly_item *item, poly_record_fn *receive, void *context)
{
    const poly_results *results = &((const poly_entry *)item)->draft->results;
    poly_record record;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &record);) {
        if (!*record.id)
            record.id = item->id;
        if (!receive(context, &record))
            return false;
    }
    return true;
}

poly_status poly_rows_each(const poly_item *item, poly_format table, poly_cells_fn *receive,
                           void *context, poly_error *error)
{
    if (table == POLY_RESULTS || table == POLY_STREAM || table == POLY_BC ||
        table == POLY_CSV_PAIRS)
        return poly_fail(error, POLY_BAD_INPUT, "an item holds no rows of this format");
    return poly_explain(
        poly_list_rows(table, item, &((const poly_entry *)item)->draft->results, receive, context),
        error);
}

/* Geometry that was not read to its end cannot be passed on. */
static void give_up_reading(poly_entry *e)
{
    static const poly_error unread = {POLY_BAD_INPUT, "its records were not read"};
    if (e->item.streaming)
        poly_entry_fail(e, &unread, 0, NULL);
}

void poly_item_reject(poly_item *item, poly_kind measure, const char *command, const char *cause)
{
    poly_entry *e = poly_entry_of(item);
    poly_results *results = &e->draft->results;
    poly_text word = {0}, line = {0};
    poly_id_escape(&word, command, strlen(command));
    poly_text_put(&line, "");
    poly_add_message(&line, cause);
    for (size_t i = 0; i < line.count; i++)
        if (line.items[i] == '\r' || line.items[i] == '\n')
            line.items[i] = ' ';
    give_up_reading(e);
    poly_results_drop(results, item->has_points ? poly_over_points(measure) : measure);
    /* An earlier want of memory lost only what has just been dropped. */
    results->bytes.failed = word.failed || line.failed;
    poly_results_add(results, &(poly_record){.kind = POLY_ERROR,
                                             .command = word.count ? word.items : "-",
                                             .cause = line.items});
    poly_text_free(&word);
    poly_text_free(&line);
}

/* Until the first of the text goes out, the fields, points and sources may still change. */
static void insert_companions(poly_entry *e)
{
    POLY_ASSERT(e->head <= e->text.count);
    poly_text whole = {.failed = e->text.failed};
    poly_text_add(&whole, e->text.items, e->head);
    poly_write_fields(&whole, e->item.fields, e->item.field_count);
    if (e->item.has_points && e->points.as_read)
        poly_text_add(&whole, e->draft->point_records.items, e->draft->point_records.count);
    else if (e->item.has_points)
        poly_write_points(&whole, e->item.points, e->item.point_count, e->item.grid);
    poly_write_sources(&whole, e->item.sources, e->item.source_count);
    poly_text_add(&whole, e->text.items + e->head, e->text.count - e->head);
    poly_text_free(&e->text);
    e->text = whole;
}

poly_status poly_entry_flush(poly_entry *e, size_t least)
{
    bool has_enough = e->text.count > 0 && e->text.count >= least;
    if (!has_enough && !e->text.failed)
        return POLY_OK;
    bool has_companions = e->item.field_count || e->item.has_points || e->item.source_count;
    if (!e->begun && has_companions && !e->text.failed && poly_writer_keeps(e->writer))
        insert_companions(e);
    e->begun |= !e->text.failed;
    return poly_writer_geometry(e->writer, &e->text);
}

poly_status poly_entry_write(poly_entry *e)
{
    const poly_item *item = &e->item;
    POLY_TRY(poly_entry_flush(e, 0));
    POLY_TRY(poly_writer_results(e->writer, item, &e->draft->results));
    if (e->begun)
        poly_text_format(&e->text, "end %s%s\n", item->id, item->failure ? " abandoned" : "");
    if (!e->begun && poly_writer_keeps(e->writer) && e->draft->results.bytes.count) {
        poly_write_fields(&e->text, item->fields, item->field_count);
        poly_text_put(&e->text, e->draft->ends_in_blank ? "\n" : "");
    }
    return poly_text_send(&e->text, e->writer->write, e->writer->context);
}
