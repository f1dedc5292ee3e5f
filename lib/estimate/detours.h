/* One random sample of the integral of the detour: how much longer a shortest path is than the
 * straight line. */
#ifndef POLY_ESTIMATE_DETOURS_H
#define POLY_ESTIMATE_DETOURS_H

#include "distance/paths.h"

/* What all samples share. */
typedef struct poly_detours {
    poly_paths paths;
    poly_sampler sampler;
    double *density; /* by triangle: the sampler's, over that of a uniform one */
    /* By part: its share of the samples, which is 0 without holes; and whether the straight line is
     * left in. */
    double *share;
    bool *whole;
} poly_detours;

/* Each of two sets of sources, and each of two sets of targets, has about so many points. */
typedef struct poly_sample_size {
    double sources, targets;
} poly_sample_size;

/* Sets two unbiased values, which have the same sources but different targets. False if memory ran
 * out. */
bool poly_sample_detours(const poly_detours *detours, poly_sample_size size, uint64_t seed,
                         double values[2]);

#endif
