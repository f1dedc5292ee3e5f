/* A k-d tree over the sites of each triangle, for halfplane range counting. */
#ifndef POLY_PAIRS_SITE_TREES_H
#define POLY_PAIRS_SITE_TREES_H

#include "mesh/sites.h"
#include "pairs/band.h"

typedef struct poly_site_node {
    poly_point low, high;
    double weight;
    int32_t first, end; /* of its sites, in the order of the arrays below */
    int32_t children;   /* the first of two, or 0 */
    int32_t ends[2]; /* the first and last of its sites if they are all on one line, or else -1 */
} poly_site_node;

typedef struct poly_site_trees {
    POLY_ARRAY(poly_site_node) nodes; /* the roots come first, by triangle */
    double *x, *y, *weight;
    poly_band_scan *scan;
    double margin;
    const poly_point *sites; /* in their own order, which `ends` uses */
} poly_site_trees;

/* False if memory ran out; free the trees in any case. */
bool poly_site_trees_init(poly_site_trees *trees, const poly_sites *sites);
void poly_site_trees_free(poly_site_trees *trees);

typedef struct poly_halfplane_weight {
    double left, on;
} poly_halfplane_weight;

/* The weight of a triangle's sites strictly left of a line through two points of the shape, and on
 * it. */
poly_halfplane_weight poly_weigh_halfplane(const poly_site_trees *trees, int32_t triangle,
                                           poly_point from, poly_point to);

#endif
