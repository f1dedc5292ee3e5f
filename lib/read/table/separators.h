/* Counts of people are often written with a separator of thousands. Taken for a decimal mark, that
 * would make a weight a thousand times too small. So the whole column decides what it means. */
#ifndef POLY_READ_TABLE_SEPARATORS_H
#define POLY_READ_TABLE_SEPARATORS_H

#include "read/table/table.h"

typedef enum poly_meaning { POLY_UNDECIDED, POLY_DECIMALS, POLY_THOUSANDS } poly_meaning;

/* Each array has the point first and the comma second. */
typedef struct poly_separators {
    int column;
    size_t width;            /* of the table */
    poly_meaning meaning[2]; /* as the column shows beyond doubt */
    bool elsewhere[2];       /* it is a decimal mark in the first rows of some column */
    bool whole, padded[2];   /* there are numbers like 892, and like 15.300 */
    bool long_run;           /* there is a number with four digits in a row before any mark */
    bool scanned, noted;
} poly_separators;

/* Call this before the first row is taken. */
poly_separators poly_separators_begin(poly_table *table, int column);
/* The number in the current row. It is NaN if there is none, or the draft is rejected. This may
 * move the row's cells. */
double poly_read_count(poly_table *table, poly_separators *s, poly_row *row, poly_draft *draft);

#endif
