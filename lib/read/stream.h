/* Reading the poly format. Diagonals and rotating trapezoids can be n^2 in number, so they are
 * never put into a draft: its receiver takes them a batch at a time. */
#ifndef POLY_READ_STREAM_H
#define POLY_READ_STREAM_H

#include "read/reader.h"

enum { POLY_BULK = 256 };

/* Records of one kind. At least one count is zero. */
typedef struct poly_bulk {
    long lines[POLY_BULK];
    size_t rotating_count, diagonal_count;
    poly_rotating rotating[POLY_BULK];
    poly_diagonal diagonals[POLY_BULK];
} poly_bulk;

/* Whether a line is a record, rather than a row of a table whose first cell names one. */
bool poly_stream_starts(const char *text);
void poly_read_stream(poly_reader *reader);

/* Reads on in a draft's shape, and adds the lines of the batch to `echo` unless that is null.
 * Other records go into the draft. At the end of the shape, it clears `draft->stream`. */
void poly_stream_read(poly_draft *draft, poly_bulk *bulk, poly_text *echo);
/* Reads to the end of the shape, and drops its diagonals and rotating trapezoids. */
void poly_stream_skip(poly_draft *draft);

#endif
