/* Integrals over the chords of rotating trapezoids: the Beer index (the paper's section 2), the
 * distances of pairs that see each other (section 5.1), and L2 by the chord formula of poly(7).
 *
 * The bottom edge runs from a to b, E = b - a; the top edge from c to d, F = d - c; the pivots
 * are L and R; the direction is V = V0 + r (V1 - V0) for r in [0, 1]. With x the cross product,
 *
 *     t(P) = E x (P - a) / E x V + F x (P - c) / V x F     the chord through P, in units of V
 *     h    = V x (L - R)                                   the width, times |V|
 *     s    = V0 x V1
 *
 *     Beer      s/12 integral of h (tL + tR) (tL^2 + tR^2) dr
 *     visible   s/30 integral of h |V| (tL^4 + tL^3 tR + ... + tR^4) dr
 *     L2        s    integral of h / |V|^3 (mean across the width of p (A - p)) dr
 *
 * where A is the area of the part, and p the area on one side of the chord. */
#ifndef POLY_INTEGRAL_KERNEL_H
#define POLY_INTEGRAL_KERNEL_H

#include "base/sum.h"
#include "base/width.h"
#include "sight/walk.h"

typedef enum poly_integral {
    POLY_INTEGRAL_BEER,    /* over pairs that see each other, of 1 */
    POLY_INTEGRAL_VISIBLE, /* over pairs that see each other, of their distance */
    POLY_INTEGRAL_L2       /* over all pairs, of their geodesic distance; no holes */
} poly_integral;

/* The mean, over the chords across a trapezoid, of the product of the areas on their two sides.
 * `left` and `right` lie beyond its walls, whose lengths times its width are `l` and `r`. */
#define POLY_MEAN_AREA_PRODUCT(left, right, l, r)                                                  \
    ((left) * ((right) + ((r)*2 + (l)) * (1.0 / 6)) + (right) * ((l)*2 + (r)) * (1.0 / 6) +        \
     ((l) * (l) + 3 * (l) * (r) + (r) * (r)) * (1.0 / 30))

typedef struct poly_integrand {
    const poly_shape *shape;
    poly_integral integral;
    /* For L2: the area that a ray from the part's first corner sweeps, up to each corner. */
    poly_sum *swept;
} poly_integrand;

/* The plain version. It keeps its digits on any trapezoid, however thin or near a pole. */
double poly_kernel_plain(const poly_integrand *integrand, const poly_rotating *r);

/* A tuned version, for trapezoids of one part that is not too thin. It adds the items that it
 * can integrate accurately to `sum`, and returns how many it has left over, with their positions in
 * `left_over`. */
typedef struct poly_kernel {
    size_t (*rotating)(const poly_integrand *integrand, const poly_rotating *batch, size_t count,
                       poly_sum *sum, uint16_t *left_over);
    size_t (*facing)(const poly_integrand *integrand, const poly_facing *batch, size_t count,
                     poly_sum *sum, uint16_t *left_over);
} poly_kernel;

/* The most items in one call, and so the size of `left_over`. The terms of one call are added
 * without compensation, which is what keeps this small. */
enum { POLY_KERNEL_BATCH = 256 };
_Static_assert((int)POLY_WALK_BATCH <= (int)POLY_KERNEL_BATCH,
               "the walk's batches go to the kernel whole");
_Static_assert(POLY_KERNEL_BATCH <= UINT16_MAX, "a position in a batch fits `left_over`");

extern const poly_kernel poly_kernel_portable, poly_kernel_avx2, poly_kernel_avx512;

static inline const poly_kernel *poly_kernel_for(poly_width width)
{
    return POLY_FOR_WIDTH(poly_kernel, width);
}

#endif
