/* The integral of |p - q|^3 dp . dq, with p on one edge and q on another. The edges do not cross.
 */
#ifndef POLY_INTEGRAL_EDGE_PAIRS_H
#define POLY_INTEGRAL_EDGE_PAIRS_H

#include "base/sum.h"
#include "base/width.h"
#include "poly.h"

typedef struct poly_segment {
    poly_point from, to;
    double length;
} poly_segment;

/* A sum whose terms cancel, and a bound on its error. The terms' errors are added without their
 * signs, since equal teeth of a comb all round the same way. */
typedef struct poly_noisy {
    poly_sum value;
    double error;
} poly_noisy;

static inline void poly_noisy_add(poly_noisy *sum, long double term, double error)
{
    poly_sum_merge(&sum->value, (poly_sum){(double)term, (double)(term - (double)term)});
    sum->error += error;
}

/* Adds an edge with itself. */
void poly_add_edge_alone(const poly_segment *e, poly_noisy *sum);
/* Adds both orders of two edges. It may be off by `tolerance` for each edge, or by rounding if that
 * is more. */
void poly_add_edge_pair(const poly_segment *e, const poly_segment *f, double tolerance,
                        poly_noisy *sum);

/* Edges get a product of Gauss rules if each is shorter than this times its middle's distance from
 * the other, and so many nodes are enough. */
#define POLY_FAR_EDGE 0.9
enum { POLY_MOST_EDGE_NODES = 8 };

/* From a point at a distance D from the middle of an edge of length l, the rule of n nodes misses
 * the mean of |r|^3 by less than this times (l / 4 D)^(2 n) D^3. These are the greatest ratios over
 * all directions, found numerically. No rule is asked for less than the least share of D^3. */
static const double poly_edge_rule_error[POLY_MOST_EDGE_NODES + 1] = {
    0, 0, 0.54, 0.092, 0.035, 0.018, 0.011, 0.007, 0.005};
#define POLY_LEAST_SHARE 1e-17

/* The fewest nodes that keep that error within `allowed`, or else POLY_MOST_EDGE_NODES + 1. */
static inline int poly_edge_order(double length, double distance, double allowed)
{
    double quarter = length / (4 * distance), ratio = quarter * quarter, power = ratio * ratio,
           share = allowed / (distance * distance * distance);
    int order = 2;
    share = share > POLY_LEAST_SHARE ? share : POLY_LEAST_SHARE;
#pragma GCC unroll 8
    for (int n = 2; n <= POLY_MOST_EDGE_NODES; n++) {
        order += power * poly_edge_rule_error[n] > share;
        power *= ratio;
    }
    return order;
}

/* The same for each edge of one list with each of another; or, if the lists are the same, with each
 * later one. It takes the far pairs as vectors. A list has at most POLY_EDGE_LIST edges. */
enum { POLY_EDGE_LIST = 48 };
typedef void poly_edge_lists_fn(const poly_segment *first, int first_count,
                                const poly_segment *second, int second_count, double tolerance,
                                poly_noisy *sum);

poly_edge_lists_fn poly_add_edge_lists_portable, poly_add_edge_lists_avx2,
    poly_add_edge_lists_avx512;

#endif
