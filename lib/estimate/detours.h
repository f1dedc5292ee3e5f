/* One random sample of the integral of the detour: how much longer a shortest path is than the
 * straight line. */
#ifndef POLY_ESTIMATE_DETOURS_H
#define POLY_ESTIMATE_DETOURS_H

#include "distance/paths.h"
#include "estimate/estimate.h"
#include "estimate/strata.h"

/* What all samples share. */
typedef struct poly_detours {
    poly_paths paths;
    poly_sampler sampler;
    poly_terrain terrain;
    int32_t *way_out; /* of the dead ends */
    /* By part: its share of the samples, which is 0 without holes; and whether the straight line is
     * left in. */
    double *share;
    bool *whole;
} poly_detours;

/* Each replicate has about so many points. */
typedef struct poly_sample_size {
    double sources, targets;
} poly_sample_size;

/* Weighted sums of the detours between two sets of points. Each is an unbiased value. */
typedef struct poly_detour_sums {
    double to_targets[POLY_REPLICATES]; /* from a replicate's sources to its targets */
    /* From one replicate's sources to another's. It is symmetric, and 0 on the diagonal. */
    double between[POLY_REPLICATES][POLY_REPLICATES];
} poly_detour_sums;

/* Runs all the replicates, as jobs. */
poly_status poly_sample_detours(const poly_detours *detours, poly_sample_size size, uint64_t seed,
                                const poly_options *options, poly_detour_sums *sums);

/* An estimate of the integral, and the two independent parts of its error: that which more sources
 * would lessen, and that which more targets would. */
typedef struct poly_detour_estimate {
    double value, by_sources, by_targets;
} poly_detour_estimate;

poly_detour_estimate poly_combine_detours(const poly_detour_sums *sums);

#endif
