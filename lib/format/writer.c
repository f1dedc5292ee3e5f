/* The one place where results become text, in whichever format was asked for. */
#include "format/writer.h"

#include "format/geometry.h"
#include "format/results.h"

enum { CHUNK = 1 << 16 };

poly_status poly_writer_new(poly_format format, poly_kind measure, poly_write_fn *write,
                            void *context, poly_writer **writer, poly_error *error)
{
    *writer = NULL;
    if ((unsigned)format > POLY_BC || (unsigned)measure >= POLY_KINDS)
        return poly_fail(error, POLY_BAD_INPUT, "there is no such format or measure");
    if (!(*writer = POLY_NEW(poly_writer, 1)))
        return poly_no_memory(error);
    **writer = (poly_writer){.format = format,
                             .write = write,
                             .context = context,
                             .program = {.write = write, .context = context}};
    if (poly_is_main_result(measure))
        poly_csv_show(&(*writer)->csv, measure);
    return POLY_OK;
}

poly_status poly_writer_close(poly_writer *writer, poly_error *error)
{
    poly_status status = writer && writer->format == POLY_CSV
                             ? poly_csv_close(&writer->csv, writer->write, writer->context)
                             : POLY_OK;
    free(writer);
    return poly_explain(status, error);
}

poly_status poly_writer_geometry(poly_writer *writer, poly_text *text)
{
    if (text->count && !text->failed && !writer->versioned) {
        static const char version[] = "poly 1\n";
        _Static_assert(POLY_FORMAT_VERSION == 1, "the line gives the version");
        writer->versioned = true;
        if (!writer->write(writer->context, version, sizeof version - 1))
            return POLY_STOPPED;
    }
    return poly_text_send(text, writer->write, writer->context);
}

static poly_status write_records(poly_writer *writer, const char *id, const poly_results *results)
{
    poly_text text = {0};
    poly_status status = POLY_OK;
    poly_record record;
    for (size_t cursor = 0; status == POLY_OK && poly_results_next(results, &cursor, &record);) {
        poly_write_record(&text, id, &record);
        if (text.count > CHUNK || cursor == results->bytes.count)
            status = poly_text_send(&text, writer->write, writer->context);
    }
    poly_text_free(&text);
    return status;
}

poly_status poly_writer_results(poly_writer *writer, const char *id, const char *name,
                                const poly_results *results)
{
    if (results->bytes.failed)
        return POLY_NO_MEMORY;
    if (writer->format == POLY_BC)
        return poly_formula_end_line(&writer->program);
    if (writer->format != POLY_CSV)
        return write_records(writer, id, results);
    if (results->bytes.count)
        poly_csv_add_row(&writer->csv, name, results);
    return writer->csv.cells.failed ? POLY_NO_MEMORY : POLY_OK;
}
