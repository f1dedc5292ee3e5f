/* The .poly and .node files of Shewchuk's Triangle. */
#ifndef POLY_READ_TRIANGLE_H
#define POLY_READ_TRIANGLE_H

#include "read/reader.h"

/* Whether the line `offset` bytes ahead starts such a file. */
bool poly_triangle_starts(poly_source *source, size_t offset);
void poly_read_triangle(poly_reader *reader);

#endif
