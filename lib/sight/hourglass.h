/* An hourglass (Guibas, Hershberger, Leven, Sharir and Tarjan): all the lines from one edge that
 * pass right of some corners and left of others.
 *
 * It is held as two convex chains of pivots. As the direction turns counterclockwise, from
 * l0->r0 to rq->lp, the left pivot moves from near to far and the right one from far to near.
 *
 *             lp o           o r0
 *                 \         /
 *               l1 o   ^   o r1
 *                 /    |    \
 *             l0 o-----------o rq       the edge that the lines enter through
 *
 * A corner v beyond all pivots splits it at v's tangents li and rj, into the lines right of v,
 * (l0..li v; r0..rj), and those left of it, (li..lp; v rj..rq). A depth-first walk does that in
 * place: it takes the right part first and overwrites one pivot, which it puts back before the
 * left part. The left array grows upwards and the right one downwards. */
#ifndef POLY_SIGHT_HOURGLASS_H
#define POLY_SIGHT_HOURGLASS_H

#include "exact/predicates.h"

typedef struct poly_pivot {
    poly_point at;
    int32_t corner;
} poly_pivot;

typedef struct poly_hourglass {
    poly_pivot *l0, *lp, *r0, *rq;
} poly_hourglass;

/* The pivot at a tangent, for the part on each side of v. They differ where v is in line with
 * two pivots, and so the chains stay strictly convex. */
typedef struct poly_tangent {
    poly_pivot *right_part, *left_part;
} poly_tangent;

/* Chains are nearly always shorter than this, and then a scan beats a binary search. */
enum { POLY_SHORT_CHAIN = 8 };

static inline poly_tangent poly_left_tangent(const poly_hourglass *hourglass, poly_point v,
                                             double bound)
{
    poly_pivot *low = hourglass->l0, *high = hourglass->lp;
    while (__builtin_expect(high - low > POLY_SHORT_CHAIN, 0)) {
        poly_pivot *middle = low + (high - low) / 2;
        if (poly_orient(middle[-1].at, middle->at, v) >= 0)
            low = middle - 1;
        else
            high = middle - 1;
    }
    for (; high > low; high--) {
        int side = poly_cross_sign_within(bound, high[-1].at, v, high->at, v);
        if (side >= 0)
            return (poly_tangent){high - (side == 0), high};
    }
    return (poly_tangent){high, high};
}

static inline poly_tangent poly_right_tangent(const poly_hourglass *hourglass, poly_point v,
                                              double bound)
{
    poly_pivot *low = hourglass->r0, *high = hourglass->rq;
    while (__builtin_expect(high - low > POLY_SHORT_CHAIN, 0)) {
        poly_pivot *middle = low + (high - low) / 2;
        if (poly_orient(middle[1].at, middle->at, v) <= 0)
            high = middle + 1;
        else
            low = middle + 1;
    }
    for (; low < high; low++) {
        int side = poly_cross_sign_within(bound, low[1].at, v, low->at, v);
        if (side <= 0)
            return (poly_tangent){low, low + (side == 0)};
    }
    return (poly_tangent){low, low};
}

#endif
