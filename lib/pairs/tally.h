/* Counting the sites that see each other. Each method adds to `seen`, for every site, the weight
 * of the other sites that it sees. Sums of integers do not depend on the order of the threads. */
#ifndef POLY_PAIRS_TALLY_H
#define POLY_PAIRS_TALLY_H

#include "pairs/windows.h"

#include <stdatomic.h>

typedef struct poly_tally {
    const poly_sites *sites;
    _Atomic int64_t *seen;
    const poly_options *options;
} poly_tally;

static inline void poly_tally_add(const poly_tally *tally, int32_t site, int64_t weight)
{
    atomic_fetch_add_explicit(&tally->seen[site], weight, memory_order_relaxed);
}

/* These return false if memory ran out. */

/* In the parts without holes, by the paper's divide and conquer. */
bool poly_count_by_divide_and_conquer(const poly_tally *tally);
/* In the parts with holes, from the visibility polygon of each site. That is found by a rotational
 * sweep if the expansion enters more than `most_crossed` triangles, which is at least 1. */
bool poly_count_by_per_point_visibility(const poly_tally *tally, size_t most_crossed);

/* Across one diagonal, given the windows behind its half-edge and behind the twin half-edge. */
bool poly_count_red_blue(const poly_tally *tally, int32_t half, const poly_windows sides[2]);

#endif
