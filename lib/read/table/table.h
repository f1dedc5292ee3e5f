/* The rows of a table, whose header and delimiter layout.c has found. */
#ifndef POLY_READ_TABLE_TABLE_H
#define POLY_READ_TABLE_TABLE_H

#include "read/reader.h"
#include "read/table/row.h"

enum { POLY_LOOK_AHEAD = 200 };

typedef struct poly_table {
    poly_reader *reader;
    char delimiter;
    poly_row header;     /* no cells if there is none */
    bool guessed_header; /* it has none of the usual names */
    bool counted;        /* the first row is the number of rows that follow */

    bool names_with_hash; /* only a "#" and a blank start a comment */
    bool keeps_empty;     /* so is a row of empty cells, unless it is a blank line */
    bool keeps_repeats;   /* a row that is the same as the header is data */

    /* These start at zero. */
    poly_row row, *ahead;
    size_t read_ahead, taken;
    bool noted_quote, noted_hash;
} poly_table;

/* The next row of data; null at the end, or once the reader has stopped. Comments, rulings and
 * repeats of the header are left out. Its cells last until the next call. */
poly_row *poly_table_next(poly_table *table);
/* One of the first POLY_LOOK_AHEAD rows, or null. Only for use before poly_table_next. */
const poly_row *poly_table_peek(poly_table *table, size_t index);
/* Shows `visit` all the rows that are yet to be taken, until it returns false. This moves the
 * source's text, so the current row must be held first. A row that has line breaks may be left
 * out or come in pieces. */
void poly_table_scan(poly_table *table, bool (*visit)(void *context, const poly_row *row),
                     void *context);
void poly_table_free(poly_table *table);

/* R's write.table starts each row with a name that has no cell in the header. Whether the first
 * rows are one cell wider than the header; and the way to put that cell in. */
bool poly_table_is_wider(poly_table *table);
void poly_table_add_row_names(poly_table *table);

bool poly_has_odd_quotes(const char *text, size_t length);

/* Whether a line is a ruling or a count of rows, as psql and Markdown have them. */
bool poly_is_decoration(const char *line, size_t length);

#endif
