/* The names, weights and groups in a table. */
#include "read/table/attributes.h"

#include "read/columns.h"
#include "read/table/cell.h"
#include "read/table/names.h"

#include <math.h>
#include <string.h>

enum { MOST_NAME_COLUMNS = 100 };

poly_attributes poly_find_attributes(poly_table *t)
{
    poly_attributes a = {.name = POLY_NO_COLUMN};
    for (poly_attribute k = 0; k < POLY_FIELDS; k++)
        a.fields[k] = poly_find_field(t, k);
    return a;
}

/* Whether the first rows all differ in a column. */
static bool tells_apart(poly_table *t, int column)
{
    poly_set seen = {0};
    bool known = false;
    const poly_row *row;
    for (size_t r = t->counted; !known && (row = poly_table_peek(t, r)); r++)
        if (!poly_set_add(&seen, poly_hash_text(0, poly_row_cell(row, column)), &known))
            poly_reader_no_memory(t->reader);
    free(seen.slots);
    return !known;
}

/* The higher, the likelier that a column has names; 0 if it has none. */
static int rank_names(poly_table *t, const poly_row *first, int column)
{
    const char *title = poly_row_cell(&t->header, column), *cell = poly_row_cell(first, column);
    int usual = poly_reader_rank_name(t->reader, title, strlen(title));
    bool text = *cell && *cell != '#' &&
                !poly_row_numbers(first, (size_t)column, (size_t)column + 1) &&
                !poly_cell_starts_geometry(cell);
    return usual                                        ? 3 + usual
           : text && column == 0                        ? 3
           : poly_has_word(title, "name id code label") ? 2
                                                        : text;
}

static int choose_names(poly_table *t, const poly_attributes *a, const int axes[2])
{
    const poly_row *first = poly_table_peek(t, t->counted);
    int chosen = POLY_NO_COLUMN, best = 0;
    for (int i = 0; first && (size_t)i < first->width && i < MOST_NAME_COLUMNS; i++) {
        int rank = i == axes[0] || i == axes[1] || i == a->fields[POLY_WEIGHT_FIELD]
                       ? 0
                       : rank_names(t, first, i);
        rank = rank && tells_apart(t, i) ? rank + 2 * POLY_BEST_NAME : rank > 2 ? rank : 0;
        chosen = rank > best ? i : chosen;
        best = rank > best ? rank : best;
    }
    return chosen;
}

/* A row may lack its last cells if those hold no numbers, and all rows may end in a separator. */
static void choose_widths(poly_table *t, poly_attributes *a)
{
    const poly_row *first = poly_table_peek(t, t->counted), *row;
    if (!first || t->counted || !(t->header.width || t->reader->weight))
        return;
    a->width = t->header.width ? t->header.width : first->width;
    size_t narrowest = SIZE_MAX;
    for (size_t r = 0; (row = poly_table_peek(t, r)); r++) {
        narrowest = row->width < narrowest ? row->width : narrowest;
        for (size_t i = a->least_width; i < row->cells.count && i < a->width; i++)
            a->least_width = poly_row_numbers(row, i, i + 1) ? i + 1 : a->least_width;
    }
    if (narrowest < a->width && t->reader->weight && a->least_width == narrowest &&
        t->delimiter == ' ')
        a->least_width = a->width; /* blanks cannot show an empty cell */
    a->most_width = narrowest > a->width ? narrowest : a->width;
}

void poly_attributes_begin(poly_table *t, poly_attributes *a, const int axes[2])
{
    const poly_reader *reader = t->reader;
    int weight = a->fields[POLY_WEIGHT_FIELD];
    if (weight >= 0)
        a->separators = poly_separators_begin(t, weight);
    if (weight >= 0 || (reader->want == POLY_POINTS && axes[0] != axes[1]))
        choose_widths(t, a);
    if (reader->want != POLY_POINTS)
        return;
    a->name = reader->roles.names[POLY_NAME_ROLE] ? poly_find_role(t, POLY_NAME_ROLE)
                                                  : choose_names(t, a, axes);
    poly_totals_begin(&a->totals, t, weight, axes);
}

static void check_width(const poly_attributes *a, const poly_row *row, poly_draft *draft)
{
    bool remark = *poly_row_cell(row, (int)a->width) == '#';
    if (a->width && !remark &&
        (row->width < a->least_width || row->width > a->most_width || row->cells.count > a->width))
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT, "this row has %zu cells, not %zu: %s",
                          row->width, a->width,
                          row->width > a->width ? "a cell with the separator in it needs quotes"
                                                : "one is missing");
}

void poly_read_attributes(poly_table *t, poly_attributes *a, poly_row *row, poly_draft *draft)
{
    check_width(a, row, draft);
    poly_field_value values[POLY_FIELDS] = {{"", NAN}, {"", NAN}, {"", NAN}, {"", NAN}};
    if (a->fields[POLY_WEIGHT_FIELD] >= 0)
        values[POLY_WEIGHT_FIELD].number = poly_read_count(t, &a->separators, row, draft);
    for (int k = 0; k < POLY_FIELDS; k++) {
        values[k].text = poly_row_cell(row, a->fields[k]);
        if (k <= POLY_Y_FIELD && *values[k].text &&
            !poly_cell_number(values[k].text, &values[k].number, NULL))
            values[k].number = NAN;
    }
    poly_take_fields(t->reader, draft, values, row->line);
    if (t->reader->want != POLY_SHAPES)
        poly_totals_add(&a->totals, t, row, draft);
}

/* A column with no name is called by its number. */
void poly_list_columns(const poly_table *t, const poly_row *row, const int except[2],
                       poly_draft *draft)
{
    size_t width = t->header.width ? t->header.width : row->width;
    for (int i = 0; poly_wants_columns(t->reader) && (size_t)i < width; i++) {
        const char *name = poly_row_cell(&t->header, i), *cell = poly_row_cell(row, i);
        if (i != except[0] && i != except[1])
            poly_add_column(&draft->columns, *name ? name : poly_number(i + 1).text, cell,
                            strlen(cell));
    }
}
