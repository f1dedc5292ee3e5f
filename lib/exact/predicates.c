/* The slow halves of the predicates. A cross product is tried in twice the precision first,
 * which settles ties among integers and most near ties; then it is worked out in full. */
#include "exact/predicates.h"

#include "exact/big.h"

/* Between these sizes, neither a product nor its rounding error leaves the range of a double. */
#define LEAST_PRODUCTS 0x1p-800
#define MOST_PRODUCTS 0x1p800

/* A doubled cross product is off by about 2^-104 of its products. So one that is over this share of
 * them has nearly all its digits. */
#define LEAST_SHARE 0x1p-52

/* a * b, exactly (Dekker). The caller keeps it clear of overflow and underflow. */
static inline poly_sum two_product(double a, double b)
{
    double product = a * b;
#ifdef FP_FAST_FMA
    return (poly_sum){product, fma(a, b, -product)};
#else
    double a_split = a * 134217729.0, a_high = a_split - (a_split - a), a_low = a - a_high;
    double b_split = b * 134217729.0, b_high = b_split - (b_split - b), b_low = b - b_high;
    return (poly_sum){product,
                      a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low};
#endif
}

/* u x v, for vectors held exactly in two doubles a coordinate. */
static inline poly_sum cross_of_sums(poly_sum ux, poly_sum uy, poly_sum vx, poly_sum vy)
{
    poly_sum left = two_product(ux.high, vy.high), right = two_product(uy.high, vx.high);
    poly_sum highs = poly_two_sum(left.high, -right.high),
             lows = poly_two_sum(left.low, -right.low);
    poly_sum cross = poly_two_sum(highs.high, lows.high);
    double tails = (ux.high * vy.low + ux.low * vy.high) - (uy.high * vx.low + uy.low * vx.high);
    cross.low += highs.low + lows.low + tails;
    return cross;
}

poly_sum poly_cross_doubled(poly_point a, poly_point b, poly_point c, poly_point d)
{
    return cross_of_sums(poly_two_sum(b.x, -a.x), poly_two_sum(b.y, -a.y), poly_two_sum(d.x, -c.x),
                         poly_two_sum(d.y, -c.y));
}

/* One step of Newton's method improves the rounded root. */
poly_sum poly_distance_doubled(poly_point a, poly_point b)
{
    poly_sum square = poly_cross_doubled(a, b, poly_quarter_turn(a), poly_quarter_turn(b));
    double root = sqrt(poly_sum_value(square));
    double missing = poly_sum_value(poly_sum_minus(square, two_product(root, root)));
    return (poly_sum){root, root > 0 ? missing / (2 * root) : 0};
}

/* True if it could set `value` to the cross product, within a few units in the last place. */
static bool try_doubled(poly_point a, poly_point b, poly_point c, poly_point d, double *value)
{
    poly_sum ux = poly_two_sum(b.x, -a.x), uy = poly_two_sum(b.y, -a.y);
    poly_sum vx = poly_two_sum(d.x, -c.x), vy = poly_two_sum(d.y, -c.y);
    *value = 0;
    if ((ux.high == 0 || vy.high == 0) && (uy.high == 0 || vx.high == 0))
        return true;
    double size = fabs(ux.high * vy.high) + fabs(uy.high * vx.high);
    if (!(size > LEAST_PRODUCTS && size < MOST_PRODUCTS))
        return false;
    *value = poly_sum_value(cross_of_sums(ux, uy, vx, vy));
    if (ux.low == 0 && uy.low == 0 && vx.low == 0 && vy.low == 0)
        return isfinite(*value);
    if (fabs(*value) > LEAST_SHARE * size)
        return true;
    *value = 0;
    return (poly_same(a, c) && poly_same(b, d)) || (poly_same(a, d) && poly_same(b, c));
}

int poly_cross_sign_exact(poly_point a, poly_point b, poly_point c, poly_point d)
{
    double value;
    if (try_doubled(a, b, c, d, &value))
        return (value > 0) - (value < 0);
    poly_big cross;
    poly_big_cross(&cross, a, b, c, d);
    return cross.sign;
}

double poly_cross_exact(poly_point a, poly_point b, poly_point c, poly_point d)
{
    double value;
    if (try_doubled(a, b, c, d, &value))
        return value;
    poly_big cross;
    poly_big_cross(&cross, a, b, c, d);
    return poly_big_value(&cross);
}

double poly_cross_product(poly_point a, poly_point b, poly_point c, poly_point d)
{
    return poly_cross(a, b, c, d);
}

/* p q - r s */
static int determinant_sign(const poly_big *p, const poly_big *q, const poly_big *r,
                            const poly_big *s)
{
    poly_big left, right, difference;
    poly_big_multiply(&left, p, q);
    poly_big_multiply(&right, r, s);
    poly_big_add(&difference, &left, -1, &right);
    return difference.sign;
}

/* a->b crosses at u + (v - u) ((b - u) x (a - u)) / ((v - u) x (a - b)). */
int poly_compare_crossings(poly_point u, poly_point v, poly_point a, poly_point b, poly_point c,
                           poly_point d)
{
    poly_big first_over, first_under, second_over, second_under;
    poly_big_cross(&first_over, u, b, u, a);
    poly_big_cross(&first_under, u, v, b, a);
    poly_big_cross(&second_over, u, d, u, c);
    poly_big_cross(&second_under, u, v, d, c);
    return determinant_sign(&first_over, &second_under, &second_over, &first_under);
}

int poly_in_circle_exact(poly_point a, poly_point b, poly_point c, poly_point d)
{
    poly_big sine_c, cosine_c, sine_d, cosine_d;
    poly_big_cross(&sine_c, c, a, c, b);
    poly_big_dot(&cosine_c, c, a, c, b);
    poly_big_cross(&sine_d, d, a, d, b);
    poly_big_dot(&cosine_d, d, a, d, b);
    return determinant_sign(&sine_d, &cosine_c, &cosine_d, &sine_c);
}
