/* A chain of plans has millions of cells, but few different ones. */
#include "dissolve/held_table.h"

#include "command.h"
#include "dissolve/unit_fields.h"

static struct {
    words texts;
    ARRAY(int32_t) cells; /* row after row */
    ARRAY(long) lines;
    size_t columns;
    const char **row;
    size_t *stamps, stamp; /* by text: the count in which it was last seen */
} table;

bool table_add_row(const poly_plan_row *row)
{
    size_t filled = row->count;
    while (filled && !*row->cells[filled - 1])
        filled--;
    if (!table.lines.count)
        table.columns = row->count;
    if (filled > table.columns)
        return fail_row(row->line, "this row has %zu cells, and the first has %zu", filled,
                        table.columns);
    PUSH(table.lines, row->line);
    for (size_t c = 0; c < table.columns; c++)
        PUSH(table.cells, words_add(&table.texts, c < filled ? row->cells[c] : ""));
    return true;
}

static bool is_empty(size_t row)
{
    for (size_t c = 0; c < table.columns; c++)
        if (*table_cell(row, c))
            return false;
    return true;
}

/* Whether the table has empty rows, and a column whose cells nearly all differ in the others. */
static bool has_empty_rows_under_keys(void)
{
    size_t filled = 0;
    for (size_t r = 0; r < table_rows(); r++)
        if (!is_empty(r))
            filled++;
    if (filled == table_rows() || table.columns <= 1)
        return false;
    for (size_t c = 0; c < table.columns; c++)
        if (is_nearly_all(table_count_distinct(c, 0), filled))
            return true;
    return false;
}

void table_drop_empty_rows(void)
{
    if (!has_empty_rows_under_keys())
        return;
    size_t kept = 0;
    for (size_t r = 0; r < table_rows(); r++) {
        if (is_empty(r))
            continue;
        memmove(table.cells.items + kept * table.columns, table.cells.items + r * table.columns,
                table.columns * sizeof *table.cells.items);
        table.lines.items[kept++] = table.lines.items[r];
    }
    table.lines.count = kept;
    table.cells.count = kept * table.columns;
}

size_t table_rows(void)
{
    return table.lines.count;
}

size_t table_columns(void)
{
    return table.columns;
}

const char *table_cell(size_t row, size_t column)
{
    return table.texts.all.items[table.cells.items[row * table.columns + column]];
}

const long *table_lines(void)
{
    return table.lines.items;
}

poly_plan_row table_row(size_t row)
{
    if (!table.row)
        table.row = ZEROED(const char *, table.columns);
    for (size_t c = 0; c < table.columns; c++)
        table.row[c] = table_cell(row, c);
    return (poly_plan_row){.line = table.lines.items[row], table.row, table.columns};
}

const char **table_column(size_t column, size_t first_row)
{
    const char **cells = ZEROED(const char *, table_rows());
    for (size_t r = first_row; r < table_rows(); r++)
        cells[r - first_row] = table_cell(r, column);
    return cells;
}

size_t table_count_distinct(size_t column, size_t first_row)
{
    if (!table.stamps)
        table.stamps = ZEROED(size_t, table.texts.all.count);
    size_t count = 0;
    table.stamp++;
    for (size_t r = first_row; r < table_rows(); r++) {
        int32_t text = table.cells.items[r * table.columns + column];
        bool is_new = table.stamps[text] != table.stamp;
        if (is_new && *table.texts.all.items[text])
            count++;
        table.stamps[text] = table.stamp;
    }
    return count;
}

void table_free(void)
{
    words_free(&table.texts);
    free(table.cells.items);
    free(table.lines.items);
    free((void *)table.row);
    free(table.stamps);
}
