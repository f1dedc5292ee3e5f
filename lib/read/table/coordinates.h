/* The coordinates in a table with a row for each corner or point. */
#ifndef POLY_READ_TABLE_COORDINATES_H
#define POLY_READ_TABLE_COORDINATES_H

#include "read/table/table.h"

#define POLY_SHAPE_NAMES                                                                           \
    "shape shape_id shapeid multipolygon_id polygon polygon_id feature feature_id"

typedef struct poly_coordinates {
    poly_table *table;
    POLY_ARRAY(int) columns;
    POLY_ARRAY(int) text_columns; /* left out, because the first row has text there */
    POLY_ARRAY(double) values;    /* of the last row */
    size_t width;                 /* the most cells that a row may have */
    size_t least_width;
    bool degrees; /* by the names of the columns */

    bool points_seen, commas_seen; /* as decimal marks, beyond doubt */
    long doubtful_line;            /* of a number such as 1,234 */
} poly_coordinates;

/* Chooses the columns, from the header and the first rows. Column `shape`, which may hold
 * weights instead, is not guessed to be one. False if there are no rows, or it has stopped the
 * reader. */
bool poly_coordinates_choose(poly_coordinates *c, int shape);
/* Sets `values`. False if it rejects the draft. */
bool poly_coordinates_read(poly_coordinates *c, const poly_row *row, poly_draft *draft);
/* After the last row of a shape: rejects it if its commas are still in doubt. */
void poly_coordinates_end(poly_coordinates *c, poly_draft *draft);
void poly_coordinates_free(poly_coordinates *c);

#endif
