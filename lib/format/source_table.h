/* The table of sources: what each one serves. */
#ifndef POLY_FORMAT_SOURCE_TABLE_H
#define POLY_FORMAT_SOURCE_TABLE_H

#include "format/cells.h"
#include "result/list.h"

void poly_source_table_add(poly_held_rows *rows, const poly_item *item,
                           const poly_results *results);
void poly_source_table_name(poly_text *out, int column);
/* Writes the table, and frees the rows. */
poly_status poly_source_table_close(poly_held_rows *rows, poly_write_fn *write, void *context);

#endif
