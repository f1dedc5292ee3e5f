/* Integrals over the triangles that a corner sees between two directions (the paper's appendix B).
 */
#ifndef POLY_INTEGRAL_DOUBLE_WEDGE_H
#define POLY_INTEGRAL_DOUBLE_WEDGE_H

#include "shape/shape.h"

/* A region's area, and the integral over it of the distance from some corner. */
typedef struct poly_region {
    double area, distance;
} poly_region;

/* The two opposite triangles that a line sweeps as it turns about a corner. */
typedef struct poly_double_wedge {
    poly_region ahead, behind;
    /* The integral of |p| + |q| over p ahead and q behind, where the line meets p first. */
    double within;
} poly_double_wedge;

/* The line turns, by less than a half turn, from first[0]->first[1] to last[0]->last[1]. The
 * triangles end on the edges `ahead` and `behind`; if `behind` is -1, there is only the triangle
 * ahead. */
poly_double_wedge poly_integrate_double_wedge(const poly_shape *shape, int32_t corner,
                                              int32_t ahead, int32_t behind, const int32_t first[2],
                                              const int32_t last[2]);

#endif
