/* A fast path for the two kinds of record that come by the billion. It takes a line only if that is
 * exactly as the commands write it; any other is left to the general reader. */
#ifndef POLY_FORMAT_BULK_H
#define POLY_FORMAT_BULK_H

#include <stddef.h>
#include <stdint.h>

/* Reads up to `most` lines from `*at`, each of an eight-letter `kind` and `fields` numbers. Stores
 * the numbers, moves `*at` on, and returns how many lines there were. */
size_t poly_scan_bulk(const char **at, const char *end, const char *kind, int fields,
                      int32_t *numbers, size_t most);

#endif
