/* The vector version of the closed form in shadow_plain.h, compiled once for each vector width.
 * One lane takes one piece.
 *
 * The error bound is counted in roundings of 2^-53. A cross product X x Y of two rounded
 * differences is off by 3 for each of its two products, plus one of its own value. So it has a
 * relative error of 3 k + 1, where its condition k is (|Xx Yy| + |Xy Yx|) / |X x Y|. V0 x V1 is
 * nearly always ill-conditioned, and is worked out in twice the precision. */
#include "integral/shadow_vector.h"
#include "base/lanes.h"

#include <math.h>

enum { CHUNK = 64 }; /* pieces; a lane adds up its share of them without compensation */
_Static_assert((int)POLY_PIECE_PADDING >= 2 * LANES, "the pieces can be read in whole vectors");

/* Roundings besides those of the conditions: 4 of the cross products' values, 3 of V0 x V1, 6 in w,
 * 3 in a piece's term, and 6 of a pocket's sums; and those of the sum. */
#define OTHER_ROUNDINGS (22.0 + (double)CHUNK / LANES)

/* The cross products are taken again in twice the precision if w may be off by more roundings than
 * this, unless it is too small for that to matter. If that does not help, the piece is left over
 * for the plain kernel. So is one with products that may have underflowed. The limit was chosen by
 * trial: with a higher one, the bound for a star is too large to be of use. */
#define WORST_ROUNDINGS 512.0
#define TINY 0x1p-300

/* Products of errors are left out of the bound, so no piece may be off by more roundings than this.
 */
#define MOST_LINEAR_ROUNDINGS 0x1p32

/* Four doubled cross products are off by this many roundings of their products, and by two more
 * roundings each of their values than plain ones. */
#define DOUBLED_ROUNDINGS 0x1p-48

#define ROUNDING 0x1p-53

typedef int32_t indices __attribute__((vector_size(4 * LANES)));
typedef uint64_t bits __attribute__((vector_size(sizeof(lanes))));

/* The vectors from u to the corners that bound the pieces, and what rounding took from them. */
typedef struct directions {
    double x[CHUNK + LANES], y[CHUNK + LANES], low_x[CHUNK + LANES], low_y[CHUNK + LANES];
    double turn[CHUNK]; /* half of V0 x V1 */
} directions;

/* Vectors between corners, and what rounding took from them. */
typedef struct doubled {
    pair high, low;
} doubled;

INLINE lanes rest_of_difference(lanes a, lanes b)
{
    lanes difference = a - b, minus_b = difference - a;
    return (a - (difference - minus_b)) - (b + minus_b);
}

INLINE doubled exact_difference(pair a, pair b)
{
    return (doubled){minus(a, b), {rest_of_difference(a.x, b.x), rest_of_difference(a.y, b.y)}};
}

/* It is off by 3 roundings of its value, and by under 2^-50 roundings of its products. */
INLINE lanes doubled_cross(doubled a, doubled b)
{
    return sharp_cross(a.high, b.high) + (cross(a.high, b.low) + cross(a.low, b.high));
}

INLINE doubled direction_at(const directions *d, int i)
{
    return (doubled){{load(d->x + i), load(d->y + i)}, {load(d->low_x + i), load(d->low_y + i)}};
}

/* What all the pieces of a corner share. */
typedef struct corner {
    const poly_pockets *pockets;
    poly_point at, offset; /* the latter from the origin of the shoelace sums */
    poly_point reach;      /* 7 times the size of each coordinate of the offset */
    double harmless; /* a slack that puts w off by under a thirtieth of a rounding of the area */
    double index;
    poly_sum swept, wrapped[2]; /* its shoelace sum; that less, and plus, the whole ring's */
} corner;

/* One end of the line, F or B, in a vector of pieces. */
typedef struct end {
    lanes first, last, swept; /* V0 x E, V1 x E and w */
    lanes pocket;             /* twice the area inside the boundary from u to the end, at V0 */
    lanes swept_error, pocket_error; /* the former is not a number if the piece is left over */
} end;

/* The three cross products of an end, and the error that they may give w, times h. */
typedef struct crosses {
    lanes first, last, height, slack;
} crosses;

/* For edges that point nearly at u, as in a star. */
static __attribute__((noinline)) crosses sharp_crosses(const corner *u, const directions *d,
                                                       const int32_t *edges, int i, lanes products)
{
    const poly_shape *shape = u->pockets->shape;
    int32_t next[LANES];
    for (int k = 0; k < LANES; k++)
        next[k] = shape->next[edges[i + k]];
    pair start = load_pairs(&shape->at->x, edges + i);
    doubled along = exact_difference(load_pairs(&shape->at->x, next), start);
    lanes height =
        doubled_cross(exact_difference(start, (pair){all(u->at.x), all(u->at.y)}), along);
    return (crosses){doubled_cross(direction_at(d, i), along),
                     doubled_cross(direction_at(d, i + 1), along), height,
                     DOUBLED_ROUNDINGS * products + (OTHER_ROUNDINGS + 8) * height};
}

INLINE mask is_accurate(const corner *u, crosses c)
{
    return c.slack <
           least(WORST_ROUNDINGS * c.height + u->harmless, MOST_LINEAR_ROUNDINGS * c.height);
}

/* Both ends of the edge are within Rx and Ry of u. Since the end of the line is V h / (V x E), each
 * of h, V0 x E and V1 x E has a condition of at most (Rx |Ey| + Ry |Ex|) / h. So w is off by
 * `slack` / h of itself. The pocket's last triangle is at most h, and so is off by `slack`. */
INLINE void find_ends(const corner *u, const directions *d, const int32_t *edges, int count,
                      bool behind, end *e)
{
    const double *at = &u->pockets->shape->at->x, *vectors = &u->pockets->edges->x,
                 *sums = &u->pockets->swept->high;
    for (int i = 0; i < count; i += LANES, e++) {
        pair a = load_pairs(at, edges + i), along = load_pairs(vectors, edges + i),
             swept = load_pairs(sums, edges + i);
        pair r = {a.x - u->at.x, a.y - u->at.y}, from = {load(d->x + i), load(d->y + i)};
        indices numbers;
        memcpy(&numbers, edges + i, sizeof numbers);
        lanes index = __builtin_convertvector(numbers, lanes);
        mask wraps = behind ? index >= u->index : index < u->index;

        lanes between =
            (swept.x - choose(wraps, all(u->wrapped[behind].high), all(u->swept.high))) +
            (swept.y - choose(wraps, all(u->wrapped[behind].low), all(u->swept.low)));
        lanes reach_x = larger(magnitude(r.x), magnitude(r.x + along.x));
        lanes reach_y = larger(magnitude(r.y), magnitude(r.y + along.y));
        lanes products = reach_x * magnitude(along.y) + reach_y * magnitude(along.x);
        crosses c = {cross(from, along), cross(direction_at(d, i + 1).high, along), cross(r, along),
                     all(0)};
        c.slack = 12 * products + OTHER_ROUNDINGS * c.height;
        mask good = is_accurate(u, c);
        if (__builtin_expect(lane_bits((lanes)~good) != 0, 0)) {
            c = sharp_crosses(u, d, edges, i, products);
            good = is_accurate(u, c);
        }
        lanes both = c.first * c.last, ratio = c.height / both;
        lanes per_height = ratio * load(d->turn + i);
        good &= magnitude(both) > TINY;
        e->first = c.first;
        e->last = c.last;
        e->swept = c.height * per_height;
        e->pocket =
            between + (r.x * u->offset.y - r.y * u->offset.x) + cross(r, from) * c.last * ratio;
        e->swept_error = (lanes)((mask)(c.slack * per_height) | ~good);
        e->pocket_error = reach_x * (u->reach.y + 6 * reach_y) + reach_y * u->reach.x + c.slack;
    }
}

/* (sqrt 2 - 1) / (sqrt 2 + 1), the most that the reduced logarithm needs too. Ten terms reach
 * 2^-53. */
#define SMALL_Z 0.1716

/* The sum of c[k] s^k, for ten terms. */
INLINE lanes series(const double c[10], lanes s)
{
    lanes s2 = s * s, even = all(c[8]), odd = all(c[9]);
#pragma GCC unroll 4
    for (int k = 6; k >= 0; k -= 2) {
        even = even * s2 + c[k];
        odd = odd * s2 + c[k + 1];
    }
    return even + odd * s;
}

/* 2 psi, off by under 40 roundings of 1. For a small z it has a Taylor series. For a large one,
 * atanh z is half the logarithm of p / q, which is split into a power of two and a number near 1.
 */
INLINE lanes twice_psi(lanes p, lanes q)
{
    static const double psi_terms[] = {2.0 / 3,   2.0 / 15,  2.0 / 35,  2.0 / 63,  2.0 / 99,
                                       2.0 / 143, 2.0 / 195, 2.0 / 255, 2.0 / 323, 2.0 / 399},
                        atanh_terms[] = {1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,  1.0 / 11,
                                         1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21};
    lanes z = (p - q) / (p + q), square = z * z, small = z * series(psi_terms, square);
    if (!lane_bits(SMALL_Z * SMALL_Z - square))
        return small;
    lanes ratio = p / q, per_sum = 1 / (p + q), rest = 4 * (p * per_sum) * (q * per_sum);
    bits exponent = (bits)(ratio * M_SQRT2) >> 52;
    lanes near_one = (lanes)((bits)ratio - ((exponent - 1023) << 52)),
          power = (lanes)(exponent | (bits)all(0x1p52)) - (0x1p52 + 1023);
    lanes t = (near_one - 1) / (near_one + 1),
          atanh = power * (M_LN2 / 2) + t + t * t * t * series(atanh_terms, t * t);
    return choose(square < SMALL_Z * SMALL_Z, small, (z - rest * atanh) / square);
}

INLINE void find_directions(const corner *u, const int32_t *through, int count, directions *d)
{
    const double *corners = &u->pockets->shape->at->x;
    for (int i = 0; i < count + LANES; i += LANES) {
        doubled v =
            exact_difference(load_pairs(corners, through + i), (pair){all(u->at.x), all(u->at.y)});
        store(d->x + i, v.high.x);
        store(d->y + i, v.high.y);
        store(d->low_x + i, v.low.x);
        store(d->low_y + i, v.low.y);
    }
    for (int i = 0; i < count; i += LANES)
        store(d->turn + i, 0.5 * doubled_cross(direction_at(d, i), direction_at(d, i + 1)));
}

/* It makes several passes, each short enough for the processor to overlap its turns. */
static void add_chunk(corner u, const poly_pieces *pieces, int first, int count,
                      poly_bounded *hidden)
{
    directions d;
    end ahead[CHUNK / LANES], behind[CHUNK / LANES];
    find_directions(&u, pieces->through + first, count, &d);
    find_ends(&u, &d, pieces->ahead + first, count, false, ahead);
    find_ends(&u, &d, pieces->behind + first, count, true, behind);
    lanes total = {0}, bound = {0};
    uint64_t left_over = 0;
    const end *f = ahead, *b = behind;
    for (int i = 0; i < count; i += LANES, f++, b++) {
        lanes term = 0.5 * (f->pocket * b->swept - b->pocket * f->swept) +
                     f->swept * b->swept * twice_psi(f->last * b->first, f->first * b->last);
        lanes error =
            b->swept * f->pocket_error + b->swept_error * (magnitude(f->pocket) + 4 * f->swept) +
            f->swept * b->pocket_error + f->swept_error * (magnitude(b->pocket) + 4 * b->swept);
        mask good = magnitude(error) >= 0;
        total += only(good, term);
        bound += only(good, error);
        left_over |= (uint64_t)lane_bits((lanes)~good) << i;
    }
    poly_sum_add(&hidden->value, total_of(total));
    hidden->bound += ROUNDING / 2 * total_of(bound); /* it has counted twice the areas */
    for (left_over &= UINT64_MAX >> (CHUNK - count); left_over; left_over &= left_over - 1)
        poly_shadow_plain(u.pockets, pieces, first + __builtin_ctzll(left_over), hidden);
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
                {7 * fabs(offset.x), 7 * fabs(offset.y)},
                shape->parts[part].area / 16,
                pieces->corner,
                swept,
                {poly_sum_minus(swept, pockets->wrap[part]), swept}};
    poly_sum_merge(&u.wrapped[1], pockets->wrap[part]);
    for (int first = 0; first < pieces->count; first += CHUNK)
        add_chunk(u, pieces, first, pieces->count - first < CHUNK ? pieces->count - first : CHUNK,
                  hidden);
}

const poly_shadow_kernel POLY_WIDE(poly_shadows) = {add_pieces};
