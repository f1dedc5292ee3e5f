/* The same shape without its straight corners. */
#include "shape/straighten.h"

#include "base/error.h"
#include "exact/predicates.h"

enum { SMALL = 64 };

bool poly_is_needless(const poly_shape *shape, int32_t corner)
{
    if (poly_orient(shape->at[shape->previous[corner]], shape->at[corner],
                    shape->at[shape->next[corner]]) != 0)
        return false;
    poly_span twins = poly_corners_at(shape, corner);
    return twins.end - twins.first == 1;
}

poly_status poly_straighten(const poly_shape *shape, int32_t rarest, poly_shape **result,
                            poly_error *error)
{
    int64_t needless = 0;
    *result = NULL;
    for (int32_t c = 0; shape->count > SMALL && c < shape->count; c++)
        needless += poly_is_needless(shape, c);
    if (needless * rarest < shape->count)
        return POLY_OK;
    poly_ring_list list = {{0}, {0}};
    bool ok = POLY_RESERVE(list.corners, shape->count - needless);
    for (const poly_shape_ring_info *ring = shape->rings;
         ok && ring < shape->rings + shape->ring_count; ring++) {
        for (int32_t c = ring->corners.first; c < ring->corners.end; c++)
            if (!poly_is_needless(shape, c))
                list.corners.items[list.corners.count++] = shape->given[c];
        ok = POLY_PUSH(list.rings, (poly_ring_end){list.corners.count, ring->hole, false});
    }
    poly_status status = ok ? poly_shape_of_list(&list, result, error) : poly_no_memory(error);
    poly_ring_list_free(&list);
    return status;
}
