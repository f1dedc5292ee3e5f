/* Building k-d trees, in O(m log m) expected time. */
#include "points/kd_tree.h"

#include "base/random.h"

static inline double key_of(const poly_kd_item *item, bool by_y)
{
    return by_y ? item->at.y : item->at.x;
}

/* Hoare's selection: no item before `middle` is then greater than any from there on. */
static void select_middle(poly_kd_item *items, poly_span span, int32_t middle, bool by_y)
{
    uint64_t random = 0;
    for (int32_t low = span.first, high = span.end - 1; low < high;) {
        double pivot = key_of(
            &items[low + (int32_t)(poly_random(&random) % (uint64_t)(high - low + 1))], by_y);
        int32_t i = low, j = high;
        while (i <= j) {
            while (key_of(&items[i], by_y) < pivot)
                i++;
            while (key_of(&items[j], by_y) > pivot)
                j--;
            if (i <= j) {
                poly_kd_item swapped = items[i];
                items[i++] = items[j];
                items[j--] = swapped;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

bool poly_kd_grow(poly_kd_nodes *nodes, poly_kd_item *items, int32_t leaf_size)
{
    for (size_t index = 0; index < nodes->count; index++) {
        poly_kd_node *node = &nodes->items[index];
        poly_span span = node->items;
        if (span.first == span.end)
            continue;
        poly_box box = {items[span.first].at, items[span.first].at};
        for (int32_t i = span.first; i < span.end; i++)
            box = poly_box_with(box, items[i].at);
        node->box = box;
        if (span.end - span.first <= leaf_size)
            continue;
        node->children = (int32_t)nodes->count;
        int32_t middle = span.first + (span.end - span.first) / 2;
        select_middle(items, span, middle, box.high.y - box.low.y > box.high.x - box.low.x);
        if (!POLY_PUSH(*nodes, (poly_kd_node){.items = {span.first, middle}}) ||
            !POLY_PUSH(*nodes, (poly_kd_node){.items = {middle, span.end}}))
            return false;
    }
    return true;
}
