/* The pairs of points that a reflex corner u hides from each other, one piece at a time. poly(7)
 * derives this. The piece turns from V0 to V1, with F on the edge E from corner a, and B on the
 * edge G.
 *
 *     w_F = ((a - u) x E)^2 (V0 x V1) / (2 (V0 x E) (V1 x E))
 *
 * is the area that uF sweeps, and w_B is defined likewise. Then
 *
 *     z = (P - Q) / (P + Q),  P = (V1 x E) (V0 x G),  Q = (V0 x E) (V1 x G)
 *     psi = (z - (1 - z^2) atanh z) / (2 z^2)
 *     hidden = ahead w_B + behind w_F + 2 w_F w_B psi
 *
 * `ahead` is the pocket between uF and the boundary from u to F, and `behind` that from B to u,
 * both at V0. Nothing changes if V0 or V1 is reversed, so each is just the vector from u to its
 * corner. */
#ifndef POLY_INTEGRAL_SHADOW_PLAIN_H
#define POLY_INTEGRAL_SHADOW_PLAIN_H

#include "base/sum.h"
#include "sight/tangents.h"

/* The shoelace sums that give a pocket's area in constant time. */
typedef struct poly_pockets {
    const poly_shape *shape;
    poly_point *edges; /* as vectors */
    /* Twice the area that a ray from the part's first corner sweeps, from the start of a corner's
     * ring up to that corner. Rings that touch count as one. */
    poly_sum *swept;
    /* For each part without holes, the same sum all the way round; for one with holes, 0. It is
     * added to a pocket that passes the start of the ring. */
    poly_sum *wrap;
} poly_pockets;

/* A measure of ordered pairs, and a bound on its rounding error, to first order. */
typedef struct poly_bounded {
    poly_sum value;
    double bound;
} poly_bounded;

static inline void poly_bounded_add(poly_bounded *sum, long double value, long double bound)
{
    poly_sum_merge(&sum->value, (poly_sum){(double)value, (double)(value - (double)value)});
    sum->bound += (double)bound;
}

/* The plain version, for one piece. It works in long double, and keeps the digits of its cross
 * products. */
void poly_shadow_plain(const poly_pockets *pockets, const poly_pieces *pieces, int32_t piece,
                       poly_bounded *hidden);

/* The area between `centre` and an edge, from the line through one corner to that through another,
 * and a bound on its relative error. */
long double poly_fan_area(const poly_shape *shape, poly_point centre, int32_t edge, int32_t from,
                          int32_t to, long double *error);

#endif
