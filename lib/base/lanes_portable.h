/* The operations of lanes.h for any processor: two lanes, which the compiler maps to the
 * instructions that it has. */
#ifndef POLY_BASE_LANES_PORTABLE_H
#define POLY_BASE_LANES_PORTABLE_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define POLY_WIDE(name) name##_portable

enum { LANES = 2 };
typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef struct pair {
    lanes x, y;
} pair;

static inline pair load_pairs(const double *base, const int32_t *index)
{
    const double *p = base + 2 * (ptrdiff_t)index[0], *q = base + 2 * (ptrdiff_t)index[1];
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

static inline lanes per_root_cubed(lanes v)
{
    return 1 / (v * root(v));
}

#endif
