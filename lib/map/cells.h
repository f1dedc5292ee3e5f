/* The exact integrals over a shortest path map. */
#ifndef POLY_MAP_CELLS_H
#define POLY_MAP_CELLS_H

#include "map/contest.h"
#include "map/farthest.h"

/* What one source serves, in working units. */
typedef struct poly_served {
    poly_sum area, distance; /* the second is an integral over the first */
    poly_farthest farthest; /* at 0 if it serves nothing; infinitely far if it was not looked for */
} poly_served;

static inline void poly_served_merge(poly_served *sum, poly_served other)
{
    poly_sum_merge(&sum->area, other.area);
    poly_sum_merge(&sum->distance, other.distance);
    sum->farthest = poly_farther(sum->farthest, other.farthest);
}

/* Scratch space for one map after another. Set the first field, and zero the rest. */
typedef struct poly_cells {
    bool finds_farthest;
    POLY_ARRAY(unsigned char) marks; /* by window */
    POLY_ARRAY(struct poly_cell_job) jobs;
} poly_cells;

void poly_cells_free(poly_cells *cells);

/* Sets `served` for each source. It fails with POLY_NO_MEMORY, or with POLY_OVER_LIMIT if the
 * cells' areas do not add up to that of the region which the sources reach, within the share
 * `accuracy`. */
poly_status poly_sum_cells(poly_cells *cells, const poly_map *map, double accuracy,
                           const poly_options *options, poly_served *served);

#endif
