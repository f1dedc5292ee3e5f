/* The funnel of a diagonal: the shortest paths from a source to its two ends, from where they part
 * (Lee and Preparata). A path to a point beyond the diagonal leaves the funnel at a tangent.
 *
 *                       x
 *                      /
 *     left o- - - - - / - -o right
 *           ' .      / . '
 *               o   o
 *                \ /
 *                 o apex                                                          */
#ifndef POLY_DISTANCE_FUNNEL_H
#define POLY_DISTANCE_FUNNEL_H

#include "base/width.h"
#include "distance/members.h"
#include "exact/predicates.h"

typedef struct poly_bend {
    poly_point at;
    double distance; /* from the source */
} poly_bend;

typedef struct poly_funnel {
    const poly_bend *bends; /* from `left` to `right`, inclusive */
    int32_t left, apex, right;
    double bound; /* for poly_cross_sign_within */
} poly_funnel;

/* The ends of the side between bends k and k + 1, in the direction away from the apex. */
static inline poly_point poly_side_start(const poly_funnel *f, int32_t k)
{
    return f->bends[k + (k < f->apex)].at;
}

static inline poly_point poly_side_end(const poly_funnel *f, int32_t k)
{
    return f->bends[k + (k >= f->apex)].at;
}

/* The last bend of the path to a point. Of two in line with it, that nearer to the apex is taken.
 */
static inline int32_t poly_find_tangent(const poly_funnel *f, poly_point p)
{
    int32_t low = f->left;
    for (int32_t high = f->right; low < high;) {
        int32_t k = (low + high) / 2;
        poly_point start = poly_side_start(f, k);
        int turn = poly_cross_sign_within(f->bound, start, poly_side_end(f, k), start, p);
        int least_to_stay = k < f->apex; /* 1 left of the apex, so that a tie goes towards it */
        if (turn < least_to_stay)
            low = k + 1;
        else
            high = k;
    }
    return low;
}

/* Adds the weighted L2 distances to those members of a cell that are in a span. The cell is in the
 * triangle beyond the diagonal. */
typedef void poly_funnel_kernel(const poly_members *members, const poly_kd_node *cell,
                                poly_span span, poly_funnel funnel, poly_sum *sum);

poly_funnel_kernel poly_sum_from_funnel_portable, poly_sum_from_funnel_avx2,
    poly_sum_from_funnel_avx512;

#endif
