/* Numbers to and from text, exactly, whatever the locale. */
#ifndef POLY_BASE_DECIMAL_H
#define POLY_BASE_DECIMAL_H

#include "poly.h"

#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 poly_uint128;

/* The room that any poly_format function may write to. */
enum { POLY_NUMBER_ROOM = 48 };

/* Reads the nearest double to a decimal number, or "nan" or "inf", and returns the end of it.
 * Returns null if no number starts at `text`. */
const char *poly_parse_double(const char *text, double *value);

/* The same for a whole string. NaN if that is no number. */
double poly_number_in(const char *text);

/* Write the fewest digits that read back to `value`, with no terminator, and return their end. */
char *poly_format_double(char *out, double value);
char *poly_format_count(char *out, uint64_t value);

/* The same for a value that may be past the range of a double, and then gets 17 digits. */
const char *poly_parse_long_double(const char *text, long double *value);
char *poly_format_long_double(char *out, long double value);

/* The eight digits of a number below 10^8, as a value a byte, with the first in the lowest. It
 * divides all lanes of one word at once: into fours, twos and ones. */
static inline uint64_t poly_spread_digits(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t high = (fours * 10486 >> 20) & UINT64_C(0x7f0000007f),
             twos = (fours - 100 * high) << 16 | high;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return (twos - 10 * tens) << 8 | tens;
}

static inline void poly_store_digits(char *out, uint64_t digits)
{
    digits += UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(out, &digits, sizeof digits);
}

/* poly_format_count for a number below 10^8, with no branch. It may write to eight bytes. */
static inline char *poly_format_short(char *out, uint32_t value)
{
    uint64_t digits = poly_spread_digits(value);
    int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    poly_store_digits(out, digits >> 8 * zeros);
    return out + 8 - zeros;
}

/* Every whole number below this is a double. */
#define POLY_WHOLE_LIMIT 0x1p53

#endif
