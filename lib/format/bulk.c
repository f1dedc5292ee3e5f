/* Finds all the gaps in a line at once, so that its numbers can be converted side by side. */
#include "format/bulk.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>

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

/* Four numbers from their eight digits each, a value a byte. */
static inline __m128i convert(const uint64_t digits[4])
{
    __m128i fours[2];
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        __m128i bytes = _mm_set_epi64x((long long)digits[2 * i + 1], (long long)digits[2 * i]);
        __m128i twos = _mm_srli_epi16(
            _mm_mullo_epi16(_mm_and_si128(bytes, _mm_set1_epi8(15)), _mm_set1_epi16(10 * 256 + 1)),
            8);
        fours[i] = _mm_madd_epi16(twos, _mm_set1_epi32(65536 + 100));
    }
    return _mm_madd_epi16(_mm_packs_epi32(fours[0], fours[1]), _mm_set1_epi32(65536 + 10000));
}

/* `text` follows the kind and its space. Returns the line's end, or null. */
static inline __attribute__((always_inline)) const char *scan_line(const char *text, int fields,
                                                                   int32_t *numbers)
{
    uint64_t spaces, gaps, digits[8];
    classify(text, &spaces, &gaps);
    /* The next line starts from this, and so need not wait for the numbers. */
    uint64_t length = (uint64_t)__builtin_ctzll((gaps ^ spaces) | UINT64_C(1) << 63) + 1;
    uint64_t rest = gaps, start = 0, too_long = 0;
#pragma GCC unroll 8
    for (int i = 0; i < fields; i++) {
        uint64_t end = (uint64_t)__builtin_ctzll(rest | UINT64_C(1) << 63), spare = start + 8 - end;
        memcpy(&digits[i], text + start, sizeof *digits);
        digits[i] <<= 8 * spare & 63;
        too_long |= spare;
        start = end + 1;
        rest &= rest - 1;
    }
#pragma GCC unroll 2
    for (int i = 0; i < fields; i += 4)
        _mm_storeu_si128((__m128i *)(numbers + i), convert(digits + i));
    return too_long < 8 && start == length && text[length - 1] == '\n' ? text + length : NULL;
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
