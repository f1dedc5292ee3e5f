/* The columns follow from the table of kinds: each main result fills those for its fields. */
#include "format/csv.h"

#include <math.h>
#include <string.h>

/* Measures share the columns `connected`, `points` and `weight`. A measure over weighted points
 * whose value for one of those differs from another measure's has a column of its own for that. */
enum { MEASURES = POLY_L1SUM, SHARED_FIELDS = 3, WEIGHTED = POLY_L2POINTS - POLY_BEERPOINTS + 1 };
enum {
    ID,
    VALUES,
    ERRORS = VALUES + MEASURES,
    SHARED = ERRORS + MEASURES,
    OWN = SHARED + SHARED_FIELDS,
    REJECTED = OWN + WEIGHTED * SHARED_FIELDS,
    COLUMNS
};
_Static_assert((int)COLUMNS <= (int)POLY_MOST_COLUMNS, "the columns fit");

/* The column for one field of a main result. */
static int column_of(poly_kind kind, const poly_field_info *field)
{
    switch (field->offset) {
    case offsetof(poly_record, value):
        return VALUES + (int)kind - 1;
    case offsetof(poly_record, error):
        return ERRORS + (int)kind - 1;
    case offsetof(poly_record, connected):
        return SHARED;
    case offsetof(poly_record, points):
        return SHARED + 1;
    default:
        return SHARED + 2;
    }
}

static void write_column_name(poly_text *out, int column)
{
    static const char *const shared[SHARED_FIELDS] = {"connected", "points", "weight"};
    if (column == ID || column == REJECTED)
        poly_text_put(out, column == ID ? "id" : "rejected");
    else if (column >= OWN)
        poly_text_format(out, "%s_%s",
                         poly_kinds[POLY_BEERPOINTS + (column - OWN) / SHARED_FIELDS].name,
                         shared[(column - OWN) % SHARED_FIELDS]);
    else if (column >= SHARED)
        poly_text_put(out, shared[column - SHARED]);
    else
        poly_text_format(out, "%s%s", poly_kinds[1 + (column - VALUES) % MEASURES].name,
                         column >= ERRORS ? "_error" : "");
}

static bool is_weighted(poly_kind kind)
{
    return kind >= POLY_BEERPOINTS && kind <= POLY_L2POINTS;
}

static void fill(double *numbers, const poly_record *record)
{
    for (const poly_field_info *const *f = poly_kinds[record->kind].fields; *f; f++) {
        int column = column_of(record->kind, *f);
        double value;
        memcpy(&value, (const char *)record + (*f)->offset, sizeof value);
        if (isnan(numbers[column]))
            numbers[column] = value;
        else if (column >= SHARED && is_weighted(record->kind) && value != numbers[column])
            numbers[OWN + SHARED_FIELDS * ((int)record->kind - POLY_BEERPOINTS) + column - SHARED] =
                value;
    }
}

void poly_csv_add_row(poly_held_rows *rows, const char *name, const poly_results *results)
{
    double numbers[REJECTED];
    for (int c = 0; c < REJECTED; c++)
        numbers[c] = NAN;
    const char *cause = NULL;
    poly_record record;
    for (int weighted = 0; weighted < 2; weighted++) {
        for (size_t cursor = 0; poly_results_next(results, &cursor, &record);) {
            if (record.kind == POLY_ERROR && !cause)
                cause = record.cause;
            if (poly_is_main_result(record.kind) && is_weighted(record.kind) == weighted)
                fill(numbers, &record);
        }
    }
    poly_add_cell(&rows->cells, name);
    poly_end_cell(rows);
    for (int c = VALUES; c < REJECTED; c++)
        poly_hold_number(rows, c, numbers[c]);
    poly_add_cell(&rows->cells, cause ? cause : "");
    poly_end_cell(rows);
    rows->used[REJECTED] |= cause != NULL;
}

poly_status poly_csv_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                           void *context)
{
    if (poly_is_main_result(measure) && !rows->used[VALUES + poly_over_points(measure) - 1])
        for (const poly_field_info *const *f = poly_kinds[measure].fields; *f; f++)
            rows->used[column_of(measure, *f)] = true;
    poly_held_rows header = {.cells = {0}};
    for (int c = 0; c < COLUMNS; c++) {
        write_column_name(&header.cells, c);
        poly_end_cell(&header);
    }
    return poly_write_held(rows, &header, COLUMNS, write, context);
}
