/* The vector version of the closed form in shadow_plain.h, compiled once for each vector width.
 * One lane takes one piece.
 *
 * The error bound is counted in roundings of 2^-53. A cross product X x Y of two rounded
 * differences is off by 3 |X| |Y| of them, in the 1-norm and the maximum norm, plus one of its own
 * value. So it has a relative error of 3 k + 1, where k = |X| |Y| / |X x Y| is its condition. V0 x
 * V1 is nearly always ill-conditioned, and is worked out in twice the precision. */
#include "integral/shadow_vector.h"
#include "base/lanes.h"

#include <math.h>

enum { CHUNK = 64 }; /* pieces; a lane adds up its share of them without compensation */
_Static_assert((int)POLY_PIECE_PADDING >= 2 * LANES, "the pieces can be read in whole vectors");

/* Roundings besides those of the conditions: 4 of the cross products' values, 3 of V0 x V1, 6 in w,
 * and 3 in a piece's term; and those of the sum. */
#define OTHER_ROUNDINGS (16.0 + (double)CHUNK / LANES)

/* A piece with a worse condition, or with products that may have underflowed, is left over. */
#define WORST_CONDITION 1024.0
#define TINY 0x1p-400

typedef int32_t indices __attribute__((vector_size(4 * LANES)));
typedef uint64_t bits __attribute__((vector_size(sizeof(lanes))));

/* The vectors from u to the corners that bound the pieces, and what rounding took from them. */
typedef struct directions {
    double x[CHUNK + LANES], y[CHUNK + LANES], low_x[CHUNK + LANES], low_y[CHUNK + LANES];
} directions;

INLINE lanes all(double value)
{
    return value - (lanes){0};
}

INLINE void store_difference(lanes a, double b, double *high, double *low)
{
    lanes difference = a - b, minus_b = difference - a,
          rest = (a - (difference - minus_b)) - (b + minus_b);
    memcpy(high, &difference, sizeof difference);
    memcpy(low, &rest, sizeof rest);
}

INLINE lanes norm(pair v)
{
    return magnitude(v.x) + magnitude(v.y);
}

/* What all the pieces of a corner share. */
typedef struct corner {
    const poly_pockets *pockets;
    poly_point at, offset; /* the latter from the origin of the shoelace sums */
    double reach;          /* 4 times the offset's maximum norm */
    double index;
    poly_sum swept, wrapped[2]; /* its shoelace sum; that less, and plus, the whole ring's */
} corner;

typedef struct line {
    pair first, last;
    lanes first_norm, last_norm, turn; /* the last is half of V0 x V1 */
} line;

typedef struct end {
    lanes first, last, swept; /* V0 x E, V1 x E and w */
    lanes pocket;             /* twice the area inside the boundary from u to the end, at V0 */
    lanes error;              /* relative, of w */
    lanes pocket_error;
    mask good;
} end;

INLINE end end_on(const corner *u, const line *v, const int32_t *edges, bool behind)
{
    const poly_pockets *pockets = u->pockets;
    pair a = load_pairs(&pockets->shape->at->x, edges),
         along = load_pairs(&pockets->edges->x, edges),
         swept = load_pairs(&pockets->swept->high, edges);
    pair r = {a.x - u->at.x, a.y - u->at.y};
    indices numbers;
    memcpy(&numbers, edges, sizeof numbers);
    lanes index = __builtin_convertvector(numbers, lanes);
    mask wraps = behind ? index >= u->index : index < u->index;

    end e = {.first = cross(v->first, along), .last = cross(v->last, along)};
    lanes height = cross(r, along), both = e.first * e.last, per_all = 1 / (both * height),
          per_both = per_all * height;
    lanes per_first = per_both * e.last, reach = height * per_first, r_norm = norm(r);
    lanes condition =
        larger(magnitude(along.x), magnitude(along.y)) *
        (2 * r_norm * magnitude(per_all * both) + v->first_norm * magnitude(per_first) +
         v->last_norm * magnitude(per_both * e.first));
    e.swept = height * height * per_both * v->turn;
    e.error = 3 * condition + OTHER_ROUNDINGS;
    e.good = (condition < WORST_CONDITION) & (magnitude(both * height) > TINY);

    lanes between = (swept.x - choose(wraps, all(u->wrapped[behind].high), all(u->swept.high))) +
                    (swept.y - choose(wraps, all(u->wrapped[behind].low), all(u->swept.low)));
    lanes tip = cross(r, v->first) * reach;
    e.pocket = between + (r.x * u->offset.y - r.y * u->offset.x) + tip;
    e.pocket_error = 3 * magnitude(between) +
                     r_norm * (u->reach + 3 * v->first_norm * magnitude(reach)) +
                     e.error * magnitude(tip);
    return e;
}

/* (atanh t - t) / t^3, for |t| up to 3 - 2 sqrt 2, from its Taylor series in s = t^2. */
INLINE lanes atanh_tail(lanes s)
{
    lanes s2 = s * s, s4 = s2 * s2;
    return (1.0 / 3 + s * (1.0 / 5)) + s2 * (1.0 / 7 + s * (1.0 / 9)) +
           s4 * ((1.0 / 11 + s * (1.0 / 13)) + s2 * (1.0 / 15 + s * (1.0 / 17)) +
                 s4 * (1.0 / 19 + s * (1.0 / 21)));
}

#define SMALL_Z 0.1715

/* 2 psi, off by under 40 roundings of 1. For a large z, atanh z is half the logarithm of p / q,
 * which is split into a power of two and a number near 1. */
INLINE lanes twice_psi(lanes p, lanes q)
{
    lanes per_sum = 1 / (p + q), z = (p - q) * per_sum, square = z * z,
          rest = 4 * (p * per_sum) * (q * per_sum);
    lanes small = z * (1 - rest * atanh_tail(square));
    if (all_above(-square, -SMALL_Z * SMALL_Z))
        return small;
    lanes ratio = p / q;
    bits exponent = (bits)(ratio * M_SQRT2) >> 52;
    lanes near_one = (lanes)((bits)ratio - ((exponent - 1023) << 52)),
          power = (lanes)(exponent | (bits)all(0x1p52)) - (0x1p52 + 1023);
    lanes t = (near_one - 1) / (near_one + 1),
          atanh = power * (M_LN2 / 2) + t + t * t * t * atanh_tail(t * t);
    return choose(square < SMALL_Z * SMALL_Z, small, (z - rest * atanh) / square);
}

INLINE line line_at(const directions *d, int i)
{
    line v = {
        {load(d->x + i), load(d->y + i)}, {load(d->x + i + 1), load(d->y + i + 1)}, {0}, {0}, {0}};
    pair first_low = {load(d->low_x + i), load(d->low_y + i)},
         last_low = {load(d->low_x + i + 1), load(d->low_y + i + 1)};
    v.first_norm = norm(v.first);
    v.last_norm = norm(v.last);
    v.turn = 0.5 *
             (sharp_cross(v.first, v.last) + (cross(v.first, last_low) + cross(first_low, v.last)));
    return v;
}

static void add_chunk(const corner *u, const poly_pieces *pieces, int first, int count,
                      poly_bounded *hidden)
{
    directions d;
    for (int i = 0; i < count + LANES; i += LANES) {
        pair at = load_pairs(&u->pockets->shape->at->x, pieces->through + first + i);
        store_difference(at.x, u->at.x, d.x + i, d.low_x + i);
        store_difference(at.y, u->at.y, d.y + i, d.low_y + i);
    }
    lanes total = {0}, bound = {0};
    uint64_t left_over = 0;
    for (int i = 0; i < count; i += LANES) {
        line v = line_at(&d, i);
        end f = end_on(u, &v, pieces->ahead + first + i, false),
            b = end_on(u, &v, pieces->behind + first + i, true);
        lanes both = f.swept * b.swept;
        lanes term = 0.5 * (f.pocket * b.swept - b.pocket * f.swept) +
                     both * twice_psi(f.last * b.first, f.first * b.last);
        lanes error = b.swept * (f.pocket_error + b.error * magnitude(f.pocket)) +
                      f.swept * (b.pocket_error + f.error * magnitude(b.pocket)) +
                      both * (4 * (f.error + b.error));
        mask good = f.good & b.good;
        total += only(good, term);
        bound += only(good, error);
        if (!all_above(only(good, all(1)), 0))
            for (int k = 0; k < LANES && i + k < count; k++)
                left_over |= (uint64_t)!good[k] << (i + k);
    }
    poly_sum_add(&hidden->value, total_of(total));
    hidden->bound += 0x1p-54 * total_of(bound); /* it has counted twice the areas */
    for (; left_over; left_over &= left_over - 1)
        poly_shadow_plain(u->pockets, pieces, first + __builtin_ctzll(left_over), hidden);
}

static void add_pieces(const poly_pockets *pockets, const poly_pieces *pieces, poly_bounded *hidden)
{
    const poly_shape *shape = pockets->shape;
    int32_t part = shape->rings[shape->ring[pieces->corner]].part;
    poly_point at = shape->at[pieces->corner], origin = shape->at[shape->parts[part].corners.first],
               offset = {at.x - origin.x, at.y - origin.y};
    poly_sum swept = pockets->swept[pieces->corner];
    corner u = {pockets,
                at,
                offset,
                4 * (fabs(offset.x) > fabs(offset.y) ? fabs(offset.x) : fabs(offset.y)),
                pieces->corner,
                swept,
                {poly_sum_minus(swept, pockets->wrap[part]), swept}};
    poly_sum_merge(&u.wrapped[1], pockets->wrap[part]);
    for (int first = 0; first < pieces->count; first += CHUNK)
        add_chunk(&u, pieces, first, pieces->count - first < CHUNK ? pieces->count - first : CHUNK,
                  hidden);
}

const poly_shadow_kernel POLY_WIDE(poly_shadows) = {add_pieces};
