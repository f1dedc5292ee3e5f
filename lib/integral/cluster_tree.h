/* The edges of some parts, in a tree of clusters that halves space, with the moments of each.
 *
 * At a distance D, edges contribute terms in D^3 that cancel to one in D round a closed ring. So
 * parts that are small beside the gaps between them are kept whole, in closed clusters, whose
 * moment of degree zero is exactly zero. */
#ifndef POLY_INTEGRAL_CLUSTER_TREE_H
#define POLY_INTEGRAL_CLUSTER_TREE_H

#include "integral/multipole.h"
#include "shape/shape.h"

typedef struct poly_cluster {
    poly_multipole multipole;
    poly_span edges;
    int32_t children; /* the first of two, or 0 */
    int32_t depth;
    bool closed;     /* its edges are those of whole parts */
    poly_sum sum[2]; /* of its edges as vectors, which is the moment of degree zero */
    double mass;     /* no moment is larger */
    double reach;    /* the 32nd-power mean of the distance from the centre, over that mass */
    double noise;    /* the moments of higher degree are off by a rounding of this */
} poly_cluster;

typedef struct poly_cluster_tree {
    POLY_ARRAY(poly_segment) edges;
    POLY_ARRAY(poly_cluster) nodes; /* level by level */
    double *moments;
    double moved;     /* the area between the edges and the pieces that they were cut into */
    double tolerance; /* for each edge */
    const poly_multipole_kernels *kernels;
    poly_series series;
} poly_cluster_tree;

/* `tolerance` is the error that the integral over all pairs of edges may have. False if memory ran
 * out. Free the tree in any case. */
bool poly_cluster_tree_init(poly_cluster_tree *tree, const poly_shape *shape, poly_span corners,
                            double tolerance, const poly_options *options);
void poly_cluster_tree_free(poly_cluster_tree *tree);

static inline int32_t poly_edges_in(const poly_cluster *n)
{
    return n->edges.end - n->edges.first;
}

static inline double poly_net_length(const poly_cluster *n)
{
    return fabs(n->multipole.moments[0]) + fabs(n->multipole.moments[POLY_MOMENTS]);
}

#endif
