/* A fast path for the two kinds of record that come by the billion. It takes a line only if that is
 * exactly as the commands write it; any other is left to the general reader. */
#ifndef POLY_FORMAT_BULK_H
#define POLY_FORMAT_BULK_H

#include "poly.h"

/* These records are read and written as plain arrays of indices. */
#define POLY_IS_FIELD(type, member, position)                                                      \
    (offsetof(type, member) == (position) * sizeof(int32_t))
_Static_assert(POLY_IS_FIELD(poly_diagonal, from, 0) && POLY_IS_FIELD(poly_diagonal, to, 1) &&
                   POLY_IS_FIELD(poly_diagonal, successor, 2) &&
                   POLY_IS_FIELD(poly_diagonal, eta, 3) &&
                   sizeof(poly_diagonal) == 4 * sizeof(int32_t),
               "a diagonal is the fields of its record, in order");
_Static_assert(POLY_IS_FIELD(poly_rotating, bottom, 0) && POLY_IS_FIELD(poly_rotating, top, 1) &&
                   POLY_IS_FIELD(poly_rotating, left, 2) &&
                   POLY_IS_FIELD(poly_rotating, right, 3) &&
                   POLY_IS_FIELD(poly_rotating, first, 4) &&
                   POLY_IS_FIELD(poly_rotating, last, 6) &&
                   sizeof(poly_rotating) == 8 * sizeof(int32_t),
               "a rotating trapezoid is the fields of its record, in order");

/* Reads up to `most` lines from `*at`, each of an eight-letter `kind` and `fields` numbers. Stores
 * the numbers, moves `*at` on, and returns how many lines there were. */
size_t poly_scan_bulk(const char **at, const char *end, const char *kind, int fields,
                      int32_t *numbers, size_t most);

#endif
