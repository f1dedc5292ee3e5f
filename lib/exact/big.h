/* Exact sums and products of doubles, up to degree four, with no allocation. */
#ifndef POLY_EXACT_BIG_H
#define POLY_EXACT_BIG_H

#include "poly.h"

#include <gmp.h>

/* A difference of doubles spans 2,099 bits, which is 34 limbs at the worst alignment. */
enum { POLY_BIG_LIMBS = 4 * 34 + 4 };

/* sign * limb[0 .. count) * 2^(64 shift), with neither end limb zero. */
typedef struct poly_big {
    int sign, shift, count;
    mp_limb_t limb[POLY_BIG_LIMBS];
} poly_big;

/* No result may be one of the operands. */
void poly_big_difference(poly_big *result, double a, double b);
/* a + sign * b */
void poly_big_add(poly_big *result, const poly_big *a, int sign, const poly_big *b);
void poly_big_multiply(poly_big *result, const poly_big *a, const poly_big *b);
/* (b - a) x (d - c) and (b - a) . (d - c) */
void poly_big_cross(poly_big *result, poly_point a, poly_point b, poly_point c, poly_point d);
void poly_big_dot(poly_big *result, poly_point a, poly_point b, poly_point c, poly_point d);
double poly_big_value(const poly_big *a);

#endif
