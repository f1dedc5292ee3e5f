/* The table of shapes. Its columns follow from the fields of the measures, in the table of kinds.
 */
#include "format/shape_table.h"

#include <math.h>
#include <string.h>

/* The columns come in groups. In all but SHARED, the measures come in the order of their kinds. */
enum {
    SHARED_COLUMNS = POLY_WEIGHT_COLUMN - POLY_CONNECTED_COLUMN + 1,
    OWN_COLUMNS = SHARED_COLUMNS + POLY_MOST_FIELDS,
    ID = 0,
    VALUES,
    ERRORS = VALUES + POLY_MOST_KINDS,
    SHARED = ERRORS + POLY_MOST_KINDS,
    OWN = SHARED + SHARED_COLUMNS,
    REJECTED = OWN + POLY_MOST_KINDS * OWN_COLUMNS
};
_Static_assert((int)REJECTED < (int)POLY_MOST_COLUMNS, "the columns fit");

/* Whether a measure has a field with this number that goes in the table. A line does not. */
static bool has_column(poly_kind kind, int field)
{
    const poly_field_info *info = poly_kinds[kind].fields[field];
    return poly_is_measure(kind) && info && info->type == POLY_NUMBER_FIELD;
}

/* The column for a field of a measure. With `own`, it is never a shared one. */
static int column_of(poly_kind kind, int field, bool own)
{
    poly_column column = poly_kinds[kind].fields[field]->column;
    if (column == POLY_VALUE_COLUMN || column == POLY_ERROR_COLUMN)
        return (column == POLY_VALUE_COLUMN ? VALUES : ERRORS) + (int)kind;
    int slot = column ? (int)column - POLY_CONNECTED_COLUMN : SHARED_COLUMNS + field;
    return (column && !own ? SHARED : OWN + (int)kind * OWN_COLUMNS) + slot;
}

static bool is_shared(int column)
{
    return column >= SHARED && column < OWN;
}

void poly_shape_table_name(poly_text *out, int column)
{
    poly_text_put(out, column == ID ? "id" : column == REJECTED ? "rejected" : "");
    for (poly_kind kind = POLY_NONE + 1; poly_kind_name(kind); kind++) {
        for (int i = 0; has_column(kind, i); i++) {
            if (column != column_of(kind, i, !is_shared(column)))
                continue;
            if (!is_shared(column))
                poly_text_format(out, column < ERRORS ? "%s" : "%s_", poly_kind_name(kind));
            for (const char *at = poly_kinds[kind].fields[i]->name; column >= ERRORS && *at; at++)
                poly_text_format(out, "%c", *at | 0x20);
            return;
        }
    }
}

/* A shared column gets the first value. If a measure over weighted points differs from that, its
 * value goes to a column of its own. */
static void add_result(poly_held_rows *rows, const poly_record *record, double *shared)
{
    const poly_kind_info *kind = &poly_kinds[record->kind];
    for (int i = 0; has_column(record->kind, i); i++) {
        int column = column_of(record->kind, i, false);
        double value, *first = is_shared(column) ? &shared[column - SHARED] : &value;
        memcpy(&value, (const char *)record + kind->fields[i]->offset, sizeof value);
        *first = isnan(*first) ? value : *first;
        bool own = value != *first && kind->domain == POLY_OVER_WEIGHTS;
        poly_hold_number(rows, column_of(record->kind, i, own), value);
    }
}

void poly_shape_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results)
{
    double shared[SHARED_COLUMNS] = {NAN, NAN, NAN};
    poly_record record;
    poly_hold_text(rows, ID, item->name);
    for (int weighted = 0; weighted < 2; weighted++) {
        for (size_t cursor = 0; poly_results_next(results, &cursor, &record);) {
            if (record.kind == POLY_ERROR && !weighted)
                poly_hold_text(rows, REJECTED, record.cause);
            if (poly_is_measure(record.kind) &&
                (poly_kinds[record.kind].domain == POLY_OVER_WEIGHTS) == weighted)
                add_result(rows, &record, shared);
        }
    }
    poly_end_row(rows, item);
}

poly_status poly_shape_table_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                                   void *context)
{
    rows->used[ID] = true;
    if (poly_is_measure(measure) && !rows->used[VALUES + poly_over_points(measure)] &&
        !(measure == POLY_L2 && rows->used[VALUES + POLY_L2FROM]))
        for (int i = 0; has_column(measure, i); i++)
            rows->used[column_of(measure, i, false)] = true;
    return poly_write_held(rows, poly_shape_table_name, write, context);
}
