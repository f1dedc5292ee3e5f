/* Finds all the gaps in a line at once, so that its numbers can be converted side by side. */
#include "io/bulk.h"

#include "base/decimal.h"

#ifdef __SSE2__
#include <emmintrin.h>
#include <stdbool.h>

enum { KIND = 8, WINDOW = 64 };

/* A bit for each byte of the window: is it a space, and is it no digit? */
static inline void classify(const char *text, uint64_t *spaces, uint64_t *gaps)
{
    *spaces = *gaps = 0;
#pragma GCC unroll 4
    for (int i = 0; i < WINDOW; i += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(text + i));
        __m128i others = _mm_cmpgt_epi8(_mm_sub_epi8(bytes, _mm_set1_epi8((char)('0' + 128))),
                                        _mm_set1_epi8(9 - 128));
        *spaces |= (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(' '))) << i;
        *gaps |= (uint64_t)_mm_movemask_epi8(others) << i;
    }
}

/* `text` follows the kind and its space. Returns the line's end, or null. */
static inline const char *scan_line(const char *text, int fields, int32_t *numbers)
{
    uint64_t spaces, gaps;
    classify(text, &spaces, &gaps);
    uint64_t rest = gaps;
    unsigned start = 0, too_long = 0;
#pragma GCC unroll 8
    for (int i = 0; i < fields; i++) {
        unsigned end = (unsigned)__builtin_ctzll(rest | UINT64_C(1) << 63),
                 spare = 8 - (end - start);
        uint64_t digits;
        memcpy(&digits, text + start, sizeof digits);
        numbers[i] = (int32_t)poly_gather_digits((digits & UINT64_C(0x0f0f0f0f0f0f0f0f))
                                                 << (8 * spare & 63));
        too_long |= spare;
        start = end + 1;
        rest &= rest - 1;
    }
    bool good = too_long < 8 && text[start - 1] == '\n' &&
                ((gaps ^ spaces) << (WINDOW - start)) == UINT64_C(1) << 63;
    return good ? text + start : NULL;
}

size_t poly_scan_bulk(const char **at, const char *end, const char *kind, int fields,
                      int32_t *numbers, size_t most)
{
    const char *line = *at;
    size_t count = 0;
    for (; count < most && end - line > KIND + 1 + WINDOW + 8 && memcmp(line, kind, KIND) == 0 &&
           line[KIND] == ' ';
         count++) {
        const char *next = fields == 8 ? scan_line(line + KIND + 1, 8, numbers)
                                       : scan_line(line + KIND + 1, 4, numbers);
        if (!next)
            break;
        line = next;
        numbers += fields;
    }
    *at = line;
    return count;
}
#else
size_t poly_scan_bulk(const char **at, const char *end, const char *kind, int fields,
                      int32_t *numbers, size_t most)
{
    (void)at, (void)end, (void)kind, (void)fields, (void)numbers, (void)most;
    return 0;
}
#endif
