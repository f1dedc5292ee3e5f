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
    for (size_t r = 0, first = 0; r < o->rings.count; first += o->rings.items[r++].count)
        o->rings.items[r].points = o->corners.items ? o->corners.items + first : &nowhere;
    return o->rings.items;
}

static inline void outline_free(outline *o)
{
    free(o->corners.items);
    free(o->rings.items);
    memset(o, 0, sizeof *o);
}

#endif
