/* The cells of a CSV table, and rows that wait until it is known which columns they use. */
#ifndef POLY_FORMAT_CELLS_H
#define POLY_FORMAT_CELLS_H

#include "base/text.h"
#include "result/kinds.h"

/* Adds text as a cell: quoted if need be, and such that no spreadsheet runs it. */
void poly_add_cell(poly_text *out, const char *text);
/* The same for a name as it stands in records. Null and "-" give an empty cell. */
void poly_add_name_cell(poly_text *out, const char *name);

enum { POLY_MOST_COLUMNS = 16 * POLY_MOST_KINDS };

/* Empty when zeroed. A table numbers all the columns that it could have, in their order. A row
 * holds just the cells that it has, each after the number of its column. The shapes' fields are
 * numbered from POLY_MOST_COLUMNS, as they come. */
typedef struct poly_held_rows {
    poly_text cells;
    bool used[POLY_MOST_COLUMNS];
    poly_text field_names; /* each ends in a NUL */
    int field_count;
} poly_held_rows;

/* These add a cell to the current row, and make its column used. NaN gives no cell. Of two cells
 * for one column, the first counts. */
void poly_hold_text(poly_held_rows *rows, int column, const char *text);
void poly_hold_name(poly_held_rows *rows, int column, const char *name);
void poly_hold_number(poly_held_rows *rows, int column, double value);
/* Adds the item's fields, and ends the row. */
void poly_end_row(poly_held_rows *rows, const poly_item *item);
/* Adds some rows that were held before, with another name in column 0. */
void poly_repeat_rows(poly_held_rows *rows, const poly_text *earlier, const char *name);

typedef void poly_column_name_fn(poly_text *out, int column);

/* Lists the rows, and frees them. It fails as poly_write_held does. */
poly_status poly_list_held(poly_held_rows *rows, poly_column_name_fn *name, poly_cells_fn *receive,
                           void *context);

/* Writes the header and the rows, and frees the rows. It fails with POLY_NO_MEMORY or POLY_STOPPED.
 */
poly_status poly_write_held(poly_held_rows *rows, poly_column_name_fn *name, poly_write_fn *write,
                            void *context);

#endif
