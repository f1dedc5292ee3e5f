/* Numbers to and from text, exactly, whatever the locale. */
#ifndef POLY_BASE_DECIMAL_H
#define POLY_BASE_DECIMAL_H

#include <stdint.h>

__extension__ typedef unsigned __int128 poly_uint128;

/* The room that either poly_format function may write to. */
enum { POLY_NUMBER_ROOM = 32 };

/* Reads the nearest double to a decimal number, or "nan" or "inf", and returns the end of it.
 * Returns null if no number starts at `text`. */
const char *poly_parse_double(const char *text, double *value);

/* Write the fewest digits that read back to `value`, with no terminator, and return their end. */
char *poly_format_double(char *out, double value);
char *poly_format_count(char *out, uint64_t value);

#endif
