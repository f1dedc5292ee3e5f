/* The border is moved, and not the shape, so that the shape's points stay in it. Each forced corner
 * is put into its nearest edge of the border, and the shape is then united with the result. */
#include "within/fit.h"

#include "base/error.h"
#include "shape/repair.h"

typedef struct insertion {
    int32_t edge;
    double along;
    poly_point at;
} insertion;

typedef POLY_ARRAY(insertion) insertions;

static int along_the_border(const void *first, const void *second)
{
    const insertion *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return poly_compare_points(a->at, b->at);
}

static bool list_insertions(const poly_shape *border, const poly_shape *shape, const poly_fit *fit,
                            insertions *list)
{
    if (!POLY_RESERVE(*list, fit->forced_count + 1))
        return false;
    for (int32_t c = 0; c < shape->count; c++) {
        poly_nearest near = fit->nearest[c];
        if (fit->forced[c])
            list->items[list->count++] =
                (insertion){near.edge, poly_hypot(border->given[near.edge], near.foot), near.from};
    }
    qsort(list->items, list->count, sizeof *list->items, along_the_border);
    return true;
}

static bool list_rings(const poly_shape *border, const insertions *list, poly_ring_list *rings)
{
    const insertion *next = list->items, *end = next + list->count;
    bool ok = POLY_RESERVE(rings->corners, (size_t)border->count + list->count);
    for (int32_t r = 0; ok && r < border->ring_count; r++) {
        const poly_shape_ring_info *ring = &border->rings[r];
        for (int32_t c = ring->corners.first; c < ring->corners.end; c++) {
            rings->corners.items[rings->corners.count++] = border->given[c];
            for (; next < end && next->edge == c; next++)
                rings->corners.items[rings->corners.count++] = next->at;
        }
        ok = POLY_PUSH(rings->rings, (poly_ring_end){rings->corners.count, ring->hole, false});
    }
    return ok;
}

static poly_status insert_corners(const poly_shape *border, const poly_shape *shape,
                                  const poly_fit *fit, poly_shape **moved, poly_error *error)
{
    insertions list = {0};
    poly_ring_list all = {{0}, {0}};
    bool ok = list_insertions(border, shape, fit, &list) && list_rings(border, &list, &all);
    poly_ring *rings = ok ? poly_ring_list_array(&all) : NULL;
    poly_status status =
        rings ? poly_shape_mended(rings, all.rings.count, moved, error) : poly_no_memory(error);
    POLY_FREE(list.items, rings);
    poly_ring_list_free(&all);
    return status;
}

poly_status poly_snap_border(const poly_shape *border, const poly_shape *shape, const poly_fit *fit,
                             poly_shape **snapped, poly_error *error)
{
    poly_shape *moved = NULL;
    poly_units *units = NULL;
    POLY_TRY(insert_corners(border, shape, fit, &moved, error));
    poly_status status = poly_units_new((const poly_shape *[]){moved, shape}, 2, &units, error);
    if (status == POLY_OK)
        status = poly_units_unite(units, NULL, 0, snapped, error);
    poly_units_free(units);
    poly_shape_free(moved);
    return status;
}
