/* Rings that are not known to be valid. */
#ifndef POLY_SHAPE_RING_H
#define POLY_SHAPE_RING_H

#include "base/memory.h"
#include "poly.h"

typedef struct poly_ring_end {
    size_t end; /* in `corners` */
    bool hole;
    bool open; /* it is a line in a drawing, with no edge from its last corner to its first */
} poly_ring_end;

/* Rings that are being collected. Empty when zeroed. */
typedef struct poly_ring_list {
    POLY_ARRAY(poly_point) corners;
    POLY_ARRAY(poly_ring_end) rings;
} poly_ring_list;

void poly_ring_list_free(poly_ring_list *list);
poly_ring poly_ring_list_at(const poly_ring_list *list, size_t index);
/* Copies a ring to the end. False if memory ran out. */
bool poly_ring_list_add(poly_ring_list *list, poly_ring ring);
/* The same for a line. */
bool poly_ring_list_add_line(poly_ring_list *list, poly_ring line);
/* All the rings, as an array to free; null if memory ran out. */
poly_ring *poly_ring_list_array(const poly_ring_list *list);

typedef struct poly_box {
    poly_point low, high;
} poly_box;

static inline poly_box poly_box_with(poly_box box, poly_point p)
{
    return (poly_box){{p.x < box.low.x ? p.x : box.low.x, p.y < box.low.y ? p.y : box.low.y},
                      {p.x > box.high.x ? p.x : box.high.x, p.y > box.high.y ? p.y : box.high.y}};
}

static inline bool poly_boxes_meet(poly_box a, poly_box b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/* The box of a ring with no corners meets no other. */
poly_box poly_ring_box(poly_ring ring);

static inline poly_box poly_ring_list_box(const poly_ring_list *list)
{
    return poly_ring_box((poly_ring){list->corners.items, list->corners.count, false});
}

/* The greatest coordinate in a box, which sets the size of a rounding there. */
double poly_box_magnitude(poly_box box);

/* The greatest power of ten, up to 1, of which all these coordinates are multiples as decimals. It
 * is 0 if they have about all the digits of a double. */
double poly_last_digit(const poly_point *points, size_t count);

/* The ends of a computed arc or a turned block are off by less than this share of the magnitude. */
#define POLY_DRAWING_NOISE 0x1p-40

/* Signed, by the shoelace formula. */
double poly_ring_area(poly_ring ring);

/* 1 inside, -1 outside, 0 on the ring. */
int poly_ring_locate(poly_ring ring, poly_point p);

/* Whether one ring lies in another that it does not cross. The first edge that does not run
 * along the outer ring decides. If the first 16 all do, the answer is yes. */
bool poly_ring_contains(poly_ring outer, poly_ring inner);

#endif
