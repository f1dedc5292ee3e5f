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

enum { END_OF_ROW = UINT16_MAX, TEXT = 't', NUMBER = 'n' };

/* A held cell is its column, its type, its plain text and a NUL. */
static poly_text *begin_cell(poly_held_rows *rows, int column, char type)
{
    poly_text_add(&rows->cells, (const char *)&(uint16_t){(uint16_t)column}, sizeof(uint16_t));
    poly_text_add(&rows->cells, &type, 1);
    if (column < POLY_MOST_COLUMNS)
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

static int column_of_field(poly_held_rows *rows, const char *name)
{
    int column = POLY_MOST_COLUMNS;
    const poly_text *names = &rows->field_names;
    for (size_t at = 0; at < names->count; at += strlen(names->items + at) + 1, column++)
        if (strcmp(names->items + at, name) == 0)
            return column;
    poly_text_add(&rows->field_names, name, strlen(name) + 1);
    rows->field_count++;
    rows->cells.failed |= names->failed || column >= END_OF_ROW;
    return column;
}

static void add_end(poly_held_rows *rows)
{
    poly_text_add(&rows->cells, (const char *)&(uint16_t){END_OF_ROW}, sizeof(uint16_t));
}

void poly_end_row(poly_held_rows *rows, const poly_item *item)
{
    for (size_t i = 0; i < item->field_count; i++)
        poly_hold_text(rows, column_of_field(rows, item->fields[i].name), item->fields[i].value);
    add_end(rows);
}

/* Moves past the number that starts a cell or ends a row, and returns it. */
static int take_column(const char **at)
{
    uint16_t column;
    memcpy(&column, *at, sizeof column);
    *at += sizeof column;
    return column;
}

void poly_repeat_rows(poly_held_rows *rows, const poly_text *earlier, const char *name)
{
    for (const char *at = earlier->items; at < earlier->items + earlier->count;) {
        int column = take_column(&at);
        if (column == END_OF_ROW) {
            add_end(rows);
            continue;
        }
        size_t length = strlen(at);
        if (column == 0)
            poly_hold_text(rows, column, name);
        else
            poly_text_add(begin_cell(rows, column, *at), at + 1, length);
        at += length + 1;
    }
}

/* The columns that a table uses, in their order. */
typedef struct layout {
    int count;
    int *columns;
    poly_text names;    /* each ends in a NUL */
    const char **cells; /* of one row, by the numbers of all columns */
} layout;

/* A field must not pass for a result, or for another of the table's own columns. */
static bool is_taken(const layout *l, const char *name)
{
    for (size_t at = 0; at < l->names.count; at += strlen(l->names.items + at) + 1)
        if (strcmp(l->names.items + at, name) == 0)
            return true;
    return poly_kind_named(name, strlen(name)) || strcmp(name, "rejected") == 0 ||
           strcmp(name, "wkt") == 0;
}

static bool lay_out(layout *l, const poly_held_rows *rows, poly_column_name_fn *name)
{
    int all = POLY_MOST_COLUMNS + rows->field_count;
    *l = (layout){.columns = POLY_NEW(int, all), .cells = POLY_ZEROED(const char *, all)};
    if (!l->columns || !l->cells || rows->cells.failed)
        return false;
    const char *field = rows->field_names.items;
    for (int c = 0; c < all; c++) {
        if (c >= POLY_MOST_COLUMNS) {
            poly_text_format(&l->names, "%s%s", is_taken(l, field) ? "field_" : "", field);
            field += strlen(field) + 1;
        } else if (rows->used[c]) {
            name(&l->names, c);
        } else {
            continue;
        }
        poly_text_add(&l->names, "", 1);
        l->columns[l->count++] = c;
    }
    return !l->names.failed;
}

/* Sets the cells of the row at an offset, and returns the offset of the next. */
static size_t spread_row(const layout *l, const poly_held_rows *rows, size_t offset)
{
    for (int i = 0; i < l->count; i++)
        l->cells[l->columns[i]] = NULL;
    const char *at = rows->cells.items + offset;
    for (int column = take_column(&at); column != END_OF_ROW; column = take_column(&at)) {
        if (!l->cells[column])
            l->cells[column] = at;
        at += strlen(at) + 1;
    }
    return (size_t)(at - rows->cells.items);
}

static void free_table(layout *l, poly_held_rows *rows)
{
    POLY_FREE(l->columns, (void *)l->cells, l->names.items);
    poly_text_free(&rows->cells);
    poly_text_free(&rows->field_names);
}

/* A field is a number if writing that number gives the same text. Codes stay text, since they have
 * a leading zero or are longer than any count. */
static bool is_plain_number(const char *text)
{
    const double least_code = 1e10;
    double number = poly_number_in(text);
    if (!isfinite(number) || (fabs(number) >= least_code && !strpbrk(text, ".e")))
        return false;
    poly_number_text own = poly_number(number);
    size_t length = strlen(own.text);
    return strncmp(text, own.text, length) == 0 &&
           (!text[length] || strcmp(text + length, ".0") == 0);
}

poly_status poly_list_held(poly_held_rows *rows, poly_column_name_fn *name, poly_cells_fn *receive,
                           void *context)
{
    layout l;
    poly_cell *row = lay_out(&l, rows, name) ? POLY_NEW(poly_cell, l.count) : NULL;
    poly_status status = row ? POLY_OK : POLY_NO_MEMORY;
    for (size_t at = 0; status == POLY_OK && at < rows->cells.count;) {
        at = spread_row(&l, rows, at);
        size_t filled = 0;
        const char *column = l.names.items;
        for (int i = 0; i < l.count; i++, column += strlen(column) + 1) {
            const char *cell = l.cells[l.columns[i]];
            if (!cell || !cell[1])
                continue;
            bool is_field = l.columns[i] >= POLY_MOST_COLUMNS;
            if (*cell == NUMBER || (is_field && is_plain_number(cell + 1)))
                row[filled++] = (poly_cell){column, NULL, poly_number_in(cell + 1)};
            else
                row[filled++] = (poly_cell){column, cell + 1, 0};
        }
        status = receive(context, row, filled) ? POLY_OK : POLY_STOPPED;
    }
    free(row);
    free_table(&l, rows);
    return status;
}

poly_status poly_write_held(poly_held_rows *rows, poly_column_name_fn *name, poly_write_fn *write,
                            void *context)
{
    layout l;
    poly_text line = {.failed = !lay_out(&l, rows, name)};
    for (size_t at = 0; !line.failed && at < l.names.count; at += strlen(l.names.items + at) + 1) {
        poly_text_put(&line, at ? "," : "");
        poly_add_cell(&line, l.names.items + at);
    }
    poly_text_put(&line, "\n");
    poly_status status = poly_text_send(&line, write, context);
    for (size_t at = 0; status == POLY_OK && at < rows->cells.count;) {
        at = spread_row(&l, rows, at);
        for (int i = 0; i < l.count; i++) {
            const char *cell = l.cells[l.columns[i]];
            if (cell && cell[1])
                (*cell == TEXT ? poly_add_cell : poly_text_put)(&line, cell + 1);
            poly_text_put(&line, i + 1 < l.count ? "," : "\n");
        }
        status = poly_text_send(&line, write, context);
    }
    poly_text_free(&line);
    free_table(&l, rows);
    return status;
}
