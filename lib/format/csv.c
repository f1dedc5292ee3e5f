/* The columns follow from the table of kinds: each main result fills those for its fields. */
#include "format/csv.h"

#include "base/decimal.h"

#include <csv.h>
#include <math.h>

enum { VALUES = 0, ERRORS = POLY_KINDS, CONNECTED = 2 * POLY_KINDS, POINTS, REJECTED };

/* The column for one field of a main result, or -1. */
static int column_of(poly_kind kind, const poly_field_info *field)
{
    switch (field->offset) {
    case offsetof(poly_record, value):
        return VALUES + (int)kind;
    case offsetof(poly_record, error):
        return ERRORS + (int)kind;
    case offsetof(poly_record, connected):
        return CONNECTED;
    case offsetof(poly_record, points):
        return POINTS;
    default:
        return -1;
    }
}

static void write_column_name(poly_text *out, int column)
{
    static const char *const shared[] = {"connected", "points", "rejected"};
    if (column >= CONNECTED)
        poly_text_format(out, ",%s", shared[column - CONNECTED]);
    else
        poly_text_format(out, ",%s%s", poly_kinds[column % POLY_KINDS].name,
                         column >= ERRORS ? "_error" : "");
}

void poly_csv_show(poly_csv *csv, poly_kind measure)
{
    for (const poly_field_info *const *f = poly_kinds[measure].fields; *f; f++)
        if (column_of(measure, *f) >= 0)
            csv->used[column_of(measure, *f)] = true;
}

/* A spreadsheet would run such text. It reads a signed number as just that. */
static bool looks_like_formula(const char *text)
{
    double number;
    const char *end = poly_parse_double(text, &number);
    return *text && strchr("=+-@\t\r\n", *text) && !(end && !*end && !poly_is_letter(text[1]));
}

static void add_text(poly_text *cells, const char *text)
{
    poly_text cell = {0};
    poly_text_put(&cell, looks_like_formula(text) ? "'" : "");
    poly_text_put(&cell, text);
    size_t room = 2 * cell.count + 2;
    char *quoted =
        cell.count && strpbrk(cell.items, ",;\"\t\r\n") ? poly_text_open(cells, room) : NULL;
    if (quoted)
        poly_text_close(cells, quoted + csv_write(quoted, room, cell.items, cell.count));
    else
        poly_text_add(cells, cell.items, cell.count);
    poly_text_add(cells, "", 1);
    cells->failed |= cell.failed;
    poly_text_free(&cell);
}

void poly_csv_add_row(poly_csv *csv, const char *name, const poly_results *results)
{
    double numbers[REJECTED];
    for (int c = 0; c < REJECTED; c++)
        numbers[c] = NAN;
    const char *cause = NULL;
    poly_record record;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &record);) {
        if (record.kind == POLY_ERROR && !cause)
            cause = record.cause;
        for (const poly_field_info *const *f = poly_kinds[record.kind].fields;
             *f && poly_is_main_result(record.kind); f++) {
            int column = column_of(record.kind, *f);
            if (column >= 0 && isnan(numbers[column]))
                memcpy(&numbers[column], (const char *)&record + (*f)->offset, sizeof(double));
        }
    }
    add_text(&csv->cells, name);
    for (int c = 0; c < REJECTED; c++) {
        if (!isnan(numbers[c]))
            poly_text_number(&csv->cells, "", numbers[c]);
        poly_text_add(&csv->cells, "", 1);
        csv->used[c] |= !isnan(numbers[c]);
    }
    add_text(&csv->cells, cause ? cause : "");
    csv->used[REJECTED] |= cause != NULL;
}

poly_status poly_csv_close(poly_csv *csv, poly_write_fn *write, void *context)
{
    poly_text line = {.failed = csv->cells.failed};
    poly_text_put(&line, "id");
    for (int c = 0; c < POLY_CSV_COLUMNS; c++)
        if (csv->used[c])
            write_column_name(&line, c);
    poly_text_put(&line, "\n");
    poly_status status = poly_text_send(&line, write, context);
    for (size_t at = 0; status == POLY_OK && at < csv->cells.count;) {
        for (int c = -1; c < POLY_CSV_COLUMNS; at += strlen(csv->cells.items + at) + 1, c++)
            if (c < 0 || csv->used[c])
                poly_text_format(&line, c < 0 ? "%s" : ",%s", csv->cells.items + at);
        poly_text_put(&line, "\n");
        status = poly_text_send(&line, write, context);
    }
    poly_text_free(&line);
    poly_text_free(&csv->cells);
    return status;
}
