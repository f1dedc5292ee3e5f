/* The integral of |p - q|^3 dp . dq between two clusters of edges that are far apart, from their
 * moments.
 *
 * In complex numbers the kernel is (p - q)^(3/2) times its conjugate. So its Taylor series about
 * the two centres is a product of two binomial series, and is summed in a time that is cubic in its
 * degree. */
#ifndef POLY_INTEGRAL_MULTIPOLE_H
#define POLY_INTEGRAL_MULTIPOLE_H

#include "integral/edge_pairs.h"

enum {
    POLY_DEGREES = 26,
    POLY_MOMENTS = POLY_DEGREES * (POLY_DEGREES + 1) / 2,
    POLY_MOMENT_ROOM = 2 * POLY_MOMENTS + 8
};
_Static_assert(POLY_DEGREES % 2 == 0, "rows are taken two at a time");

/* With z = (p - centre) / radius, the integrals of z^j conj(z)^k dp for j + k below POLY_DEGREES,
 * by j and then k. The real parts come first, and then the imaginary ones. Whole vectors are read,
 * so there is some room after those. */
typedef struct poly_multipole {
    poly_point centre;
    double radius;
    double *moments;
} poly_multipole;

/* The coefficient of a^j b^l in (1 + a + b)^(3/2). */
typedef struct poly_series {
    double terms[POLY_DEGREES][POLY_DEGREES];
} poly_series;

static inline void poly_series_init(poly_series *series)
{
    for (int j = 0; j < POLY_DEGREES; j++) {
        series->terms[j][0] = j ? series->terms[j - 1][0] * (2.5 - j) / j : 1;
        for (int l = 1; l < POLY_DEGREES; l++)
            series->terms[j][l] = series->terms[j][l - 1] * (2.5 - j - l) / l;
    }
}

/* The radii of two clusters may add up to this share of the distance between their centres. */
#define POLY_WIDEST_PAIR 0.6

typedef struct poly_multipole_kernels {
    /* These add to the moments: edges within the radius, or a whole cluster. */
    void (*add_edges)(const poly_multipole *to, const poly_segment *edges, int count);
    void (*add_cluster)(const poly_multipole *to, const poly_multipole *from);
    /* The integral, from the terms below a degree. */
    double (*sum_pair)(const poly_series *series, const poly_multipole *a, const poly_multipole *b,
                       int degree);
} poly_multipole_kernels;

extern const poly_multipole_kernels poly_multipoles_portable, poly_multipoles_avx2,
    poly_multipoles_avx512;

#endif
