/* Compensated sums: `low` gathers what rounding drops from `high`. */
#ifndef POLY_BASE_SUM_H
#define POLY_BASE_SUM_H

typedef struct poly_sum {
    double high, low;
} poly_sum;

/* a + b, exactly (Knuth's two-sum). */
static inline poly_sum poly_two_sum(double a, double b)
{
    double high = a + b, from_b = high - a;
    return (poly_sum){high, (a - (high - from_b)) + (b - from_b)};
}

static inline void poly_sum_add(poly_sum *sum, double term)
{
    poly_sum step = poly_two_sum(sum->high, term);
    sum->high = step.high;
    sum->low += step.low;
}

static inline void poly_sum_merge(poly_sum *sum, poly_sum other)
{
    poly_sum_add(sum, other.high);
    sum->low += other.low;
}

static inline poly_sum poly_sum_minus(poly_sum a, poly_sum b)
{
    poly_sum_merge(&a, (poly_sum){-b.high, -b.low});
    return a;
}

static inline double poly_sum_value(poly_sum sum)
{
    return sum.high + sum.low;
}

#endif
