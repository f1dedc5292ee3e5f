/* The shortest paths from one place to chosen corners of a part without holes. */
#ifndef POLY_EXTREME_CORNER_TREE_H
#define POLY_EXTREME_CORNER_TREE_H

#include "distance/funnel.h"
#include "extreme/line.h"

/* One tree after another, in the same memory. Its root is numbered after the last corner. */
typedef struct poly_corner_tree {
    const poly_mesh *mesh;
    double bound;
    poly_point root;
    double *distance; /* by corner */
    int32_t *parent;  /* by corner: the last bend of its path */

    /* The caller chooses corners of one part, in the order of the ring. */
    poly_span part;
    POLY_ARRAY(int32_t) chosen;
    int32_t *chosen_before; /* by corner of the part, and for its end: how many come earlier */

    POLY_ARRAY(int32_t) entered; /* the triangles that the last tree crossed */
    poly_bend *bends;            /* of the funnels */
    int32_t *bend_corners;
    struct poly_tree_step *waiting, *undo;
} poly_corner_tree;

/* False if memory ran out. Free the tree in any case. */
bool poly_corner_tree_init(poly_corner_tree *tree, const poly_mesh *mesh);
void poly_corner_tree_free(poly_corner_tree *tree);

/* Grows the tree to a stretch of `chosen`, and returns the position there of the farthest. */
int32_t poly_farthest_chosen(poly_corner_tree *tree, poly_located root, poly_span wanted);

/* Sets `path` to the way from a corner of the tree to its root. False if memory ran out. */
bool poly_trace_to_root(const poly_corner_tree *tree, int32_t corner, poly_polyline *path);

#endif
