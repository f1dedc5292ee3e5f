/* The inner loop of the distances around holes: a block of sources against a range of targets. */
#ifndef POLY_DISTANCE_BLOCK_H
#define POLY_DISTANCE_BLOCK_H

#include "base/width.h"
#include "distance/members.h"
#include "distance/paths.h"

enum { POLY_BLOCK = 32 };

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

#endif
