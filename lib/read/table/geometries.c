/* Inputs whose shapes are WKT or hex WKB: by themselves, or in a column of a table. */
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
        poly_reader_fail(reader, source->line, POLY_NO_MEMORY, "out of memory");
    return poly_text_string(joined);
}

void poly_read_geometries(poly_reader *reader)
{
    poly_text joined = {0};
    poly_reader_ignore_id_field(reader, "WKT or WKB by itself");
    size_t length;
    for (const char *text;
         !reader->stopped && (text = poly_source_line(reader->source, &length));) {
        long line = reader->source->line - 1;
        text += strspn(text, " \t");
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

/* How much a cell looks like the geometry that is wanted: a table may have centroids too. */
static int promise(const char *cell, poly_contents want)
{
    poly_geometry type = poly_geometry_starts(cell);
    if (!type)
        return poly_has_coordinates(cell, strlen(cell));
    bool points = type == POLY_POINT || type == POLY_MULTIPOINT,
         lines = type == POLY_LINESTRING || type == POLY_MULTILINESTRING;
    return !lines && points == (want != POLY_SHAPES) ? 3 : 2;
}

/* The column that this row has its geometry in, given where earlier rows had it. */
static int geometry_column(const poly_row *row, int usual, poly_contents want)
{
    int best = promise(poly_row_cell(row, usual), want);
    for (int i = 0; best < 3 && (size_t)i < row->cells.count; i++) {
        int here = promise(row->cells.items[i], want);
        if (here > best) {
            best = here;
            usual = i;
        }
    }
    /* With nothing else to go by, a second cell is a damaged geometry rather than none. */
    return usual < 0 && row->cells.count == 2 ? 1 : usual;
}

static bool repeats(const poly_row *row, const poly_row *header)
{
    for (size_t i = 0; i < row->cells.count; i++)
        if (strcmp(row->cells.items[i], poly_row_cell(header, (int)i)) != 0)
            return false;
    return row->cells.count == header->cells.count;
}

void poly_read_geometry_table(poly_reader *reader, const poly_layout *layout)
{
    const poly_row *header = &layout->header;
    int id = poly_row_find_id_field(header, reader), named = poly_row_find(header, "name");
    int geometry = poly_row_find(header, POLY_GEOMETRY_NAMES);
    if (id < 0)
        id = poly_row_find(header, "id");
    poly_row row = {0};
    while (poly_row_read(&row, reader, layout->delimiter)) {
        geometry = geometry_column(&row, geometry, reader->want);
        const char *cell = poly_row_cell(&row, geometry), *first = row.cells.items[0];
        if (repeats(&row, header) ||
            (*first == '#' && (poly_is_blank(first[1]) || row.cells.count == 1)))
            continue;
        poly_draft *draft = poly_reader_begin(reader, row.line);
        if (!draft)
            break;
        const char *name = poly_row_cell(&row, header->cells.count ? id : geometry == 0);
        if (!*name && !reader->id_field)
            name = poly_row_cell(&row, named);
        poly_reader_name(reader, draft, name, strlen(name));
        if (*cell && !poly_is_one_of(cell, strlen(cell), "null none na n/a nan \\N"))
            poly_geometry_parse(cell, draft);
        /* A bracket too many in unquoted WKT leaves its other rings in the next cells. */
        const char *after = poly_row_cell(&row, geometry + 1);
        if (*after == '(' && (after[1] == '(' || (poly_is_digit(after[1 + (after[1] == '-')]) &&
                                                  strchr(after, ' ') && !strchr(after, ')'))))
            poly_draft_reject(draft, row.line, POLY_BAD_INPUT,
                              "there is text after the geometry: \"%s\"", poly_excerpt(after).text);
        poly_reader_deliver(reader, draft);
    }
    poly_row_free(&row);
}
