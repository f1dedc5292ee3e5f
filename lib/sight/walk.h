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

/* The most items that a sink is given in one call. */
enum { POLY_WALK_BATCH = 256 };

typedef struct poly_walk_sink {
    poly_rotating_fn *rotating;
    poly_facing_fn *facing; /* if null, facing edges come as trapezoids too */
    void *context;
} poly_walk_sink;

/* Lists the trapezoids whose bottom is one of `edges`, in a fixed order. It fails only with
 * POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_walk_edges(const poly_walk *walk, poly_span edges, const poly_walk_sink *sink);

/* Among many holes the walk can take n^3 steps. This counts them without listing anything, and
 * gives up with POLY_OVER_LIMIT after O(n^2). The trapezoids should then come from
 * poly_rotating_by_diagonals. */
poly_status poly_walk_try(const poly_walk *walk, const poly_options *options);

/* Whether three trapezoids name the corners that those of two facing edges do, in their order. */
static inline bool poly_are_facing(const poly_shape *shape, const poly_rotating t[3])
{
    int32_t a = t->bottom, c = t->top;
    if ((t->left ^ a) | (t->right ^ c) | (t[2].top ^ c) | (t[2].bottom ^ a))
        return false;
    int32_t b = shape->next[a], d = shape->next[c], swap = -(int32_t)(t[1].left == a);
    /* The two middle directions, a->d and b->c, come in either order. */
    int32_t from = a ^ ((a ^ b) & swap), to = d ^ ((c ^ d) & swap), then_from = a ^ b ^ from,
            then_to = c ^ d ^ to;
    return !((t[0].first[0] ^ a) | (t[0].first[1] ^ c) | (t[0].last[0] ^ from) |
             (t[0].last[1] ^ to) | (t[1].bottom ^ a) | (t[1].top ^ c) |
             (t[1].left ^ d ^ ((a ^ d) & swap)) | (t[1].right ^ c ^ ((b ^ c) & swap)) |
             (t[1].first[0] ^ from) | (t[1].first[1] ^ to) | (t[1].last[0] ^ then_from) |
             (t[1].last[1] ^ then_to) | (t[2].left ^ d) | (t[2].right ^ b) |
             (t[2].first[0] ^ then_from) | (t[2].first[1] ^ then_to) | (t[2].last[0] ^ b) |
             (t[2].last[1] ^ d));
}

/* Writes the trapezoids of two facing edges, and returns how many. */
int poly_facing_trapezoids(const poly_shape *shape, poly_facing facing, poly_rotating out[3]);

#endif
