/* Three-way comparisons, from which the comparators for qsort and bsearch are made. */
#ifndef COMMON_COMPARE_H
#define COMMON_COMPARE_H

#include <stdint.h>

/* Returns -1, 0 or 1 as `a` is less than, equal to or greater than `b`. */
static inline int compare_doubles(double a, double b)
{
    return (a > b) - (a < b);
}

static inline int compare_integers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

/* The comparator for an array of doubles. */
static inline int by_double(const void *first, const void *second)
{
    return compare_doubles(*(const double *)first, *(const double *)second);
}

#endif
