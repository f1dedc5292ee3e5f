/* Vectors of doubles, for code that is written once and compiled for each width in width.h. The
 * Makefile sets POLY_LANES, and the header for that width defines:
 *
 *     LANES, `lanes`            the number of doubles in a vector, and its type
 *     `pair`                    two vectors, which are usually the x and the y of points
 *     POLY_WIDE(name)           the name with this width's suffix, for the one exported table
 *     load_pairs_at(places)     the pairs of doubles at LANES places, as two vectors
 *     largest(v)                the largest lane
 *     least(a, b)               the lesser in each lane, or b if either is not a number
 *     larger(a, b)              likewise
 *     total_of(v)               the sum of the lanes
 *     all_above(v, limit)       whether each lane is above the limit
 *     lane_bits(v)              a bit for each lane whose sign is set
 *     sharp_cross(a, b)         a x b, within two roundings of itself however much cancels
 *     root(v)                   square roots
 *     per_root(v)               1 / sqrt(v), to full precision
 *     per_cubed_root(v)         v to the power -3/2; perhaps not finite outside a float's range
 *     `words`                   a vector of 2 LANES unsigned numbers of 32 bits
 *     low_words(a, b)           the low halves of the doubles: two of a, two of b, and so on
 *     high_words(a, b)          the high halves, in the same order
 *     word_bits(v)              a bit for each word whose highest bit is set
 *     packed(v, bits)           the words that have a bit set, moved to the front in their order */
#ifndef POLY_BASE_LANES_H
#define POLY_BASE_LANES_H

#if POLY_LANES == 8
#include "base/lanes_avx512.h"
#elif POLY_LANES == 4
#include "base/lanes_avx2.h"
#else
#include "base/lanes_portable.h"
#endif

#include <string.h>

enum { WORDS = 2 * LANES };

#define INLINE static inline __attribute__((always_inline))

/* The result of a comparison: all ones in a lane where it holds, and zero elsewhere. */
typedef int64_t mask __attribute__((vector_size(sizeof(lanes))));

INLINE lanes load(const double *from)
{
    lanes v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(double *to, lanes v)
{
    memcpy(to, &v, sizeof v);
}

INLINE lanes all(double value)
{
    return value - (lanes){0};
}

/* The pairs of doubles that are numbered index[i]. */
INLINE pair load_pairs(const double *base, const int32_t *index)
{
    const void *places[LANES];
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        places[i] = base + 2 * (ptrdiff_t)index[i];
    return load_pairs_at(places);
}

INLINE lanes only(mask keep, lanes v)
{
    return (lanes)((mask)v & keep);
}

INLINE lanes magnitude(lanes v)
{
    return (lanes)((mask)v & INT64_MAX);
}

INLINE lanes choose(mask first, lanes a, lanes b)
{
    return (lanes)(((mask)a & first) | ((mask)b & ~first));
}

INLINE pair minus(pair a, pair b)
{
    return (pair){a.x - b.x, a.y - b.y};
}

INLINE lanes cross(pair a, pair b)
{
    return a.x * b.y - a.y * b.x;
}

INLINE lanes dot(pair a, pair b)
{
    return a.x * b.x + a.y * b.y;
}

#endif
