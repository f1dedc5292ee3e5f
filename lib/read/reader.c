/* Passes drafts from the formats to the caller. */
#include "read/reader.h"

#include "format/id.h"

#include <stdarg.h>
#include <string.h>

void poly_reader_fail(poly_reader *reader, long line, poly_status status, const char *format, ...)
{
    if (reader->stopped)
        return;
    va_list arguments;
    va_start(arguments, format);
    poly_describe_list(&reader->failure, status, format, arguments);
    va_end(arguments);
    reader->failure_line = line;
    reader->stopped = true;
}

void poly_reader_note(poly_reader *reader, long line, const char *message)
{
    if (reader->note)
        reader->note(reader->context, line, NULL, message);
}

void poly_reader_ignore_id_field(poly_reader *reader, const char *format)
{
    if (!reader->id_field)
        return;
    poly_error note;
    poly_describe(&note, POLY_OK, "--id \"%s\" has no effect: %s has no columns or properties",
                  poly_excerpt(reader->id_field).text, format);
    poly_reader_note(reader, 0, note.message);
}

void poly_reader_name(poly_reader *reader, poly_draft *draft, const char *text, size_t length)
{
    if (poly_id_escape(&draft->id, text, length) || reader->noted_encoding ||
        reader->want == POLY_POINTS)
        return;
    poly_reader_note(reader, draft->line,
                     "ids are not UTF-8, and are read as Windows-1252; for another code page, pipe "
                     "the file through iconv");
    reader->noted_encoding = true;
}

poly_draft *poly_reader_begin(poly_reader *reader, long line)
{
    poly_draft *draft = POLY_ZEROED(poly_draft, 1);
    if (!draft) {
        poly_reader_fail(reader, line, POLY_NO_MEMORY, "out of memory");
        return NULL;
    }
    draft->want = reader->want;
    draft->line = line;
    return draft;
}

static void hand_over(poly_reader *reader, poly_draft *draft)
{
    draft->position = ++reader->position;
    if (draft->id.count > POLY_MAX_ID) {
        poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT,
                          "the id is longer than the limit of %d bytes", POLY_MAX_ID);
        draft->id.count = 0;
    }
    if (!draft->id.count)
        poly_text_format(&draft->id, "%zu", draft->position);
    if (draft->id.failed)
        poly_reader_fail(reader, draft->line, POLY_NO_MEMORY, "out of memory");
    bool shapes = reader->want == POLY_SHAPES;
    bool empty = draft->error.status == POLY_OK && !draft->from_stream &&
                 !(shapes ? draft->outline.rings.count : draft->lines.count);
    if (empty && reader->note && !reader->stopped)
        reader->note(reader->context, draft->line, draft->id.items,
                     shapes ? "skipped: it has no polygon" : "skipped: it has no point");
    if (empty || reader->stopped) {
        poly_draft_free(draft);
        return;
    }
    reader->received++;
    if (!reader->receive(reader->context, draft))
        reader->stopped = true;
}

/* Points that come as separate geometries are one set. */
static void pool(poly_reader *reader, poly_draft *draft)
{
    poly_draft *all =
        reader->pooled ? reader->pooled : (reader->pooled = poly_reader_begin(reader, draft->line));
    if (all && draft->error.status != POLY_OK)
        poly_draft_reject(all, draft->error_line, draft->error.status, "%s", draft->error.message);
    else if (!draft->lines.count)
        poly_reader_note(reader, draft->line, "skipped: it has no point");
    for (size_t i = 0; all && all->error.status == POLY_OK && i < draft->lines.count; i++)
        poly_draft_add_point(all, draft->coordinates.items + i * draft->dimension, draft->dimension,
                             draft->lines.items[i]);
    poly_draft_free(draft);
}

void poly_reader_deliver(poly_reader *reader, poly_draft *draft)
{
    if (reader->want == POLY_SHAPES || draft->whole_set)
        hand_over(reader, draft);
    else
        pool(reader, draft);
}

poly_status poly_reader_finish(poly_reader *reader)
{
    const poly_source *source = reader->source;
    if (source->failure.status != POLY_OK) {
        reader->failure = source->failure;
        reader->failure_line = source->line > 1 ? source->line : 0;
    }
    if (reader->pooled && reader->failure.status == POLY_OK)
        hand_over(reader, reader->pooled);
    else
        poly_draft_free(reader->pooled);
    reader->pooled = NULL;
    if (!reader->received && reader->failure.status == POLY_OK)
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "the input holds no %s",
                         reader->want == POLY_SHAPES ? "shape" : "points");
    return reader->failure.status;
}
