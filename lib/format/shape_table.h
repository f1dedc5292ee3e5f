/* Results as a table with a row for each shape. The rows are held until the end, since only then is
 * it known which measures they have. */
#ifndef POLY_FORMAT_SHAPE_TABLE_H
#define POLY_FORMAT_SHAPE_TABLE_H

#include "format/cells.h"
#include "result/list.h"

/* `name` is the shape's id as plain text. */
void poly_shape_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results);
/* Writes the table and frees it. It shows the columns of `measure`, which may be POLY_NONE, even if
 * they are empty, unless the same measure was taken over points. It fails as poly_write_held does.
 */
poly_status poly_shape_table_close(poly_held_rows *rows, poly_kind measure, poly_write_fn *write,
                                   void *context);
poly_column_name_fn poly_shape_table_name;

#endif
