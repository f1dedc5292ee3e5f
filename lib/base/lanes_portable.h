/* The operations of lanes.h for any processor: two lanes, which the compiler maps to the
 * instructions that it has. */
#ifndef POLY_BASE_LANES_PORTABLE_H
#define POLY_BASE_LANES_PORTABLE_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define POLY_WIDE(name) name##_portable

enum { LANES = 2 };
typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef struct pair {
    lanes x, y;
} pair;

static inline pair load_pairs_at(const void *const *places)
{
    lanes p, q;
    memcpy(&p, places[0], sizeof p);
    memcpy(&q, places[1], sizeof q);
    return (pair){{p[0], q[0]}, {p[1], q[1]}};
}

/* What rounding takes from a product (Dekker). */
static inline lanes product_error(lanes a, lanes b)
{
    lanes a_split = a * 134217729.0, a_high = a_split - (a_split - a), a_low = a - a_high;
    lanes b_split = b * 134217729.0, b_high = b_split - (b_split - b), b_low = b - b_high;
    return a_high * b_high - a * b + a_high * b_low + a_low * b_high + a_low * b_low;
}

static inline lanes sharp_cross(pair a, pair b)
{
    return (a.x * b.y - a.y * b.x) + (product_error(a.x, b.y) - product_error(a.y, b.x));
}

static inline double total_of(lanes v)
{
    return v[0] + v[1];
}

static inline int all_above(lanes v, double limit)
{
    return v[0] > limit && v[1] > limit;
}

static inline uint32_t lane_bits(lanes v)
{
    return (uint32_t)(signbit(v[0]) != 0) | (uint32_t)(signbit(v[1]) != 0) << 1;
}

static inline lanes least(lanes a, lanes b)
{
    return (lanes){a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]};
}

static inline lanes larger(lanes a, lanes b)
{
    return (lanes){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
}

static inline double largest(lanes v)
{
    return v[0] > v[1] ? v[0] : v[1];
}

static inline lanes root(lanes v)
{
    return (lanes){sqrt(v[0]), sqrt(v[1])};
}

static inline lanes per_root(lanes v)
{
    return 1 / root(v);
}

static inline lanes per_cubed_root(lanes v)
{
    return 1 / (v * root(v));
}

typedef uint32_t words __attribute__((vector_size(sizeof(lanes))));

static inline words words_at(lanes a, lanes b, int which)
{
    words p = (words)a, q = (words)b;
    return (words){p[which], p[2 + which], q[which], q[2 + which]};
}

static inline words low_words(lanes a, lanes b)
{
    return words_at(a, b, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

static inline words high_words(lanes a, lanes b)
{
    return words_at(a, b, __BYTE_ORDER__ != __ORDER_BIG_ENDIAN__);
}

static inline uint32_t word_bits(words v)
{
    return v[0] >> 31 | v[1] >> 31 << 1 | v[2] >> 31 << 2 | v[3] >> 31 << 3;
}

/* Each word that is dropped moves those after it down by one place. */
static inline words packed(words v, uint32_t bits)
{
    for (uint32_t k = 3; k-- > 0;) {
        words moves = (words)((words){0, 1, 2, 3} >= k) & ((bits >> k & 1) - 1);
        v = (v & ~moves) | ((words){v[1], v[2], v[3], v[3]} & moves);
    }
    return v;
}

#endif
