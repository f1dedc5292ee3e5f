/* Gauss-Legendre quadrature, with the order chosen from the nearest pole.
 *
 * Nearness is z = (half the interval) / (distance from its middle to the pole). For a factor that
 * is linear and goes from p to q, z = |q - p| / (q + p). */
#ifndef POLY_INTEGRAL_GAUSS_H
#define POLY_INTEGRAL_GAUSS_H

#include "base/assertion.h"

enum { POLY_GAUSS_MOST = 16 };

typedef struct poly_gauss_node {
    double at, weight;
} poly_gauss_node;

extern const poly_gauss_node poly_gauss_nodes[];
extern const double poly_gauss_limit[POLY_GAUSS_MOST + 1];

static inline const poly_gauss_node *poly_gauss_rule(int order)
{
    POLY_ASSERT(order >= 2 && order <= POLY_GAUSS_MOST);
    return poly_gauss_nodes + order * (order - 1) / 2 - 1;
}

/* The fewest nodes that are accurate enough, or else POLY_GAUSS_MOST. */
static inline int poly_gauss_order(double nearness)
{
    int order = 2; /* the usual orders are found without a branch, which would be mispredicted */
#pragma GCC unroll 6
    for (int i = 2; i < 8; i++)
        order += nearness > poly_gauss_limit[i];
    while (order >= 8 && order < POLY_GAUSS_MOST && nearness > poly_gauss_limit[order])
        order++;
    return order;
}

#endif
