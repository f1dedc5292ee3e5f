/* An order of a sampler's cells in which every stretch is compact: its points are near each other,
 * both in the plane and along shortest paths. The error of a stratified sample grows with the
 * diameters of its strata. */
#ifndef POLY_ESTIMATE_STRATA_H
#define POLY_ESTIMATE_STRATA_H

#include "mesh/sampler.h"

enum { POLY_PILOTS = 4 };
typedef float poly_pilot_distances[POLY_PILOTS];

/* What is known of the parts with holes. */
typedef struct poly_terrain {
    double *density;                  /* by triangle: the sampler's, over that of a uniform one */
    poly_pilot_distances *from_pilot; /* by corner: its distances from a few points, in spans */
} poly_terrain;

/* Makes a sampler with the terrain's density. A part has about `cells` times its share of cells, or
 * else its triangles, if those are more; one whose share is 0 has none. False if memory ran out.
 * Free the sampler in any case. */
bool poly_stratify(poly_sampler *sampler, const poly_mesh *mesh, poly_terrain terrain,
                   const double *share, double cells);

#endif
