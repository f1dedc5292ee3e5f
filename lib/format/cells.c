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

static void add_plain_name(poly_text *out, const char *name)
{
    if (name && strcmp(name, "-") != 0)
        poly_id_unescape(out, name, strlen(name));
}

void poly_add_name_cell(poly_text *out, const char *name)
{
    poly_text plain = {0};
    add_plain_name(&plain, name);
    poly_add_cell(out, poly_text_string(&plain));
    out->failed |= plain.failed;
    poly_text_free(&plain);
}

enum { END_OF_ROW = POLY_MOST_COLUMNS, TEXT = 't', NUMBER = 'n' };

/* A held cell is its column, its type, its plain text and a NUL. */
static poly_text *begin_cell(poly_held_rows *rows, int column, char type)
{
    poly_text_add(&rows->cells, (const char *)&(uint16_t){(uint16_t)column}, sizeof(uint16_t));
    poly_text_add(&rows->cells, &type, 1);
    rows->used[column] = true;
    return &rows->cells;
}

void poly_hold_text(poly_held_rows *rows, int column, const char *text)
{
    poly_add_message(begin_cell(rows, column, TEXT), text);
    poly_text_add(&rows->cells, "", 1);
}

void poly_hold_name(poly_held_rows *rows, int column, const char *name)
{
    add_plain_name(begin_cell(rows, column, TEXT), name);
    poly_text_add(&rows->cells, "", 1);
}

void poly_hold_number(poly_held_rows *rows, int column, double value)
{
    if (isnan(value))
        return;
    poly_text_number(begin_cell(rows, column, NUMBER), "", value);
    poly_text_add(&rows->cells, "", 1);
}

void poly_end_row(poly_held_rows *rows)
{
    poly_text_add(&rows->cells, (const char *)&(uint16_t){END_OF_ROW}, sizeof(uint16_t));
}

/* Sets the cells of one row by their columns, and returns the next row. */
static const char *spread_row(const char *at, const char **cells)
{
    for (uint16_t column;
         memcpy(&column, at, sizeof column), at += sizeof column, column != END_OF_ROW;
         at += strlen(at) + 1)
        cells[column] = cells[column] ? cells[column] : at;
    return at;
}

poly_status poly_list_held(poly_held_rows *rows, poly_column_name_fn *name, poly_cells_fn *receive,
                           void *context)
{
    const char *cells[POLY_MOST_COLUMNS] = {NULL};
    int columns[POLY_MOST_COLUMNS], count = 0;
    poly_text names = {.failed = rows->cells.failed};
    for (int c = 0; c < POLY_MOST_COLUMNS; c++) {
        if (rows->used[c]) {
            name(&names, columns[count++] = c);
            poly_text_add(&names, "", 1);
        }
    }
    poly_cell *row = names.failed ? NULL : POLY_NEW(poly_cell, count);
    poly_status status = row ? POLY_OK : POLY_NO_MEMORY;
    for (size_t at = 0; status == POLY_OK && at < rows->cells.count;) {
        at = (size_t)(spread_row(rows->cells.items + at, cells) - rows->cells.items);
        size_t filled = 0;
        const char *column = names.items;
        for (int i = 0; i < count; cells[columns[i++]] = NULL, column += strlen(column) + 1) {
            const char *cell = cells[columns[i]];
            if (cell && cell[1])
                row[filled++] = *cell == TEXT ? (poly_cell){column, cell + 1, 0}
                                              : (poly_cell){column, NULL, poly_number_in(cell + 1)};
        }
        status = receive(context, row, filled) ? POLY_OK : POLY_STOPPED;
    }
    free(row);
    poly_text_free(&names);
    poly_text_free(&rows->cells);
    return status;
}

poly_status poly_write_held(poly_held_rows *rows, poly_column_name_fn *name, poly_write_fn *write,
                            void *context)
{
    const char *cells[POLY_MOST_COLUMNS] = {NULL};
    int columns[POLY_MOST_COLUMNS], count = 0;
    poly_text line = {.failed = rows->cells.failed};
    for (int c = 0; c < POLY_MOST_COLUMNS; c++) {
        if (rows->used[c]) {
            poly_text_put(&line, count ? "," : "");
            name(&line, columns[count++] = c);
        }
    }
    poly_text_put(&line, "\n");
    poly_status status = poly_text_send(&line, write, context);
    for (size_t at = 0; status == POLY_OK && at < rows->cells.count;) {
        at = (size_t)(spread_row(rows->cells.items + at, cells) - rows->cells.items);
        for (int i = 0; i < count; cells[columns[i++]] = NULL) {
            const char *cell = cells[columns[i]];
            if (cell && cell[1])
                (*cell == TEXT ? poly_add_cell : poly_text_put)(&line, cell + 1);
            poly_text_put(&line, i + 1 < count ? "," : "\n");
        }
        status = poly_text_send(&line, write, context);
    }
    poly_text_free(&line);
    poly_text_free(&rows->cells);
    return status;
}
