/* Distances between the members of parts with holes. */
#ifndef POLY_DISTANCE_AROUND_H
#define POLY_DISTANCE_AROUND_H

#include "distance/block.h"

/* What all sources share. Empty when zeroed. */
typedef struct poly_around {
    const poly_members *members;
    const poly_paths *paths;
    size_t most_crossed;  /* triangles that an expansion may enter before a sweep takes over */
    poly_fan *last_steps; /* by member */
    poly_steps *lists;    /* that hold those, by stretch of members */
} poly_around;

/* It fails with POLY_NO_MEMORY or POLY_OVER_LIMIT; free it in any case. */
poly_status poly_around_init(poly_around *around, const poly_members *members,
                             const poly_paths *paths, const poly_options *options);
void poly_around_free(poly_around *around);

enum { POLY_MOST_LAST_STEPS = 500000000 };
/* Describes such a failure, and returns the status. */
poly_status poly_around_explain(poly_status status, poly_error *error);

/* These return false if memory ran out. */

/* Makes a block of up to POLY_BLOCK members of one part. Free it in any case. */
bool poly_block_init(poly_block *block, const poly_around *around, const int32_t *sources,
                     int count);
void poly_block_free(poly_block *block);

/* Sets the entries in `sums` of up to POLY_BLOCK members of one part. */
bool poly_sum_around(const poly_around *around, poly_span sources, poly_block_kernel *kernel,
                     poly_distance_sums sums);
/* Sets `row`, by member, for the source's part. It is the plain version. */
bool poly_row_around(const poly_around *around, int32_t source, double *row);

#endif
