/* Finds an input's format from its first words, and passes drafts from there to the caller. */
#include "read/reader.h"

#include "format/id.h"
#include "read/stream.h"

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

void poly_reader_name(poly_reader *reader, poly_draft *draft, const char *text, size_t length)
{
    if (poly_id_escape(&draft->id, text, length) || reader->noted_encoding ||
        reader->want == POLY_WANT_POINTS)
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
    bool shapes = reader->want == POLY_WANT_SHAPES;
    bool empty = draft->error.status == POLY_OK && !draft->from_stream &&
                 !(shapes ? draft->rings.count : draft->lines.count);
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
    if (reader->want == POLY_WANT_SHAPES || draft->whole_set)
        hand_over(reader, draft);
    else
        pool(reader, draft);
}

/* The offset of the first thing that is not blank or a comment, with a few bytes after it read.
 * It holds no whole line, since GeoJSON may have only one. */
static size_t find_start(poly_source *source)
{
    size_t at = 0;
    for (bool comment = false;; at++) {
        while (at + 32 > poly_source_size(source) && !strchr(poly_source_text(source) + at, '\n') &&
               poly_source_more(source))
            ;
        char *here = poly_source_text(source) + at;
        if (strncmp(here, "\xef\xbb\xbf", 3) == 0)
            memset(here, ' ', 3);
        comment = *here == '#' || strncmp(here, "//", 2) == 0 || (comment && *here != '\n');
        if (!*here || !(comment || poly_is_blank(*here) || *here == '\n'))
            return at;
    }
}

static bool starts_json(const char *text)
{
    char next = text[*text ? 1 + strspn(text + 1, " \t\n") : 0];
    return *text == '{' || *text == '\x1e' || (*text == '[' && (!next || strchr("{[]", next)));
}

poly_status poly_read(poly_reader *reader, poly_source *source, long *line, poly_error *error)
{
    reader->source = source;
    reader->failure.status = POLY_OK;
    reader->stopped = reader->noted_encoding = false;
    reader->received = 0;
    if (poly_source_more(source)) {
        size_t start = find_start(source);
        const char *text = poly_source_text(source) + start;
        if (starts_json(text))
            poly_read_geojson(reader);
        else if (poly_stream_starts(text))
            poly_read_stream(reader);
        else if (*text || strchr(poly_source_text(source), '#'))
            poly_read_rows(reader);
    }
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
                         reader->want == POLY_WANT_SHAPES ? "shape" : "points");
    *line = reader->failure_line;
    if (error && reader->failure.status != POLY_OK)
        *error = reader->failure;
    return reader->failure.status;
}

static bool take_first(void *context, poly_draft *draft)
{
    poly_bulk ignored;
    while (draft->stream)
        poly_stream_read(draft, &ignored, NULL);
    *(poly_draft **)context = draft;
    return false;
}

poly_status poly_shape_parse(const char *text, size_t length, poly_shape **shape, poly_error *error)
{
    poly_draft *draft = NULL;
    poly_source source = {.read = poly_read_memory, .context = &(poly_memory){text, length}};
    poly_reader reader = {.receive = take_first, .context = &draft};
    long line;
    *shape = NULL;
    poly_status status = poly_read(&reader, &source, &line, error);
    if (status == POLY_OK && draft && draft->error.status != POLY_OK)
        status = poly_fail(error, draft->error.status, "%s", draft->error.message);
    else if (status == POLY_OK && draft)
        status = poly_draft_build(draft, shape, error);
    poly_draft_free(draft);
    poly_source_free(&source);
    return status;
}
