/* The one place where results become text, in whichever format was asked for. */
#include "format/writer.h"

#include "format/geometry.h"
#include "format/path_table.h"
#include "format/point_table.h"
#include "format/results.h"
#include "format/source_table.h"

#include <string.h>

enum { CHUNK = 1 << 16 };

poly_status poly_writer_new(poly_format format, poly_kind measure, poly_write_fn *write,
                            void *context, poly_writer **writer, poly_error *error)
{
    *writer = NULL;
    if ((unsigned)format > POLY_CSV_SOURCES || (measure && !poly_kind_name(measure)))
        return poly_fail(error, POLY_BAD_INPUT, "there is no such format or measure");
    if (!(*writer = POLY_NEW(poly_writer, 1)))
        return poly_no_memory(error);
    **writer = (poly_writer){.format = format,
                             .write = write,
                             .context = context,
                             .measure = measure,
                             .program = {.write = write, .context = context}};
    return POLY_OK;
}

/* Each held row is an id and a NUL. Its other cells are empty. */
static poly_status write_rejected(poly_writer *w, poly_text *text)
{
    for (size_t at = 0; at < w->rejected.count; at += strlen(w->rejected.items + at) + 1)
        poly_text_format(text, "%s,,,,,%s\n", w->rejected.items + at,
                         w->pair_columns[0] && w->pair_columns[1] ? "," : "");
    text->failed |= w->rejected.failed;
    poly_status status = poly_text_send(text, w->write, w->context);
    poly_text_free(&w->rejected);
    poly_text_free(text);
    return status;
}

static poly_status add_rejected(poly_writer *w, const char *name)
{
    poly_add_cell(&w->rejected, name);
    poly_text_add(&w->rejected, "", 1);
    return w->pair_columns[0] || w->pair_columns[1] || w->rejected.failed
               ? write_rejected(w, &(poly_text){0})
               : POLY_OK;
}

poly_status poly_writer_begin_pairs(poly_writer *writer, bool l1, bool l2)
{
    if (writer->pair_columns[0] || writer->pair_columns[1])
        return POLY_OK;
    writer->pair_columns[0] = l1;
    writer->pair_columns[1] = l2;
    poly_text header = {0};
    poly_text_format(&header, "id,i,j,name_i,name_j%s%s\n", l1 ? ",l1pair" : "",
                     l2 ? ",l2pair" : "");
    return write_rejected(writer, &header);
}

static poly_status write_the_rest(poly_writer *w)
{
    bool l1 = poly_over_points(w->measure) == POLY_L1POINTS;
    switch (w->format) {
    case POLY_CSV:
        return poly_shape_table_close(&w->rows, w->measure, w->write, w->context);
    case POLY_CSV_POINTS:
        return poly_point_table_close(&w->rows, w->measure, w->write, w->context);
    case POLY_CSV_PAIRS:
        return poly_writer_begin_pairs(w, l1, !l1);
    case POLY_CSV_PATHS:
        return poly_path_table_close(&w->rows, w->write, w->context);
    case POLY_CSV_SOURCES:
        return poly_source_table_close(&w->rows, w->write, w->context);
    default:
        return POLY_OK;
    }
}

poly_status poly_writer_close(poly_writer *writer, poly_error *error)
{
    poly_status status = writer ? write_the_rest(writer) : POLY_OK;
    if (writer)
        poly_shelf_free(&writer->shelf);
    free(writer);
    return poly_explain(status, error);
}

void poly_writer_expect_same(poly_writer *writer)
{
    if (writer)
        writer->shelf.is_needed = true;
}

static bool begin_stream(poly_writer *w)
{
    static const char version[] = "poly 1\n", distinct[] = "distinct\n";
    _Static_assert(POLY_FORMAT_VERSION == 1, "the line gives the version");
    bool ok = w->versioned || w->write(w->context, version, sizeof version - 1);
    w->versioned = true;
    if (ok && w->shelf.is_needed && !w->announced)
        ok = w->write(w->context, distinct, sizeof distinct - 1);
    w->announced = w->shelf.is_needed;
    return ok;
}

poly_status poly_writer_geometry(poly_writer *writer, poly_text *text)
{
    if (text->count && !text->failed && poly_writer_keeps(writer) && !begin_stream(writer))
        return POLY_STOPPED;
    return poly_text_send(text, writer->write, writer->context);
}

static poly_status write_records(poly_writer *writer, const char *id, const poly_results *results)
{
    poly_text text = {0};
    poly_status status = POLY_OK;
    poly_record record;
    for (size_t cursor = 0; status == POLY_OK && poly_results_next(results, &cursor, &record);) {
        if (record.kind != POLY_FAULTY || poly_writer_keeps(writer))
            poly_write_record(&text, id, &record);
        if (text.count > CHUNK || cursor == results->bytes.count)
            status = poly_text_send(&text, writer->write, writer->context);
    }
    poly_text_free(&text);
    return status;
}

static void add_rows(poly_held_rows *rows, poly_format table, const poly_item *item,
                     const poly_results *results, bool all)
{
    if (table == POLY_CSV && (all || results->bytes.count))
        poly_shape_table_add(rows, item, results);
    if (table == POLY_CSV_POINTS)
        poly_point_table_add(rows, item, results, all);
    if (table == POLY_CSV_PATHS)
        poly_path_table_add(rows, item, results);
    if (table == POLY_CSV_SOURCES)
        poly_source_table_add(rows, item, results);
}

static void remember(poly_writer *writer, const poly_item *item, const poly_text *bytes,
                     size_t first)
{
    if (item->same || bytes->failed)
        return;
    poly_shelf_begin(&writer->shelf, item->id, 0);
    poly_shelf_add(&writer->shelf, poly_text_string(bytes) + first, bytes->count - first);
}

poly_status poly_writer_repeat(poly_writer *writer, const poly_item *item, poly_error *error)
{
    poly_results earlier = {{0}};
    poly_status status = POLY_OK;
    if (poly_writer_keeps(writer)) {
        poly_text_format(&earlier.bytes, "same %s %s\n", item->id, item->same);
        status = poly_explain(poly_writer_geometry(writer, &earlier.bytes), error);
    } else {
        status = poly_shelf_copy(&writer->shelf, item->same, &earlier.bytes, error);
        if (status == POLY_OK && writer->format == POLY_RESULTS)
            status = poly_explain(write_records(writer, item->id, &earlier), error);
        else if (status == POLY_OK)
            poly_repeat_rows(&writer->rows, &earlier.bytes, item->name);
    }
    poly_text_free(&earlier.bytes);
    return status == POLY_OK && writer->rows.cells.failed ? poly_no_memory(error) : status;
}

poly_status poly_writer_results(poly_writer *writer, const poly_item *item,
                                const poly_results *results)
{
    if (results->bytes.failed)
        return POLY_NO_MEMORY;
    if (writer->format == POLY_BC)
        return poly_formula_end_line(&writer->program);
    if (writer->format == POLY_RESULTS)
        remember(writer, item, &results->bytes, 0);
    if (poly_writer_keeps(writer) && writer->shelf.is_needed && !begin_stream(writer))
        return POLY_STOPPED;
    if (writer->format == POLY_RESULTS || writer->format == POLY_STREAM)
        return write_records(writer, item->id, results);
    if (writer->format == POLY_CSV_PAIRS && poly_results_rejection(results) &&
        !poly_results_have(results, poly_over_points(writer->measure)))
        return add_rejected(writer, item->name);
    size_t first = writer->rows.cells.count;
    add_rows(&writer->rows, writer->format, item, results, false);
    if (writer->format != POLY_CSV_PAIRS)
        remember(writer, item, &writer->rows.cells, first);
    return writer->rows.cells.failed ? POLY_NO_MEMORY : POLY_OK;
}

poly_status poly_list_rows(poly_format table, const poly_item *item, const poly_results *results,
                           poly_cells_fn *receive, void *context)
{
    poly_held_rows rows = {.cells.failed = results->bytes.failed};
    add_rows(&rows, table, item, results, true);
    return poly_list_held(&rows,
                          table == POLY_CSV           ? poly_shape_table_name
                          : table == POLY_CSV_PATHS   ? poly_path_table_name
                          : table == POLY_CSV_SOURCES ? poly_source_table_name
                                                      : poly_point_table_name,
                          receive, context);
}
