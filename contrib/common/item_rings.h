/* The rings that stand for an item, even if it was rejected. */
#ifndef COMMON_ITEM_RINGS_H
#define COMMON_ITEM_RINGS_H

#include "common/outline.h"

#include <math.h>

typedef struct faulty_rings {
    outline *out;
    int64_t ring;
} faulty_rings;

static inline bool add_faulty_corner(void *context, const poly_record *record)
{
    faulty_rings *f = context;
    if (record->kind != POLY_FAULTY)
        return true;
    if (f->out->corners.count && record->index != f->ring)
        outline_end_ring(f->out, false);
    f->ring = record->index;
    outline_add(f->out, record->at);
    return true;
}

/* Those of the shape; or else the rings that were rejected, here or upstream. The outline is empty
 * if there are none, or if some corners are not finite. */
static inline outline rings_of_item(const poly_item *item)
{
    outline o = {{0}, {0}, 0};
    size_t count = item->shape ? poly_shape_ring_count(item->shape) : item->ring_count;
    for (size_t r = 0; r < count; r++)
        outline_add_ring(&o, item->shape ? poly_shape_ring(item->shape, r) : item->rings[r]);
    if (!count) {
        poly_results_each(item, add_faulty_corner, &(faulty_rings){&o, 0});
        outline_end_ring(&o, false);
    }
    bool finite = o.corners.count > 0;
    for (size_t i = 0; i < o.corners.count; i++)
        finite &= isfinite(o.corners.items[i].x) && isfinite(o.corners.items[i].y);
    if (!finite)
        outline_free(&o);
    outline_rings(&o);
    return o;
}

#endif
