/* An ordered list that can be searched in O(log n) expected time: the status of a sweep.
 * It never compares. Callers descend from `root` themselves, and say where an item goes. */
#ifndef POLY_BASE_TREAP_H
#define POLY_BASE_TREAP_H

#include "base/memory.h"

#include <stdint.h>

/* Node 0 stands for "none", and closes the list into a ring. Its item is -1. */
typedef struct poly_treap_node {
    int32_t item;
    int32_t child[2], parent; /* child[0] comes before, child[1] after */
    int32_t before, after;
    uint32_t priority;
} poly_treap_node;

typedef struct poly_treap {
    POLY_ARRAY(poly_treap_node) nodes;
    int32_t root, unused;
    uint64_t random;
} poly_treap;

/* False if memory ran out. */
bool poly_treap_init(poly_treap *treap);
void poly_treap_free(poly_treap *treap);

/* Puts an item just after the node `before` (0: first). Returns its node; 0 if memory ran out. */
int32_t poly_treap_insert(poly_treap *treap, int32_t before, int32_t item);
void poly_treap_remove(poly_treap *treap, int32_t node);

#endif
