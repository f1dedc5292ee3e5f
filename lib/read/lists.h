/* Points in nested brackets, as Python, NumPy, JSON, Mathematica, MATLAB and PostgreSQL write them:
 * [(0, 0), (1, 0), (0, 1)]. A list of points is a ring, and a list of rings is a shape. */
#ifndef POLY_READ_LISTS_H
#define POLY_READ_LISTS_H

#include "read/reader.h"

/* How many brackets come before the first point's numbers; 0 if no such list starts here. */
int poly_list_starts(const char *text);

/* Adds one list to a draft, and returns its end; null if it rejects the draft. */
const char *poly_list_parse(const char *text, poly_draft *draft);

/* An input of such lists, or of single points in brackets. */
void poly_read_lists(poly_reader *reader);

#endif
