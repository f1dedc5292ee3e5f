/* What a row of a table says about its point or unit, besides the geometry. */
#ifndef POLY_READ_TABLE_ATTRIBUTES_H
#define POLY_READ_TABLE_ATTRIBUTES_H

#include "read/fields.h"
#include "read/table/separators.h"
#include "read/table/totals.h"

typedef struct poly_attributes {
    int name, fields[POLY_FIELDS];         /* columns, or POLY_NO_COLUMN */
    size_t width, least_width, most_width; /* of rows; all are 0 if any width will do */
    poly_separators separators;
    poly_totals totals;
} poly_attributes;

/* Finds the columns that options ask for, and stops the reader if one is missing. */
poly_attributes poly_find_attributes(poly_table *table);
/* Once the columns of x and y are known, and before the first row is taken: chooses the column of
 * names. With a geometry column, both `axes` are that. */
void poly_attributes_begin(poly_table *table, poly_attributes *attributes, const int axes[2]);
/* Takes a row whose geometry has just been added to a draft. This may move the row's cells. */
void poly_read_attributes(poly_table *table, poly_attributes *attributes, poly_row *row,
                          poly_draft *draft);
/* Lists a row's cells as the columns of a shape, if they are wanted, but for the two in `except`.
 */
void poly_list_columns(const poly_table *table, const poly_row *row, const int except[2],
                       poly_draft *draft);

#endif
