/* The rotating trapezoids, from a triangulation. */
#ifndef POLY_SIGHT_WALK_H
#define POLY_SIGHT_WALK_H

#include "mesh/mesh.h"

/* A mesh laid out for walking. It is not changed by a walk, so threads share it. */
typedef struct poly_walk poly_walk;

/* Null if memory ran out. */
poly_walk *poly_walk_new(const poly_mesh *mesh);
void poly_walk_free(poly_walk *walk);

/* Two edges that see all of each other: up to three rotating trapezoids that are cheaper whole. */
typedef struct poly_facing {
    int32_t bottom, top;
} poly_facing;

typedef bool poly_facing_fn(void *context, const poly_facing *batch, size_t count);

typedef struct poly_walk_sink {
    poly_rotating_fn *rotating;
    poly_facing_fn *facing; /* if null, facing edges come as trapezoids too */
    void *context;
} poly_walk_sink;

/* Lists the trapezoids whose bottom is one of `edges`, in a fixed order. It fails only with
 * POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_walk_edges(const poly_walk *walk, poly_span edges, const poly_walk_sink *sink);

/* Writes the trapezoids of two facing edges, and returns how many. */
int poly_facing_trapezoids(const poly_shape *shape, poly_facing facing, poly_rotating out[3]);

#endif
