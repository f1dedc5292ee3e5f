/* A k-d tree over the sites of each triangle, for halfplane range counting. */
#ifndef POLY_PAIRS_SITE_TREES_H
#define POLY_PAIRS_SITE_TREES_H

#include "pairs/band.h"
#include "points/kd_tree.h"
#include "points/sites.h"

/* What a halfplane query needs to know about the sites of one node. */
typedef struct poly_site_summary {
    double weight;
    int32_t ends[2]; /* the first and last of its sites if they are all on one line, or else -1 */
} poly_site_summary;

typedef struct poly_site_trees {
    poly_kd_nodes nodes;          /* the roots come first, by triangle */
    poly_site_summary *summaries; /* by node */
    double *x, *y, *weight;       /* of the sites, in the order of the trees */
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
