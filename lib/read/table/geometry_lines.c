/* Inputs that hold geometries and nothing else. */
#include "read/table/geometry_lines.h"

#include "read/table/cell.h"
#include "read/table/table.h"
#include "read/wkt.h"

#include <string.h>

/* Brackets opened less brackets closed. */
static long open_brackets(const char *text)
{
    long depth = 0;
    for (; *(text += strcspn(text, "()")); text++)
        depth += *text == '(' ? 1 : -1;
    return depth;
}

/* Whether the next line starts a geometry of its own, so that the one before was cut off. A
 * collection's members start lines too, but they follow a comma or a bracket. */
static bool next_starts_afresh(poly_source *source, const poly_text *text)
{
    size_t length, end = text->count;
    if (!poly_source_peek(source, 0, &length))
        return true;
    while (end > 0 && strchr(" \t\n", text->items[end - 1]))
        end--;
    const char *next = poly_source_text(source);
    return poly_geometry_starts(next + strspn(next, " \t")) &&
           !(end > 0 && strchr("(,", text->items[end - 1]) &&
             poly_wkt_starts(text->items) == POLY_COLLECTION);
}

/* Joins the lines of one geometry in `joined`, and returns them. */
static const char *join_lines(poly_reader *reader, const char *first, long depth, poly_text *joined)
{
    poly_source *source = reader->source;
    joined->count = 0;
    poly_text_line(joined, first, strlen(first));
    for (bool opened = depth > 0;
         (depth > 0 || !opened) && !joined->failed && !next_starts_afresh(source, joined);) {
        size_t length;
        const char *line = poly_source_line(source, &length);
        if (!line || joined->count + length > POLY_MAX_RECORD)
            break;
        opened |= length > 0;
        depth += open_brackets(line);
        poly_text_line(joined, line, length);
    }
    if (joined->failed)
        poly_reader_no_memory(reader);
    return poly_text_string(joined);
}

/* GeoJSON, a list of points or PostgreSQL's bytes, as the only column under a header. */
static void read_cell(poly_reader *reader, const char *text, long line)
{
    poly_draft *draft = poly_reader_begin(reader, line);
    if (!draft)
        return;
    poly_cell_parse(text, draft);
    poly_reader_deliver(reader, draft);
}

void poly_read_geometry_lines(poly_reader *reader)
{
    poly_text joined = {0};
    poly_reader_ignores(reader, POLY_NO_IDS | POLY_NO_COLUMNS, "WKT or WKB by itself");
    size_t length;
    for (const char *text;
         !reader->stopped && (text = poly_source_line(reader->source, &length));) {
        long line = reader->source->line - 1;
        if (poly_is_decoration(text, length))
            continue;
        text += strspn(text, " \t");
        if (!poly_geometry_starts(text) && poly_cell_starts_geometry(text)) {
            read_cell(reader, text, line);
            continue;
        }
        long depth = *text == '#' ? 0 : open_brackets(text);
        if (depth > 0 || (poly_is_letter(*text) && !strchr(text, '(') && !poly_wkt_starts(text)))
            text = join_lines(reader, text, depth, &joined);
        while (text && *(text += strspn(text, " \t\n;,")) && *text != '#' && !reader->stopped) {
            poly_draft *draft = poly_reader_begin(reader, line);
            if (!draft)
                break;
            text =
                poly_wkb_starts(text) ? poly_wkb_parse(text, draft) : poly_wkt_parse(text, draft);
            const char *next = text ? text + strspn(text, " \t\n;,") : "";
            if (*next && *next != '#' && !poly_geometry_starts(next)) {
                poly_draft_reject(draft, line, POLY_BAD_INPUT,
                                  "there is text after the geometry: \"%s\"",
                                  poly_excerpt(next).text);
                text = NULL;
            }
            poly_reader_deliver(reader, draft);
        }
    }
    poly_text_free(&joined);
}
