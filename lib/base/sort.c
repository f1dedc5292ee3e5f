/* A radix sort on keys cut down to 32 bits, then a merge sort of each run of close keys. */
#include "base/sort.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { SHORT_RUN = 8, RADIX_FROM = 200, DIGIT_BITS = 11, DIGITS = 3, RADIX = 1 << DIGIT_BITS };

static void insertion_sort(int32_t *items, size_t count, poly_compare_fn *compare,
                           const void *context)
{
    for (size_t i = 1; i < count; i++) {
        int32_t item = items[i];
        size_t at = i;
        for (; at > 0 && compare(context, items[at - 1], item) > 0; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static void merge_sort(int32_t *items, size_t count, int32_t *spare, poly_compare_fn *compare,
                       const void *context)
{
    if (count <= SHORT_RUN) {
        insertion_sort(items, count, compare, context);
        return;
    }
    size_t half = count / 2, left = 0, right = half, out = 0;
    merge_sort(items, half, spare, compare, context);
    merge_sort(items + half, count - half, spare, compare, context);
    if (compare(context, items[half - 1], items[half]) <= 0)
        return;
    memcpy(spare, items, half * sizeof *items);
    while (left < half) {
        bool take_right = right < count && compare(context, spare[left], items[right]) > 0;
        items[out++] = take_right ? items[right++] : spare[left++];
    }
}

bool poly_sort(int32_t *items, size_t count, poly_compare_fn *compare, const void *context)
{
    if (count <= SHORT_RUN) {
        insertion_sort(items, count, compare, context);
        return true;
    }
    int32_t *spare = POLY_NEW(int32_t, count / 2);
    if (!spare)
        return false;
    merge_sort(items, count, spare, compare, context);
    free(spare);
    return true;
}

static int by_key(const void *context, int32_t a, int32_t b)
{
    const double *key = context;
    return (key[a] > key[b]) - (key[a] < key[b]);
}

/* Sorts by the upper halves. The result is in `spare`, since the passes are odd in number. */
static void radix_sort(uint64_t *packed, uint64_t *spare, size_t count)
{
    uint32_t start[DIGITS][RADIX] = {{0}};
    for (size_t i = 0; i < count; i++)
        for (int d = 0; d < DIGITS; d++)
            start[d][packed[i] >> (32 + d * DIGIT_BITS) & (RADIX - 1)]++;
    for (int d = 0; d < DIGITS; d++) {
        uint32_t total = 0;
        for (int value = 0; value < RADIX; value++) {
            uint32_t here = start[d][value];
            start[d][value] = total;
            total += here;
        }
        const uint64_t *from = d % 2 ? spare : packed;
        uint64_t *to = d % 2 ? packed : spare;
        for (size_t i = 0; i < count; i++)
            to[start[d][from[i] >> (32 + d * DIGIT_BITS) & (RADIX - 1)]++] = from[i];
    }
}

static int by_index(const void *context, int32_t a, int32_t b)
{
    (void)context;
    return a - b;
}

bool poly_sort_keyed(int32_t *order, size_t count, const double *key, double slack,
                     poly_compare_fn *compare, const void *context)
{
    if (!compare) {
        compare = by_key;
        context = key;
    }
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        order[i] = (int32_t)i;
        low = key[i] < low ? key[i] : low;
        high = key[i] > high ? key[i] : high;
    }
    /* Keys that are in the wrong order end up at most one step apart. */
    double step = fmax((high - low) * 0x1.1p-32, 2 * slack);
    if (count < RADIX_FROM || !isnormal(step))
        return poly_sort(order, count, compare, context);

    uint64_t *packed = POLY_NEW(uint64_t, 2 * count);
    if (!packed)
        return false;
    uint64_t *sorted = packed + count;
    double scale = 1 / step;
    for (size_t i = 0; i < count; i++)
        packed[i] = (uint64_t)(int64_t)((key[i] - low) * scale) << 32 | i;
    radix_sort(packed, sorted, count);
    for (size_t i = 0, first = 0; i < count; i++) {
        order[i] = (int32_t)(uint32_t)sorted[i];
        if (i + 1 < count && (sorted[i + 1] >> 32) - (sorted[i] >> 32) <= 1)
            continue;
        if (sorted[i] >> 32 != sorted[first] >> 32)
            merge_sort(order + first, i + 1 - first, (int32_t *)packed, by_index, NULL);
        if (i > first)
            merge_sort(order + first, i + 1 - first, (int32_t *)packed, compare, context);
        first = i + 1;
    }
    free(packed);
    return true;
}

static int by_value(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

void poly_sort_integers(int32_t *items, size_t count)
{
    if (count)
        qsort(items, count, sizeof *items, by_value);
}
