/* The pieces of one triangle, and the search among them for the rivals of each. */
#ifndef POLY_MAP_CROWD_H
#define POLY_MAP_CROWD_H

#include "map/placed.h"
#include "points/kd_tree.h"

/* It serves for one triangle after another, and is empty when zeroed. */
typedef struct poly_crowd {
    POLY_ARRAY(poly_placed) pieces;
    POLY_ARRAY(poly_rival) rivals; /* those found so far, of the piece in hand */
    poly_kd_nodes nodes;           /* over the apexes; none where there are few pieces */
    POLY_ARRAY(poly_kd_item) items;
    POLY_ARRAY(struct poly_group) groups; /* by node */
    poly_heap waiting;                    /* nodes that may hold more rivals */
    poly_point checked;                   /* the last place whose distance was looked up */
    double checked_distance;              /* infinite if there is none */
} poly_crowd;

void poly_crowd_free(poly_crowd *crowd);

/* Both of these return false if memory ran out, and so must the callback. */

/* Once the pieces are there, this passes on each that has rivals. `rivals` then has the nearest. */
typedef bool poly_contested_fn(void *context, const poly_placed *own);
bool poly_contested_each(poly_crowd *crowd, poly_contested_fn *contest, void *context);
/* Adds more rivals of that piece, if any others can take from what its contest has left it. */
bool poly_more_rivals(poly_crowd *crowd, const poly_placed *own, const poly_contest *contest);

/* A quick bound from above on the distance to a place in the triangle, by way of the last that was
 * looked up. */
static inline double poly_crowd_bound(const poly_crowd *crowd, poly_point p)
{
    return crowd->checked_distance + poly_distance(crowd->checked, p);
}

/* The map's distance to a place in the triangle. The crowd may be null. */
double poly_crowd_distance(poly_crowd *crowd, const poly_map *map, poly_located place);

#endif
