/* The delimiter is the first that cuts most of the first lines into the same number of cells. */
#include "read/table/plain.h"

#include "format/id.h"
#include "read/table/table.h"

#include <string.h>

enum { LINES = 20 };

static char choose_delimiter(poly_source *source, poly_row *row)
{
    char best = ',';
    size_t most = 0;
    for (const char *d = "\t;,| "; *d; d++) {
        size_t lines = 0, alike = 0, width = 0;
        for (size_t offset = 0, length; lines < LINES && poly_source_peek(source, offset, &length);
             offset += length + 1, lines++) {
            poly_row_split(row, poly_source_text(source) + offset, length, *d);
            alike += row->width > 1 ? 1U + (row->width == width) : 0;
            width = row->width;
        }
        if (alike > most && (*d != ' ' || 2 * most < lines)) {
            most = alike;
            best = *d;
        }
    }
    return best;
}

static bool is_ascii(const poly_row *row)
{
    char all = 0;
    for (size_t i = 0; i < row->cells.count; i++)
        for (const char *at = row->cells.items[i]; *at; at++)
            all = (char)(all | *at);
    return !(all & 0x80);
}

/* Its cells then compare equal to the ids of shapes and the names of points. */
static bool make_utf8(poly_row *row, poly_text *plain)
{
    poly_text escaped = {0};
    plain->count = 0;
    for (size_t i = 0; i < row->cells.count; i++) {
        escaped.count = 0;
        poly_add_escaped(&escaped, row->cells.items[i], strlen(row->cells.items[i]));
        poly_id_unescape(plain, escaped.items, escaped.count);
        poly_text_add(plain, "", 1);
    }
    bool ok = !escaped.failed && !plain->failed;
    for (size_t i = 0, at = 0; ok && i < row->cells.count; at += strlen(plain->items + at) + 1)
        row->cells.items[i++] = plain->items + at;
    poly_text_free(&escaped);
    return ok;
}

void poly_read_plain_table(poly_reader *reader)
{
    poly_table t = {.reader = reader};
    poly_text plain = {0};
    t.delimiter = choose_delimiter(reader->source, &t.row);
    for (poly_row *row; (row = poly_table_next(&t));) {
        if (!reader->received &&
            (row->cells.count == 1 || strncmp(row->cells.items[0], "sep=", 4) == 0)) {
            poly_reader_note(reader, row->line, "skipped this line: it looks like a title");
        } else if (!is_ascii(row) && !make_utf8(row, &plain)) {
            poly_reader_no_memory(reader);
        } else {
            t.names_with_hash = true;
            reader->received++;
            reader->stopped |=
                !reader->take_row(reader->context, row->line, (const char *const *)row->cells.items,
                                  row->cells.count);
        }
    }
    poly_text_free(&plain);
    poly_table_free(&t);
}
