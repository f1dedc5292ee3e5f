/* Counts of people are often written with a separator of thousands. Taken for a decimal mark, that
 * would make a weight a thousand times too small, so such a weight is refused. */
#include "read/table/attributes.h"

#include "read/table/cell.h"
#include "read/table/names.h"

#include <math.h>
#include <string.h>

/* Whether a number in the first rows, in any column, shows beyond doubt that this is a decimal
 * mark. */
static bool is_decimal_mark(poly_table *t, char wanted)
{
    const poly_row *row;
    const char *mark;
    for (size_t r = 0; (row = poly_table_peek(t, r)); r++)
        for (size_t i = 0; i < row->cells.count; i++)
            if (poly_cell_number(row->cells.items[i], &(double){0}, &mark) && mark &&
                *mark == wanted && !poly_may_mark_thousands(row->cells.items[i], mark))
                return true;
    return false;
}

poly_attributes poly_find_attributes(poly_table *t)
{
    poly_attributes a = {.name = POLY_NO_COLUMN, .weight = poly_find_weight(t)};
    if (t->reader->want != POLY_POINTS)
        return a;
    const poly_row *first = poly_table_peek(t, t->counted);
    const char *cell = first ? poly_row_cell(first, 0) : "";
    for (int i = 0, best = 0; (size_t)i < t->header.cells.count; i++) {
        const char *name = t->header.cells.items[i];
        int rank = poly_reader_rank_name(t->reader, name, strlen(name));
        a.name = rank > best ? i : a.name;
        best = rank > best ? rank : best;
    }
    if (a.name < 0 && *cell && !poly_row_numbers(first, 0, 1) && !poly_cell_starts_geometry(cell))
        a.name = 0;
    if (a.weight >= 0) {
        a.decimal_commas = is_decimal_mark(t, ',');
        a.decimal_points = is_decimal_mark(t, '.') || (!a.decimal_commas && t->delimiter != ';');
    }
    return a;
}

void poly_read_weight(poly_table *t, poly_attributes *a, const poly_row *row, poly_draft *draft)
{
    if (a->weight < 0)
        return;
    const char *cell = poly_row_cell(row, a->weight), *mark;
    double weight;
    if (!poly_cell_number(cell, &weight, &mark))
        weight = NAN;
    else if (mark && poly_may_mark_thousands(cell, mark) &&
             (*mark == ',' ? !a->decimal_commas : !a->decimal_points))
        poly_draft_reject(draft, row->line, POLY_BAD_INPUT,
                          "the %s in the weight \"%s\" may mark decimals or thousands: write "
                          "weights with no separators of "
                          "thousands, and their decimal marks like those of the coordinates",
                          *mark == ',' ? "comma" : "point", poly_excerpt(cell).text);
    poly_reader_weigh(t->reader, draft, weight, cell, row->line);
}
