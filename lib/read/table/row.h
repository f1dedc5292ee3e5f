/* The cells of one row of a table. A delimiter of ' ' stands for any run of blanks. */
#ifndef POLY_READ_TABLE_ROW_H
#define POLY_READ_TABLE_ROW_H

#include "read/source.h"

enum { POLY_MAX_COLUMNS = 1000000 };

/* Empty when zeroed. Cells are trimmed, and empty ones at the end are dropped. */
typedef struct poly_row {
    POLY_ARRAY(char *) cells;
    size_t width; /* with those empty ones */
    long line;
    int blanks;          /* the blank lines just before it */
    bool quoted;         /* its first cell */
    bool unclosed;       /* a quote opens a cell, and is taken as text since none closes it */
    poly_text held;      /* the cells, where they are not in the source's buffer */
    const char *problem; /* why it could not be split, or null */
    poly_status status;
} poly_row;

/* Splits one line that ends in a NUL, in place. */
void poly_row_cut(poly_row *row, char *line, char delimiter);
/* Splits a copy of one line. */
void poly_row_split(poly_row *row, const char *line, size_t length, char delimiter);
/* Splits a copy of one or more lines. False if they are not one row of strict CSV. */
bool poly_row_unquote(poly_row *row, const char *lines, size_t length, char delimiter);
/* Copies the cells out of the source's buffer. */
void poly_row_hold(poly_row *row);
void poly_row_free(poly_row *row);

static inline const char *poly_row_cell(const poly_row *row, int column)
{
    return column >= 0 && (size_t)column < row->cells.count ? row->cells.items[column] : "";
}

size_t poly_row_numbers(const poly_row *row, size_t first, size_t end);

#endif
