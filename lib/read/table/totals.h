/* Finding a row of totals in a table of points, where it would pass for a point with half of all
 * the weight. */
#ifndef POLY_READ_TABLE_TOTALS_H
#define POLY_READ_TABLE_TOTALS_H

#include "read/table/table.h"

enum { POLY_SUMMED_COLUMNS = 8 };

/* A row as far as sums go. The numbers are those of `columns`. */
typedef struct poly_summed_row {
    double numbers[POLY_SUMMED_COLUMNS];
    size_t terms[POLY_SUMMED_COLUMNS]; /* how many numbers other than 0 each is the sum of */
    poly_point at, weighted;           /* the second is `at` times the first number */
    size_t rows;
    long line;
    bool labelled; /* it has a word for "total" */
} poly_summed_row;

typedef struct poly_totals {
    int columns[POLY_SUMMED_COLUMNS], count; /* with the weights first, if there are any */
    poly_summed_row first, last, before_last, after_first;
    poly_box box;
} poly_totals;

/* Call this before the first row is taken. `weight` and the two `axes` may be POLY_NO_COLUMN. */
void poly_totals_begin(poly_totals *totals, poly_table *table, int weight, const int axes[2]);
/* Takes a row that has added a point to a draft, and rejects the draft if it is one of totals. */
void poly_totals_add(poly_totals *totals, const poly_table *table, const poly_row *row,
                     poly_draft *draft);
/* Judges the first and the last row. */
void poly_totals_end(const poly_totals *totals, poly_table *table, poly_draft *draft);

#endif
