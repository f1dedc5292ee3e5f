/* What seems to divide the corners of a table into rings or shapes, though no name says so: a
 * column whose value changes now and then, blank lines, or a return to the first corner. */
#ifndef POLY_READ_TABLE_DIVIDERS_H
#define POLY_READ_TABLE_DIVIDERS_H

#include "read/table/table.h"

/* Set the first three fields, and zero the rest. */
typedef struct poly_dividers {
    poly_table *table;
    bool divides_shapes, divides_rings; /* what is left to guess */
    POLY_ARRAY(struct poly_divider) all;
    bool has_columns, noted, noted_parts;
} poly_dividers;

/* Watches a column, or POLY_BLANK_LINES. */
void poly_dividers_add(poly_dividers *dividers, int column);
/* Looks at the row of a corner. */
void poly_dividers_watch(poly_dividers *dividers, const poly_row *row, size_t corner);
/* Takes over a draft that has all its corners, in the rings that named columns make. Divides it,
 * nests its rings, and delivers the shapes. `parts` is how many the columns say, or 0. */
void poly_dividers_deliver(poly_dividers *dividers, poly_draft *draft, size_t parts);
void poly_dividers_free(poly_dividers *dividers);

/* Whether a ring repeats its first corner at the end. */
bool poly_is_closed(poly_ring ring);

#endif
