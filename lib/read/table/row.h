/* The cells of one row of a table. */
#ifndef POLY_READ_TABLE_ROW_H
#define POLY_READ_TABLE_ROW_H

#include "read/reader.h"

enum { POLY_MAX_COLUMNS = 1000000 };

/* Empty when zeroed. Cells are trimmed, and empty ones at the end are dropped. */
typedef struct poly_row {
    POLY_ARRAY(char *) cells;
    long line;
    poly_text held;      /* the cells, where they are not in the source's buffer */
    const char *problem; /* why it could not be split, or null */
    poly_status status;
} poly_row;

/* A delimiter of ' ' stands for any run of blanks. */

/* Splits a copy of one line. */
void poly_row_split(poly_row *row, const char *line, size_t length, char delimiter);

/* Reads the next row that is not blank; with quotes it may span lines. Its cells last until the
 * source reads more. False at the end, or once the reader has stopped. */
bool poly_row_read(poly_row *row, poly_reader *reader, char delimiter);

void poly_row_free(poly_row *row);

static inline const char *poly_row_cell(const poly_row *row, int column)
{
    return column >= 0 && (size_t)column < row->cells.count ? row->cells.items[column] : "";
}

/* The first column that has one of the space-separated names, in any case; or -1. */
int poly_row_find(const poly_row *header, const char *names);

/* The column that --id names, or -1; it stops the reader if there is no such column. */
int poly_row_find_id_field(const poly_row *header, poly_reader *reader);

#endif
