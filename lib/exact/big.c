/* Exact arithmetic on GMP's limb functions. Its integer type would allocate, and GMP ends the
 * program when an allocation fails. */
#include "exact/big.h"

#include "base/assertion.h"
#include "base/random.h"

#include <math.h>

_Static_assert(GMP_NUMB_BITS == 64, "limbs have 64 bits");

static void trim(poly_big *a)
{
    while (a->count && !a->limb[a->count - 1])
        a->count--;
    int zeros = 0;
    while (zeros < a->count && !a->limb[zeros])
        zeros++;
    a->count -= zeros;
    a->shift += zeros;
    for (int i = 0; zeros && i < a->count; i++)
        a->limb[i] = a->limb[i + zeros];
    if (!a->count)
        a->sign = a->shift = 0;
}

static void from_double(poly_big *result, double value)
{
    uint64_t bits = poly_double_bits(value), digits = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52 & 0x7ff);
    digits |= (uint64_t)(biased != 0) << 52;
    int place = (biased ? biased : 1) - 1075 + 17 * 64, within = place % 64;
    result->sign = bits >> 63 ? -1 : 1;
    result->shift = place / 64 - 17;
    result->count = 2;
    result->limb[0] = digits << within;
    result->limb[1] = within ? digits >> (64 - within) : 0;
    trim(result);
}

/* Writes the magnitude of `a` into `count` limbs, of which the lowest has the weight `shift`. */
static void spread(mp_limb_t *limb, int shift, int count, const poly_big *a)
{
    for (int i = 0; i < count; i++) {
        int from = i + shift - a->shift;
        limb[i] = from >= 0 && from < a->count ? a->limb[from] : 0;
    }
}

void poly_big_add(poly_big *result, const poly_big *a, int sign, const poly_big *b)
{
    const poly_big *first = a->sign ? a : b, *second = b->sign ? b : first;
    int shift = first->shift < second->shift ? first->shift : second->shift;
    int top = first->shift + first->count, other_top = second->shift + second->count;
    int count = (top > other_top ? top : other_top) - shift + 1;
    POLY_ASSERT(count <= POLY_BIG_LIMBS);
    mp_limb_t other[POLY_BIG_LIMBS];
    spread(result->limb, shift, count, a);
    spread(other, shift, count, b);
    sign *= b->sign;
    result->sign = a->sign;
    if (sign == a->sign) {
        mpn_add_n(result->limb, result->limb, other, count);
    } else if (mpn_cmp(result->limb, other, count) >= 0) {
        mpn_sub_n(result->limb, result->limb, other, count);
    } else {
        mpn_sub_n(result->limb, other, result->limb, count);
        result->sign = sign;
    }
    result->shift = shift;
    result->count = count;
    trim(result);
}

void poly_big_difference(poly_big *result, double a, double b)
{
    poly_big first, second;
    from_double(&first, a);
    from_double(&second, b);
    poly_big_add(result, &first, -1, &second);
}

void poly_big_multiply(poly_big *result, const poly_big *a, const poly_big *b)
{
    const poly_big *longer = a->count >= b->count ? a : b, *shorter = longer == a ? b : a;
    result->sign = a->sign * b->sign;
    result->shift = a->shift + b->shift;
    result->count = result->sign ? a->count + b->count : 0;
    POLY_ASSERT(result->count <= POLY_BIG_LIMBS && result != a && result != b);
    if (result->sign)
        mpn_mul(result->limb, longer->limb, longer->count, shorter->limb, shorter->count);
    trim(result);
}

/* (a - b) (c - d) */
static void product(poly_big *result, double a, double b, double c, double d)
{
    poly_big first, second;
    poly_big_difference(&first, a, b);
    poly_big_difference(&second, c, d);
    poly_big_multiply(result, &first, &second);
}

void poly_big_cross(poly_big *result, poly_point a, poly_point b, poly_point c, poly_point d)
{
    poly_big left, right;
    product(&left, b.x, a.x, d.y, c.y);
    product(&right, b.y, a.y, d.x, c.x);
    poly_big_add(result, &left, -1, &right);
}

void poly_big_dot(poly_big *result, poly_point a, poly_point b, poly_point c, poly_point d)
{
    poly_big_cross(result, a, b, (poly_point){-c.y, c.x}, (poly_point){-d.y, d.x});
}

double poly_big_value(const poly_big *a)
{
    if (!a->sign)
        return 0;
    double top = (double)a->limb[a->count - 1];
    if (a->count > 1)
        top += (double)a->limb[a->count - 2] * 0x1p-64;
    return ldexp(a->sign * top, 64 * (a->shift + a->count - 1));
}
