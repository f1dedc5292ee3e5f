/* Sorting indices by an exact comparison, with a rough key to do most of the work. */
#ifndef POLY_BASE_SORT_H
#define POLY_BASE_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Negative, zero or positive, as item a comes before, with or after item b. */
typedef int poly_compare_fn(const void *context, int32_t a, int32_t b);

/* A stable sort. False if memory ran out. */
bool poly_sort(int32_t *items, size_t count, poly_compare_fn *compare, const void *context);

/* Into increasing order. */
void poly_sort_integers(int32_t *items, size_t count);

/* Fills `order` with 0 to count - 1, stably sorted by `compare`. Where key[a] + slack < key[b],
 * a must come before b. With a null `compare`, it sorts by key. False if memory ran out. */
bool poly_sort_keyed(int32_t *order, size_t count, const double *key, double slack,
                     poly_compare_fn *compare, const void *context);

#endif
