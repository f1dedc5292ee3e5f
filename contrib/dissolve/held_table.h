/* The cells of a table, held as one number each. There is one such table in a run. */
#ifndef DISSOLVE_HELD_TABLE_H
#define DISSOLVE_HELD_TABLE_H

#include <poly.h>

/* False, after fail_row, if the row is wider than the first. */
bool table_add_row(const poly_plan_row *row);
/* In a matrix, a row of empty cells is a unit with no district. Under keys it is nothing, and this
 * drops it. */
void table_drop_empty_rows(void);
size_t table_rows(void);
size_t table_columns(void);
const char *table_cell(size_t row, size_t column);
const long *table_lines(void);
/* Its cells last until the next call. */
poly_plan_row table_row(size_t row);
/* The cells of a column from one row on. Free the array. */
const char **table_column(size_t column, size_t first_row);
/* How many different cells a column has from one row on, apart from empty ones. */
size_t table_count_distinct(size_t column, size_t first_row);
void table_free(void);

#endif
