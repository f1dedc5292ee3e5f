/* Rings that are made corner by corner. */
#ifndef COMMON_OUTLINE_H
#define COMMON_OUTLINE_H

#include "common/arrays.h"

#include <string.h>

/* Empty when zeroed. A ring has its count here, and gets its points from outline_rings. */
typedef struct outline {
    ARRAY(poly_point) corners;
    ARRAY(poly_ring) rings;
    size_t first; /* of the ring that is open */
} outline;

static inline void outline_add(outline *o, poly_point corner)
{
    PUSH(o->corners, corner);
}

static inline void outline_end_ring(outline *o, bool hole)
{
    PUSH(o->rings, (poly_ring){NULL, o->corners.count - o->first, hole});
    o->first = o->corners.count;
}

static inline void outline_add_ring(outline *o, poly_ring ring)
{
    for (size_t i = 0; i < ring.count; i++)
        outline_add(o, ring.points[i]);
    outline_end_ring(o, ring.hole);
}

/* The rings, which last until the outline changes. */
static inline poly_ring *outline_rings(outline *o)
{
    static const poly_point nowhere;
    size_t first = 0;
    for (size_t r = 0; r < o->rings.count; r++) {
        poly_ring *ring = &o->rings.items[r];
        ring->points = o->corners.items ? o->corners.items + first : &nowhere;
        first += ring->count;
    }
    return o->rings.items;
}

static inline void outline_add_shape(outline *o, const poly_shape *shape)
{
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++)
        outline_add_ring(o, poly_shape_ring(shape, r));
    outline_rings(o);
}

/* The corner at which a ring's edge ends. */
static inline poly_point edge_end(poly_ring ring, size_t edge)
{
    return ring.points[edge + 1 < ring.count ? edge + 1 : 0];
}

static inline bool same_point(poly_point a, poly_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* Positive if the ring is counterclockwise. */
static inline double ring_area(poly_ring ring)
{
    const poly_point *p = ring.points;
    double twice = 0;
    for (size_t i = 2; i < ring.count; i++)
        twice += poly_cross_product(p[0], p[i - 1], p[0], p[i]);
    return twice / 2;
}

/* The corners of the shape that some rings bound, or 0 if they are invalid. */
static inline size_t corners_if_valid(const poly_ring *rings, size_t count)
{
    poly_shape *shape = NULL;
    size_t corners = 0;
    if (poly_shape_new(rings, count, &shape, NULL) == POLY_NO_MEMORY)
        die_of_memory();
    poly_shape_corners(shape, &corners);
    poly_shape_free(shape);
    return corners;
}

static inline void outline_free(outline *o)
{
    free(o->corners.items);
    free(o->rings.items);
    memset(o, 0, sizeof *o);
}

#endif
