/* The table with a row for each trip. */
#ifndef POLY_FORMAT_PATH_TABLE_H
#define POLY_FORMAT_PATH_TABLE_H

#include "format/cells.h"
#include "result/list.h"

/* A path record does not say whether its J is a point or a source, but its last corner shows that.
 * `point` may be null. */
bool poly_path_ends_at(const poly_record *path, const poly_weighted_point *point);

void poly_path_table_add(poly_held_rows *rows, const poly_item *item, const poly_results *results);
poly_column_name_fn poly_path_table_name;
/* Writes the table, and frees its rows. */
poly_status poly_path_table_close(poly_held_rows *rows, poly_write_fn *write, void *context);

#endif
