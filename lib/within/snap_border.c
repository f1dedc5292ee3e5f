/* The border is moved, and not the shape, so that the shape's points stay in it. Each forced corner
 * takes the place of the border's corner that it stands for, or else is put into its nearest edge.
 * The shape is then united with the result. */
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

/* Of the forced corners that stand for one corner of the border, the nearest takes its place. */
static void move_corners(const poly_shape *border, const poly_shape *shape, const poly_fit *fit,
                         poly_point *corners)
{
    for (int32_t c = 0; c < border->count; c++)
        corners[c] = (poly_point){INFINITY, INFINITY};
    for (int32_t c = 0; c < shape->count; c++) {
        int32_t own = fit->forced[c] ? fit->stands_for[c] : -1;
        if (own < 0)
            continue;
        poly_point original = border->given[own];
        if (poly_hypot(original, shape->given[c]) < poly_hypot(original, corners[own]))
            corners[own] = shape->given[c];
    }
    /* The other corners stay, unless they are at a pinch whose twin has moved. */
    for (int32_t c = 0; c < border->count; c++) {
        int32_t twin = poly_next_twin(border, c);
        if (isinf(corners[c].x))
            corners[c] = isinf(corners[twin].x) ? border->given[c] : corners[twin];
    }
}

/* Lists the forced corners that have not taken a corner's place, in their order along the border.
 */
static bool list_insertions(const poly_shape *border, const poly_point *corners,
                            const poly_shape *shape, const poly_fit *fit, insertions *list)
{
    if (!POLY_RESERVE(*list, fit->forced_count + 1))
        return false;
    for (int32_t c = 0; c < shape->count; c++) {
        if (!fit->forced[c])
            continue;
        poly_nearest near = fit->nearest[c];
        int32_t own = fit->stands_for[c];
        if (own >= 0 && poly_same(corners[own], near.from))
            continue;
        double along = poly_hypot(border->given[near.edge], near.foot);
        POLY_ASSERT(list->count < fit->forced_count);
        list->items[list->count++] = (insertion){near.edge, along, near.from};
    }
    qsort(list->items, list->count, sizeof *list->items, along_the_border);
    return true;
}

static bool list_rings(const poly_shape *border, const poly_point *corners, const insertions *list,
                       poly_ring_list *rings)
{
    const insertion *next = list->items, *end = next + list->count;
    bool ok = POLY_RESERVE(rings->corners, (size_t)border->count + list->count);
    for (int32_t r = 0; ok && r < border->ring_count; r++) {
        const poly_shape_ring_info *ring = &border->rings[r];
        for (int32_t c = ring->corners.first; c < ring->corners.end; c++) {
            rings->corners.items[rings->corners.count++] = corners[c];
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
    poly_point *corners = POLY_NEW(poly_point, border->count);
    if (corners)
        move_corners(border, shape, fit, corners);
    bool ok = corners && list_insertions(border, corners, shape, fit, &list) &&
              list_rings(border, corners, &list, &all);
    poly_ring *rings = ok ? poly_ring_list_array(&all) : NULL;
    poly_status status =
        rings ? poly_shape_mended(rings, all.rings.count, moved, error) : poly_no_memory(error);
    POLY_FREE(corners, list.items, rings);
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
