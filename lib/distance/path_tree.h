/* Distances from one member of a part without holes to the others. */
#ifndef POLY_DISTANCE_PATH_TREE_H
#define POLY_DISTANCE_PATH_TREE_H

#include "distance/funnel.h"

typedef struct poly_walk_space {
    POLY_ARRAY(poly_bend) bends;
    POLY_ARRAY(struct poly_branch) branches;
    POLY_ARRAY(struct poly_overwritten) undo;
} poly_walk_space;

/* Scratch space, which is reused from one source to the next. Empty when zeroed. */
typedef struct poly_path_tree {
    poly_walk_space spaces[2]; /* for the walk from the source, and for that into one pocket */
    struct poly_pocket *pockets;
} poly_path_tree;

void poly_path_tree_free(poly_path_tree *tree);

/* These return false if memory ran out. */

/* Sets the entries in `sums` of some members of one part, for L2. */
bool poly_sum_by_funnels(const poly_members *members, poly_span sources, poly_funnel_kernel *kernel,
                         poly_distance_sums sums);
/* Sets `row`, by member, for the source's part. It is the plain version. */
bool poly_row_by_funnels(poly_path_tree *tree, const poly_members *members, int32_t source,
                         bool taxicab, double *row);

#endif
