/* A border, and how a shape fits in it. Lengths and places here are in the units of the input. */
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

/* Sets the border's `mesh` and, if they are wanted, its `paths`. */
poly_status poly_border_prepare(const poly_border *border, bool paths, const poly_options *options,
                                poly_error *error);

/* Free `forced`. */
typedef struct poly_fit {
    double hair;  /* how far the shape sticks out of the border */
    double reach; /* a corner that is so near the border is on it */
    bool *forced; /* by corner: it is on the border, and a path can bend there */
    size_t forced_count;
    bool round_holes; /* some such corner is on a hole of either shape, or where rings touch */
} poly_fit;

/* It fails with POLY_BAD_INPUT if the shape sticks out by more than rounding can explain. */
poly_status poly_fit_in(const poly_border *border, const poly_shape *shape, poly_fit *fit,
                        poly_error *error);

#endif
