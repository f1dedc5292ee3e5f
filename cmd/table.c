/* --csv. Each row is kept with all possible columns, parted by NULs. */
#include "table.h"

#include "command.h"
#include "output.h"

#include "format/fields.h"
#include "format/id.h"

#include <csv.h>

/* A column is filled from a field of some kinds of record, counted from the one after the id. */
static const struct {
    const char *name, *kinds;
    int field;
} columns[] = {{"beer", "beer", 0},       {"l1", "l1", 0},
               {"l2", "l2", 0},           {"vispairs", "vispairs", 0},
               {"l1sum", "l1sum", 0},     {"beer_error", "beer", 1},
               {"l1_error", "l1", 1},     {"l2_error", "l2", 1},
               {"connected", "l1 l2", 2}, {"points", "vispairs l1sum", 1},
               {"rejected", "error", 1}};

enum { COLUMNS = sizeof columns / sizeof *columns, REJECTED = COLUMNS - 1 };

static poly_text rows;
static bool used[COLUMNS];

/* A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
static void add_text(const char *text, size_t length)
{
    poly_text cell = {0};
    if (length && strchr("=+-@\t\r\n", *text))
        poly_text_put(&cell, "'");
    poly_text_add(&cell, text, length);
    char *quoted = cell.count && strpbrk(cell.items, ",;\"\t\r\n")
                       ? poly_text_open(&rows, 2 * cell.count + 2)
                       : NULL;
    if (quoted)
        poly_text_close(&rows,
                        quoted + csv_write(quoted, 2 * cell.count + 2, cell.items, cell.count));
    else
        poly_text_add(&rows, cell.items, cell.count);
    rows.failed |= cell.failed;
    poly_text_free(&cell);
}

static poly_field find_field(const char *results, int column)
{
    for (const char *end; (end = strchr(results, '\n')); results = end + 1) {
        poly_field field = poly_next_field(&results);
        if (!poly_is_one_of(field.text, field.length, columns[column].kinds))
            continue;
        for (int i = -1; i <= columns[column].field; i++)
            field = poly_next_field(&results);
        if (column == REJECTED)
            field.length = (size_t)(end - field.text);
        return field;
    }
    return (poly_field){"", 0};
}

void table_add(const char *id, const poly_text *results)
{
    if (!results->count)
        return;
    poly_text plain = {0};
    poly_id_unescape(&plain, id, strlen(id));
    add_text(plain.items, plain.count);
    rows.failed |= plain.failed || results->failed;
    poly_text_free(&plain);
    for (int c = 0; c < COLUMNS; c++) {
        poly_field field = find_field(results->items, c);
        poly_text_add(&rows, "", 1);
        add_text(field.text, field.length);
        used[c] |= field.length > 0;
    }
    poly_text_add(&rows, "", 1);
}

void table_print(void)
{
    poly_text out = {.failed = rows.failed};
    poly_text_put(&out, "id");
    for (int c = 0; c < COLUMNS; c++) {
        used[c] |= c != REJECTED &&
                   poly_is_one_of(self->results, strcspn(self->results, " "), columns[c].kinds);
        if (used[c])
            poly_text_format(&out, ",%s", columns[c].name);
    }
    poly_text_put(&out, "\n");
    output_text(&out);
    for (size_t at = 0; at < rows.count;) {
        for (int c = -1; c < COLUMNS; at += strlen(rows.items + at) + 1, c++)
            if (c < 0 || used[c])
                poly_text_format(&out, c < 0 ? "%s" : ",%s", rows.items + at);
        poly_text_put(&out, "\n");
        output_text(&out);
    }
    poly_text_free(&out);
    poly_text_free(&rows);
}
