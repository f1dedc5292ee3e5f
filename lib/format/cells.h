/* The cells of a CSV table, and rows that wait until it is known which columns they use. */
#ifndef POLY_FORMAT_CELLS_H
#define POLY_FORMAT_CELLS_H

#include "base/text.h"

/* Adds text as a cell: quoted if need be, and such that no spreadsheet runs it. */
void poly_add_cell(poly_text *out, const char *text);
/* The same for a name as it stands in records. Null and "-" give an empty cell. */
void poly_add_name_cell(poly_text *out, const char *name);

enum { POLY_MOST_COLUMNS = 64 };

/* Empty when zeroed. Each row has a cell, ending in a NUL, for every possible column. */
typedef struct poly_held_rows {
    poly_text cells;
    bool used[POLY_MOST_COLUMNS];
} poly_held_rows;

/* Ends a cell that has been added to `cells`, perhaps with nothing in it. */
void poly_end_cell(poly_held_rows *rows);
/* Adds a whole cell, which is empty for NaN. Any other number makes its column used. */
void poly_hold_number(poly_held_rows *rows, int column, double value);

/* Writes the used columns of a header, which is one more such row, and of the rows. It frees both,
 * and fails with POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_write_held(poly_held_rows *rows, poly_held_rows *header, int columns,
                            poly_write_fn *write, void *context);

#endif
