/* How densely each triangle is sampled, so that no region matters more to a mean distance than its
 * chance of being drawn allows. poly(7) has the argument. */
#ifndef POLY_ESTIMATE_IMPORTANCE_H
#define POLY_ESTIMATE_IMPORTANCE_H

#include "distance/paths.h"
#include "estimate/strata.h"

/* Means over a part, which are a little too large: each triangle counts with its worst corner. */
typedef struct poly_remoteness {
    double distance; /* from a central point */
    double detour;   /* from a few points that are spread over the part */
} poly_remoteness;

/* Sets the terrain of a part with holes. The mean of its density is 1. The sampler
 * must still be uniform. False if memory ran out. */
bool poly_find_importance(const poly_paths *paths, const poly_sampler *sampler,
                          const poly_part *part, poly_terrain terrain, poly_remoteness *means);

#endif
