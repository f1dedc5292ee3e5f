/* The plain version of the closed form in shadow_plain.h. Errors are counted in units of ROUNDING.
 */
#include "integral/shadow_plain.h"
#include "exact/predicates.h"

#include <float.h>

#define ROUNDING (LDBL_EPSILON / 2)

/* poly_cross_doubled is off by under the first share of its products, unless those are under the
 * second number. poly_cross_exact is off by under the third share of its value. */
#define DOUBLED_ERROR 0x1p-100
#define LEAST_PRODUCTS 0x1p-800
#define EXACT_ERROR 0x1p-50

/* (b - a) x (d - c). It adds the relative error to `error`. A product of two differences has three
 * roundings, and the subtraction one. Where that is too much, the better of two other ways is
 * taken. */
static inline long double cross(poly_point a, poly_point b, poly_point c, poly_point d,
                                long double *error)
{
    long double left = ((long double)b.x - a.x) * ((long double)d.y - c.y),
                right = ((long double)b.y - a.y) * ((long double)d.x - c.x);
    long double size = fabsl(left) + fabsl(right), value = left - right;
    if (16 * fabsl(value) > size) {
        *error += 1 + 3 * size / fabsl(value);
        return value;
    }
    poly_sum doubled = poly_cross_doubled(a, b, c, d);
    value = (long double)doubled.high + doubled.low;
    if (size > LEAST_PRODUCTS && EXACT_ERROR * fabsl(value) > DOUBLED_ERROR * size) {
        *error += 1 + DOUBLED_ERROR / ROUNDING * size / fabsl(value);
        return value;
    }
    *error += EXACT_ERROR / ROUNDING;
    return poly_cross_exact(a, b, c, d);
}

/* One end of the line, F or B, on its edge. */
typedef struct end {
    long double height, first, last; /* (a - u) x E, V0 x E and V1 x E */
    long double swept, error;        /* w, and its relative error */
} end;

static inline end end_on(const poly_shape *shape, poly_point u, int32_t edge, poly_point from,
                         poly_point to, long double turn, long double turn_error)
{
    poly_point a = shape->at[edge], b = shape->at[shape->next[edge]];
    end e = {.error = 0};
    e.height = cross(u, a, a, b, &e.error);
    e.error = 2 * e.error + turn_error + 4;
    e.first = cross(u, from, a, b, &e.error);
    e.last = cross(u, to, a, b, &e.error);
    e.swept = e.height * e.height * turn / (2 * e.first * e.last);
    return e;
}

long double poly_fan_area(const poly_shape *shape, poly_point centre, int32_t edge, int32_t from,
                          int32_t to, long double *error)
{
    long double turn_error = 0,
                turn = cross(centre, shape->at[from], centre, shape->at[to], &turn_error);
    end e = end_on(shape, centre, edge, shape->at[from], shape->at[to], turn, turn_error);
    *error = e.error * ROUNDING;
    return e.swept;
}

/* The area inside the boundary from u to the end, at V0, closed by the line back to u. `turns` is
 * how often that passes the start of the ring. It sets the absolute error. */
static inline long double pocket_to(const poly_pockets *pockets, int32_t corner, int32_t edge,
                                    int turns, poly_point from, end e, long double *error)
{
    const poly_shape *shape = pockets->shape;
    int32_t part = shape->rings[shape->ring[corner]].part;
    poly_point u = shape->at[corner], a = shape->at[edge],
               origin = shape->at[shape->parts[part].corners.first];
    poly_sum between = poly_sum_minus(pockets->swept[edge], pockets->swept[corner]);
    poly_sum_merge(&between,
                   (poly_sum){turns * pockets->wrap[part].high, turns * pockets->wrap[part].low});
    long double rx = (long double)a.x - u.x, ry = (long double)a.y - u.y,
                along = e.height / e.first;
    /* The triangles from the origin to u and a, and from u to a and the end, as one cross product.
     */
    long double ox = (long double)u.x - origin.x, oy = (long double)u.y - origin.y;
    long double fx = along * ((long double)from.x - u.x), fy = along * ((long double)from.y - u.y);
    long double twice =
        ((long double)between.high + between.low) + (rx * (oy + fy) - ry * (ox + fx));
    *error = fabsl(twice) +
             3 * (fabsl(rx) + fabsl(ry)) * (fabsl(ox) + fabsl(oy) + fabsl(fx) + fabsl(fy)) +
             e.error * fabsl(rx * fy - ry * fx) / 2;
    return twice / 2;
}

/* It is off by under 16 roundings, of 1. */
static long double psi(long double p, long double q)
{
    long double z = (p - q) / (p + q), square = z * z;
    if (fabsl(z) > 0.25L)
        return (z - 2 * p * q / ((p + q) * (p + q)) * logl(p / q)) / (2 * square);
    long double sum = z / 3;
    for (int k = 4; fabsl(z *= square) > ROUNDING; k += 2)
        sum += z / (k * k - 1);
    return sum;
}

void poly_shadow_plain(const poly_pockets *pockets, const poly_pieces *pieces, int32_t piece,
                       poly_bounded *hidden)
{
    const poly_shape *shape = pockets->shape;
    int32_t corner = pieces->corner, front = pieces->ahead[piece], back = pieces->behind[piece];
    poly_point u = shape->at[corner], from = shape->at[pieces->through[piece]],
               to = shape->at[pieces->through[piece + 1]];
    long double turn_error = 0, turn = cross(u, from, u, to, &turn_error), ahead_error,
                behind_error;
    end f = end_on(shape, u, front, from, to, turn, turn_error),
        b = end_on(shape, u, back, from, to, turn, turn_error);
    long double ahead = pocket_to(pockets, corner, front, front < corner, from, f, &ahead_error);
    long double behind =
        -pocket_to(pockets, corner, back, -(back >= corner), from, b, &behind_error);
    long double both = f.swept * b.swept;
    poly_bounded_add(hidden,
                     ahead * b.swept + behind * f.swept +
                         2 * both * psi(f.last * b.first, f.first * b.last),
                     ROUNDING * (b.swept * (ahead_error + (b.error + 3) * fabsl(ahead)) +
                                 f.swept * (behind_error + (f.error + 3) * fabsl(behind)) +
                                 both * (2 * (f.error + b.error) + 36)));
}
