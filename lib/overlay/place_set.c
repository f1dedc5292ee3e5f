/* The places are sorted, and found by bisection. */
#include "overlay/place_set.h"

#include "exact/predicates.h"

bool poly_place_set_of(const poly_ring_list *lines, poly_place_set *set)
{
    size_t count = lines->corners.count;
    *set = (poly_place_set){POLY_NEW(poly_point, count), count};
    if (!set->sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        set->sorted[i] = lines->corners.items[i];
    qsort(set->sorted, count, sizeof *set->sorted, poly_by_place);
    return true;
}

bool poly_place_occurs(const poly_place_set *set, poly_point place, size_t times)
{
    const poly_point *found = bsearch(&place, set->sorted, set->count, sizeof place, poly_by_place);
    if (!found)
        return false;
    size_t first = (size_t)(found - set->sorted);
    while (first > 0 && poly_same(set->sorted[first - 1], place))
        first--;
    return first + times <= set->count && poly_same(set->sorted[first + times - 1], place);
}
