/* Results as a table with a row for each point that has a value of its own. */
#ifndef POLY_FORMAT_POINT_TABLE_H
#define POLY_FORMAT_POINT_TABLE_H

#include "format/cells.h"
#include "result/list.h"

/* With `all`, points that have no value get rows too. */
void poly_point_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results,
                          bool all);
/* As poly_shape_table_close. */
poly_status poly_point_table_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                                   void *context);
poly_column_name_fn poly_point_table_name;

#endif
