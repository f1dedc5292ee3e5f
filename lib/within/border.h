/* A shape that others are measured within. Its tree is in the units of the input. */
#ifndef POLY_WITHIN_BORDER_H
#define POLY_WITHIN_BORDER_H

#include "distance/paths.h"
#include "points/edge_tree.h"

#include <pthread.h>

struct poly_border {
    const poly_shape *shape;
    poly_crs crs;
    poly_edge_tree tree;

    /* These are made when they are first needed. */
    pthread_mutex_t lock;
    poly_mesh *mesh;
    poly_paths paths;
    bool has_paths;
};

/* Sets the border's `mesh` and its `paths`. */
poly_status poly_border_prepare(const poly_border *border, const poly_options *options,
                                poly_error *error);

#endif
