/* The inner loop of the distances around holes: a block of sources against a range of targets. */
#ifndef POLY_DISTANCE_BLOCK_H
#define POLY_DISTANCE_BLOCK_H

#include "base/width.h"
#include "distance/members.h"
#include "distance/paths.h"

enum { POLY_BLOCK = 32 }; /* sources: one for each bit of a word */

typedef struct poly_block {
    const poly_members *members;
    const poly_paths *paths;
    const poly_fan *last_steps; /* by member: to the corners at which a path to it can bend last */
    double x[POLY_BLOCK], y[POLY_BLOCK]; /* of the sources */
    /* By the part's corners at which paths bend, from `first_node` on: their distances from the
     * sources. */
    double (*table)[POLY_BLOCK];
    int32_t first_node;
    /* By the part's members, from `first_member` on: a bit for each source that sees it. */
    uint32_t *seen;
    int32_t first_member;
} poly_block;

/* Sets each source's weighted sum of distances to some members. */
typedef void poly_block_kernel(const poly_block *block, poly_span targets, double sums[POLY_BLOCK]);

poly_block_kernel poly_sum_block_portable, poly_sum_block_avx2, poly_sum_block_avx512;

typedef struct poly_allowance {
    double factor, excess;
} poly_allowance;

/* For two blocks with the same sources in different shapes, and one target in both. It gives a bit
 * for each source whose shortest bent path in `own` is no longer than is allowed by its distance in
 * `other`. */
typedef uint32_t poly_match_kernel(const poly_block *own, int32_t target, const poly_block *other,
                                   int32_t other_target, poly_allowance allowed);

poly_match_kernel poly_match_block_portable, poly_match_block_avx2, poly_match_block_avx512;

#endif
