/* The names and weights of the points in a table. */
#ifndef POLY_READ_TABLE_ATTRIBUTES_H
#define POLY_READ_TABLE_ATTRIBUTES_H

#include "read/table/table.h"

typedef struct poly_attributes {
    int name, weight;                    /* columns, or POLY_NO_COLUMN */
    bool decimal_points, decimal_commas; /* the table is known to have them */
} poly_attributes;

/* It stops the reader if there is no column for the weights that are asked for. */
poly_attributes poly_find_attributes(poly_table *table);

/* Gives the weight in a row to the points that the row has just added to a draft. */
void poly_read_weight(poly_table *table, poly_attributes *attributes, const poly_row *row,
                      poly_draft *draft);

#endif
