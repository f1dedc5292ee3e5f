/* The integral of |p - q|^3 dp . dq between two clusters of edges that are far apart, from their
 * moments.
 *
 * In complex numbers the kernel is (p - q)^(3/2) times its conjugate. So its Taylor series about
 * the two centres is a product of two binomial series, and is summed in a time that is cubic in its
 * degree. */
#ifndef POLY_INTEGRAL_MULTIPOLE_H
#define POLY_INTEGRAL_MULTIPOLE_H

#include "integral/edge_pairs.h"

enum { POLY_DEGREES = 26, POLY_MOMENTS = POLY_DEGREES * (POLY_DEGREES + 1) / 2 };

/* With z = (p - centre) / radius, the integrals of z^j conj(z)^k dp for j + k below POLY_DEGREES,
 * by j and then k. A point stands for a complex number. */
typedef struct poly_multipole {
    poly_point centre;
    double radius;
    poly_point *moments;
} poly_multipole;

/* The coefficient of a^j b^l in (1 + a + b)^(3/2). */
typedef struct poly_series {
    double terms[POLY_DEGREES][POLY_DEGREES];
} poly_series;

void poly_series_init(poly_series *series);

/* The radii of two clusters may add up to this share of the distance between their centres. */
#define POLY_WIDEST_PAIR 0.6

/* These add to the moments: an edge within the radius, or a whole cluster. */
void poly_multipole_add_edge(const poly_multipole *to, const poly_segment *edge);
void poly_multipole_add_cluster(const poly_multipole *to, const poly_multipole *from);

/* From the terms below a degree. */
double poly_multipole_pair(const poly_series *series, const poly_multipole *a,
                           const poly_multipole *b, int degree);

#endif
