/* Points placed in a triangulation. Equal points make one site, with their number as its weight. */
#ifndef POLY_POINTS_SITES_H
#define POLY_POINTS_SITES_H

#include "mesh/mesh.h"

typedef struct poly_sites {
    const poly_mesh *mesh;
    int32_t count;
    poly_point *at; /* in working units */
    int64_t *weight;
    /* Triangle t has the sites from first[t] to first[t + 1]. One on a diagonal goes to either
     * side. Sites at corners belong to no triangle, and come after all others. */
    int32_t *first;
    int32_t *at_corner; /* by corner, its site or -1 */
    int32_t *of_point;  /* by point, its site, or -1 if it is outside the shape */
} poly_sites;

/* Takes O((n + m) log (n + m)). False if memory ran out; free the sites in any case. */
bool poly_sites_init(poly_sites *sites, const poly_mesh *mesh, const poly_point *points,
                     int32_t count);
void poly_sites_free(poly_sites *sites);

/* Sets where each site is. At a corner, that is any one of the wedges there. */
void poly_locate_sites(const poly_sites *sites, poly_located *places);

#endif
