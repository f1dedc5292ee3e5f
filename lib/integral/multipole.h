/* The integral of |p - q|^3 dp . dq between two clusters of edges that are far apart, from their
 * moments.
 *
 * In complex numbers the kernel is (p - q)^(3/2) times its conjugate. So its Taylor series about
 * the two centres is a product of two binomial series, and is summed in a time that is cubic in its
 * degree. */
#ifndef POLY_INTEGRAL_MULTIPOLE_H
#define POLY_INTEGRAL_MULTIPOLE_H

#include "integral/edge_pairs.h"

#include <math.h>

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

/* The tables are padded, so that whole vectors and blocks of rows can be read. */
enum { POLY_PADDED_DEGREES = 32 };

typedef struct poly_series {
    /* The coefficient of a^j b^l in (1 + a + b)^(3/2). */
    double terms[POLY_PADDED_DEGREES][POLY_PADDED_DEGREES];
    double binomials[POLY_PADDED_DEGREES][POLY_PADDED_DEGREES]; /* [i][j] is j choose i */
    double decay[POLY_PADDED_DEGREES];                          /* (p - 2)^2.5 */
} poly_series;

static inline void poly_series_init(poly_series *series)
{
    for (int j = 0; j < POLY_PADDED_DEGREES; j++) {
        series->terms[j][0] = j ? series->terms[j - 1][0] * (2.5 - j) / j : 1;
        series->binomials[j][0] = j == 0;
        series->decay[j] = (j - 2) * (j - 2) * sqrt(fabs(j - 2.0));
        for (int l = 1; l < POLY_PADDED_DEGREES; l++) {
            series->terms[j][l] = series->terms[j][l - 1] * ((2.5 - j - l) / l);
            series->binomials[j][l] =
                series->binomials[j][l - 1] + (j ? series->binomials[j - 1][l - 1] : 0);
        }
    }
}

/* The radii of two clusters may add up to this share of the distance between their centres. */
#define POLY_WIDEST_PAIR 0.6

typedef struct poly_multipole_kernels {
    /* These add to the moments: edges within the radius, or a whole cluster. An edge's integral of
     * |p - q|^3 may be off by `tolerance`, for any q that the moments are used with. */
    void (*add_edges)(const poly_multipole *to, const poly_segment *edges, int count,
                      double tolerance);
    void (*add_cluster)(const poly_series *series, const poly_multipole *to,
                        const poly_multipole *from);
    /* The integral, from the terms below a degree. */
    double (*sum_pair)(const poly_series *series, const poly_multipole *a, const poly_multipole *b,
                       int degree);
} poly_multipole_kernels;

extern const poly_multipole_kernels poly_multipoles_portable, poly_multipoles_avx2,
    poly_multipoles_avx512;

#endif
