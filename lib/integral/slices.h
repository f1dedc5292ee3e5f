/* Integrals over the chords of one direction, from a trapezoidation. */
#ifndef POLY_INTEGRAL_SLICES_H
#define POLY_INTEGRAL_SLICES_H

#include "base/sum.h"
#include "mesh/trapezoids.h"

/* Adds the integral across the walls of p (A - p), where p is the area on one side of a chord and
 * A that of its part. That is half the integral, over pairs of points, of how far the shortest path
 * travels along `direction`. It leaves out parts with holes and, if `chosen` is not null, the
 * trapezoids that are not chosen. False if memory ran out. */
bool poly_slices_crossing_paths(const poly_shape *shape, poly_point direction,
                                const poly_trapezoids *trapezoids, const bool *chosen,
                                poly_sum *sum);

/* Adds the integral across the walls of a third of the chord's length cubed. */
void poly_slices_visible_pairs(const poly_shape *shape, poly_point direction,
                               const poly_trapezoids *trapezoids, poly_sum *sum);

#endif
