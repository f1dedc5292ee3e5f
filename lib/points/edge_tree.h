/* Finding the nearest of many segments. */
#ifndef POLY_POINTS_EDGE_TREE_H
#define POLY_POINTS_EDGE_TREE_H

#include "points/kd_tree.h"

/* Segment i runs from at[i] to at[next[i]]. There is none if next[i] is negative. */
typedef struct poly_edge_tree {
    const poly_point *at;
    const int32_t *next;
    poly_kd_item *edges;
    poly_kd_nodes nodes;
} poly_edge_tree;

/* False if memory ran out. Free the tree in any case. */
bool poly_edge_tree_init(poly_edge_tree *tree, const poly_point *at, const int32_t *next,
                         int32_t count);
void poly_edge_tree_free(poly_edge_tree *tree);

/* The nearest point of a segment, rounded. It is exact on a segment along an axis. */
poly_point poly_foot_on(poly_point a, poly_point b, poly_point p);

typedef struct poly_nearest {
    poly_point from, foot;
    double distance;
    int32_t edge; /* -1 if there is none */
} poly_nearest;

/* The nearest segment that is less than `reach` away. If `apart` is not null, segments that end
 * there are passed over. */
poly_nearest poly_nearest_edge(const poly_edge_tree *tree, poly_point from, double reach,
                               const poly_point *apart);

typedef void poly_edge_fn(void *context, int32_t edge);
typedef bool poly_box_fn(void *context, poly_box box);

/* Lists the segments, but for those in boxes that are not wanted. */
void poly_edges_where(const poly_edge_tree *tree, poly_box_fn *wanted, poly_edge_fn *visit,
                      void *context);

/* Lists the segments whose boxes meet a box, and perhaps a few more. */
void poly_edges_near(const poly_edge_tree *tree, poly_box box, poly_edge_fn *visit, void *context);

/* For segments that make up rings: 1 inside, -1 outside, and 0 on one. It is exact. */
int poly_edges_locate(const poly_edge_tree *tree, poly_point p);

typedef void poly_edge_pair_fn(void *context, int32_t first, int32_t second);

/* Lists each pair of edges that are within a margin of each other, and some more. It gives up, and
 * returns false, where long edges would make that take more than linear time. */
bool poly_edge_pairs_near(const poly_edge_tree *tree, double margin, poly_edge_pair_fn *visit,
                          void *context);

#endif
