/* Cells of CSV, quoted by libcsv. */
#include "format/cells.h"

#include "base/decimal.h"
#include "format/id.h"

#include <csv.h>
#include <math.h>

/* A spreadsheet would run such text. It reads a signed number as just that. */
static bool looks_like_formula(const char *text)
{
    double number;
    const char *end = poly_parse_double(text, &number);
    return *text && strchr("=+-@\t\r\n", *text) && !(end && !*end && !poly_is_letter(text[1]));
}

void poly_add_cell(poly_text *out, const char *text)
{
    poly_text cell = {0};
    poly_text_put(&cell, looks_like_formula(text) ? "'" : "");
    poly_text_put(&cell, text);
    size_t room = 2 * cell.count + 2;
    char *quoted =
        cell.count && strpbrk(cell.items, ",;\"\t\r\n") ? poly_text_open(out, room) : NULL;
    if (quoted)
        poly_text_close(out, quoted + csv_write(quoted, room, cell.items, cell.count));
    else
        poly_text_add(out, cell.items, cell.count);
    out->failed |= cell.failed;
    poly_text_free(&cell);
}

void poly_add_name_cell(poly_text *out, const char *name)
{
    poly_text plain = {0};
    if (name && strcmp(name, "-") != 0)
        poly_id_unescape(&plain, name, strlen(name));
    poly_add_cell(out, poly_text_string(&plain));
    out->failed |= plain.failed;
    poly_text_free(&plain);
}

void poly_end_cell(poly_held_rows *rows)
{
    poly_text_add(&rows->cells, "", 1);
}

void poly_hold_number(poly_held_rows *rows, int column, double value)
{
    if (!isnan(value))
        poly_text_number(&rows->cells, "", value);
    rows->used[column] |= !isnan(value);
    poly_end_cell(rows);
}

static poly_status write_rows(const poly_text *cells, const bool *used, int columns,
                              poly_write_fn *write, void *context)
{
    poly_text line = {0};
    poly_status status = POLY_OK;
    for (size_t at = 0; status == POLY_OK && at < cells->count;) {
        for (int c = 0; c < columns; at += strlen(cells->items + at) + 1, c++) {
            poly_text_put(&line, c && used[c] ? "," : "");
            poly_text_put(&line, !c || used[c] ? cells->items + at : "");
        }
        poly_text_put(&line, "\n");
        status = poly_text_send(&line, write, context);
    }
    poly_text_free(&line);
    return status;
}

poly_status poly_write_held(poly_held_rows *rows, poly_held_rows *header, int columns,
                            poly_write_fn *write, void *context)
{
    poly_status status = rows->cells.failed || header->cells.failed
                             ? POLY_NO_MEMORY
                             : write_rows(&header->cells, rows->used, columns, write, context);
    if (status == POLY_OK)
        status = write_rows(&rows->cells, rows->used, columns, write, context);
    poly_text_free(&rows->cells);
    poly_text_free(&header->cells);
    return status;
}
