/* Finds an input's format from its first words. */
#include "read/detect.h"

#include "read/cgshop.h"
#include "read/geojson.h"
#include "read/gis/gis.h"
#include "read/lists.h"
#include "read/plan_lines.h"
#include "read/sniff.h"
#include "read/stream.h"
#include "read/table/layout.h"
#include "read/table/plain.h"
#include "read/triangle.h"

#include <string.h>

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

static void read_source(poly_reader *reader);

static void read_foreign(poly_reader *reader, const poly_foreign *format, size_t start)
{
#ifdef GDAL_LIBRARY
    reader->source->start += start;
    if (format->drivers && poly_read_gis(reader, format, read_source))
        return;
#endif
    (void)start;
    poly_error advice;
    poly_advise(format, reader->source->name, &advice);
    poly_reader_fail(reader, 0, advice.status, "%s", advice.message);
}

/* A list's first point may be on a later line than its first bracket. */
static bool starts_list(poly_source *source, size_t start)
{
    const char *text = poly_source_text(source) + start;
    if (!strchr("([{an", *text))
        return false;
    for (size_t at = start; at < start + 1000;) {
        text = poly_source_text(source);
        at += strspn(text + at, "([{ \t\n");
        if (strchr(text + at, '\n') || poly_source_size(source) > at + 200 ||
            !poly_source_more(source))
            break;
    }
    return poly_list_starts(poly_source_text(source) + start);
}

static void read_text(poly_reader *reader)
{
    poly_source *source = reader->source;
    size_t start = find_start(source), length;
    bool list = starts_list(source, start),
         json = !list && starts_json(poly_source_text(source) + start), cgshop = false,
         markup = false;
    const poly_foreign *foreign = list   ? NULL
                                  : json ? poly_sniff_json(source, start, &cgshop)
                                  : poly_sniff_dxf(source, start)
                                      ? &poly_foreign_formats[POLY_DXF]
                                      : poly_sniff_markup(source, start, &markup);
    if (foreign)
        read_foreign(reader, foreign, start);
    else if ((reader->unrecognised = markup))
        poly_reader_fail(reader, 0, POLY_BAD_INPUT, "this is XML or HTML, but neither KML nor GML");
    else if (list)
        poly_read_lists(reader);
    else if (json)
        (cgshop ? poly_read_cgshop : poly_read_geojson)(reader);
    else if (poly_source_peek(source, start, &length) &&
             poly_stream_starts(poly_source_text(source) + start))
        poly_read_stream(reader);
    else if (reader->want != POLY_VECTORS && !poly_reader_names_axes(reader) &&
             poly_triangle_starts(source, start))
        poly_read_triangle(reader);
    else if (poly_source_text(source)[start] || strchr(poly_source_text(source), '#'))
        poly_read_rows(reader);
}

/* A table's first key may be a GUID in braces. */
static bool starts_plan_lines(poly_source *source)
{
    size_t start = find_start(source);
    const char *text = poly_source_text(source) + start;
    if (*text != '{' && *text != '[')
        return false;
    char next = text[1 + strspn(text + 1, " \t\n")];
    return !next || strchr(*text == '{' ? "\"}" : "\"{[]-0123456789n", next);
}

static void read_source(poly_reader *reader)
{
    if (!poly_source_more(reader->source))
        return;
    if (reader->source->binary)
        read_foreign(reader, reader->source->binary, 0);
    else if (reader->take_plan && starts_plan_lines(reader->source))
        poly_read_plan_lines(reader);
    else if (poly_reader_is_plain(reader))
        poly_read_plain_table(reader);
    else
        read_text(reader);
}

poly_status poly_read_any(poly_reader *reader)
{
    poly_source *source = reader->source;
    read_source(reader);
    const char *suffix = source->name ? strcasestr(source->name, ".gdb") : NULL;
    if (suffix && strspn(suffix + 4, "/") == strlen(suffix + 4) &&
        source->failure.status == POLY_BAD_INPUT && !source->bytes_read)
        poly_advise(&poly_foreign_formats[POLY_GEODATABASE], source->name,
                    &source->failure); /* it is a folder */
    return poly_reader_finish(reader);
}

static bool take_first(void *context, poly_draft *draft)
{
    poly_stream_skip(draft);
    *(poly_draft **)context = draft;
    return false;
}

poly_status poly_shape_parse(const char *text, size_t length, poly_shape **shape, poly_error *error)
{
    poly_draft *draft = NULL;
    poly_source source = {.read = poly_read_memory, .context = &(poly_memory){text, length}};
    poly_reader reader = {.receive = take_first, .context = &draft, .source = &source};
    *shape = NULL;
    const poly_error *failure =
        poly_read_any(&reader) == POLY_OK && draft ? &draft->error : &reader.failure;
    poly_status status = failure->status == POLY_OK
                             ? poly_draft_build(draft, shape, error)
                             : poly_fail(error, failure->status, "%s", failure->message);
    poly_draft_free(draft);
    poly_source_free(&source);
    return status;
}
