/* k-d trees of points, each node halved across the longer side of its bounding box. */
#ifndef POLY_POINTS_KD_TREE_H
#define POLY_POINTS_KD_TREE_H

#include "exact/predicates.h"
#include "shape/shape.h"

typedef struct poly_kd_item {
    poly_point at;
    int32_t id;
} poly_kd_item;

/* The corner of a box that is furthest to the left (side 1) or the right (-1) of a direction. */
static inline poly_point poly_box_corner(poly_box box, poly_point from, poly_point to, int side)
{
    return (poly_point){(to.y < from.y) == (side > 0) ? box.high.x : box.low.x,
                        (to.x > from.x) == (side > 0) ? box.high.y : box.low.y};
}

static inline poly_point poly_nearest_in(poly_box box, poly_point p)
{
    return (poly_point){poly_lesser(poly_greater(p.x, box.low.x), box.high.x),
                        poly_lesser(poly_greater(p.y, box.low.y), box.high.y)};
}

/* Whether a box is clearly to the left (side 1) or the right (-1) of the line through two points.
 * The bound is that of poly_cross_exceeds. */
static inline __attribute__((always_inline)) bool
poly_box_is_beside(double bound, poly_box box, poly_point from, poly_point to, int side)
{
    poly_point nearest = poly_box_corner(box, from, to, -side);
    return side > 0 ? poly_cross_exceeds(bound, from, to, from, nearest)
                    : poly_cross_exceeds(bound, from, nearest, from, to);
}

typedef struct poly_kd_node {
    poly_box box;
    poly_span items;
    int32_t children; /* the first of two, which come after their parent; or 0 */
} poly_kd_node;

typedef POLY_ARRAY(poly_kd_node) poly_kd_nodes;

/* Grows a tree from each node that is there, of which only `items` need be set, and reorders those
 * items. False if memory ran out. */
bool poly_kd_grow(poly_kd_nodes *nodes, poly_kd_item *items, int32_t leaf_size);

#endif
