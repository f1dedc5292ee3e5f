/* A binary heap of numbered things, with the least key on top. */
#ifndef POLY_BASE_HEAP_H
#define POLY_BASE_HEAP_H

#include "base/memory.h"

#include <stdint.h>

typedef struct poly_heap_entry {
    double key;
    int32_t item;
} poly_heap_entry;

/* Empty when zeroed; free its `items`. */
typedef POLY_ARRAY(poly_heap_entry) poly_heap;

static inline void poly_heap_lift(poly_heap *heap, size_t at, poly_heap_entry entry)
{
    for (; at && entry.key < heap->items[(at - 1) / 2].key; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
}

/* False if memory ran out. */
static inline bool poly_heap_push(poly_heap *heap, double key, int32_t item)
{
    if (!POLY_RESERVE(*heap, 1))
        return false;
    poly_heap_lift(heap, heap->count++, (poly_heap_entry){key, item});
    return true;
}

/* The gap sinks to the bottom with no branch on the keys, and the last entry is lifted from there.
 */
static inline poly_heap_entry poly_heap_pop(poly_heap *heap)
{
    POLY_ASSERT(heap->count > 0);
    poly_heap_entry *all = heap->items, top = all[0];
    poly_heap_entry last = all[--heap->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
        child += all[child + 1].key < all[child].key;
        all[at] = all[child];
    }
    poly_heap_lift(heap, at, last);
    return top;
}

#endif
