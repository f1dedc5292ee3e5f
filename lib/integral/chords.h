/* Integrals over all the chords of a shape. */
#ifndef POLY_INTEGRAL_CHORDS_H
#define POLY_INTEGRAL_CHORDS_H

#include "integral/kernel.h"

typedef struct poly_chords {
    poly_integrand integrand;
    const poly_kernel *kernel; /* null for the plain kernel alone */
    const bool *left_out;      /* by part; may be null */
} poly_chords;

/* Chooses the fastest kernel. False if memory ran out. */
bool poly_chords_init(poly_chords *chords, const poly_shape *shape, poly_integral integral);
void poly_chords_free(poly_chords *chords);

/* Adds the integral over some trapezoids, each with bottom < top. */
void poly_chords_add(const poly_chords *chords, const poly_rotating *batch, size_t count,
                     poly_sum *sum);

/* Share `index`, from 0, of `count` that have about as much work each. */
typedef struct poly_share {
    int32_t index, count;
} poly_share;

#define POLY_ALL ((poly_share){0, 1})

/* Sets `sum` to a share of the integral. For L2 it leaves out the parts that have holes. */
poly_status poly_chords_integrate(const poly_chords *chords, const poly_mesh *mesh,
                                  poly_share share, const poly_options *options, poly_sum *sum);

#endif
