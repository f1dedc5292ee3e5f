/* A treap whose nodes are also a doubly linked list. A parent outranks its children. */
#include "base/treap.h"

#include "base/random.h"

bool poly_treap_init(poly_treap *treap)
{
    *treap = (poly_treap){0};
    return POLY_PUSH(treap->nodes, (poly_treap_node){.item = -1});
}

void poly_treap_free(poly_treap *treap)
{
    free(treap->nodes.items);
}

/* Hangs `successor` where `old` hangs. */
static void replace(poly_treap *treap, int32_t old, int32_t successor)
{
    poly_treap_node *n = treap->nodes.items;
    int32_t parent = n[old].parent;
    n[successor].parent = parent;
    if (parent)
        n[parent].child[n[parent].child[1] == old] = successor;
    else
        treap->root = successor;
}

static void rotate_up(poly_treap *treap, int32_t node)
{
    poly_treap_node *n = treap->nodes.items;
    int32_t parent = n[node].parent;
    int side = n[parent].child[1] == node;
    int32_t inner = n[node].child[!side];
    replace(treap, parent, node);
    n[parent].child[side] = inner;
    n[inner].parent = parent;
    n[node].child[!side] = parent;
    n[parent].parent = node;
}

int32_t poly_treap_insert(poly_treap *treap, int32_t before, int32_t item)
{
    int32_t node = treap->unused;
    if (node)
        treap->unused = treap->nodes.items[node].after;
    else if (POLY_RESERVE(treap->nodes, 1))
        node = (int32_t)treap->nodes.count++;
    else
        return 0;
    poly_treap_node *n = treap->nodes.items;
    int32_t after = n[before].after;
    int side = before && !n[before].child[1];
    int32_t parent = side ? before : after;
    n[node] = (poly_treap_node){item,   {0, 0}, parent,
                                before, after,  (uint32_t)poly_random(&treap->random)};
    n[before].after = n[after].before = node;
    if (parent)
        n[parent].child[side] = node;
    else
        treap->root = node;
    while (n[node].parent && n[n[node].parent].priority < n[node].priority)
        rotate_up(treap, node);
    return node;
}

void poly_treap_remove(poly_treap *treap, int32_t node)
{
    POLY_ASSERT(node > 0 && (size_t)node < treap->nodes.count);
    poly_treap_node *n = treap->nodes.items;
    const int32_t *child = n[node].child;
    while (child[0] && child[1])
        rotate_up(treap, child[n[child[1]].priority > n[child[0]].priority]);
    replace(treap, node, child[0] ? child[0] : child[1]);
    n[n[node].before].after = n[node].after;
    n[n[node].after].before = n[node].before;
    n[node].after = treap->unused;
    treap->unused = node;
}
