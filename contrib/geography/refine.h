/* On a map, an edge is drawn as the chord of its true course. A corner that lies between the two
 * would change sides, and so close a strait or make edges cross. This gives an edge a corner
 * beside each such one, and passes it through each corner that is on its course. */
#ifndef GEOGRAPHY_REFINE_H
#define GEOGRAPHY_REFINE_H

#include "geography/passage.h"

/* A corner on the map, and the edge that starts there. */
typedef struct node {
    poly_point degrees, at;
    size_t next;
    bool hole, done;
    bool is_added; /* it only follows the course of an edge */
} node;

typedef ARRAY(node) node_list;

/* New nodes go at the end. */
void refine_edges(node_list *nodes, const passage *p);

#endif
