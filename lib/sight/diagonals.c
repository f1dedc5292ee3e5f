/* Each corner's diagonals, with their successors and eta-edges (the paper's section 2). */
#include "sight/diagonals.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "sight/visibility.h"

#include <string.h>

int32_t poly_first_half(const poly_shape *shape, const poly_diagonal *around, int32_t count)
{
    const poly_point *at = shape->at, centre = at[around->from];
    int32_t low = 1;
    for (int32_t high = count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (poly_orient(centre, at[around->to], at[around[middle].to]) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Of two diagonals on one line, the one in the first half comes first. */
void poly_find_successors(const poly_shape *shape, poly_diagonal *around, int32_t count)
{
    const poly_point *at = shape->at, centre = at[around->from];
    int32_t half = poly_first_half(shape, around, count), last = 0;
    for (int32_t i = 1, j = half; i < half || j < count;) {
        bool first = j == count ||
                     (i < half && poly_orient(centre, at[around[j].to], at[around[i].to]) >= 0);
        int32_t next = first ? i++ : j++;
        around[last].successor = around[next].to;
        last = next;
    }
    around[last].successor = around->to;
}

poly_status poly_diagonals_of(const poly_mesh *mesh, poly_span corners, poly_diagonal_fn *receive,
                              void *context)
{
    poly_visibility visibility = {0};
    poly_diagonal_list around = {0};
    poly_status status = POLY_OK;
    for (int32_t corner = corners.first; corner < corners.end && status == POLY_OK; corner++) {
        visibility.seen.count = 0;
        if (!poly_visibility_from_corner(&visibility, mesh, corner) || !visibility.seen.count ||
            !POLY_RESERVE(around, visibility.seen.count)) {
            status = POLY_NO_MEMORY;
            break;
        }
        for (size_t i = 0; i < visibility.seen.count; i++)
            around.items[i] = (poly_diagonal){corner, visibility.seen.items[i].corner, -1,
                                              visibility.seen.items[i].eta};
        poly_find_successors(mesh->shape, around.items, (int32_t)visibility.seen.count);
        if (!receive(context, around.items, visibility.seen.count))
            status = POLY_STOPPED;
    }
    poly_visibility_free(&visibility);
    free(around.items);
    return status;
}

poly_status poly_diagonals_each(const poly_mesh *mesh, poly_diagonal_fn *receive, void *context,
                                poly_error *error)
{
    return poly_explain(
        poly_diagonals_of(mesh, (poly_span){0, mesh->shape->count}, receive, context), error);
}

bool poly_collect_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    poly_diagonal_list *list = context;
    if (!POLY_RESERVE(*list, count))
        return false;
    memcpy(list->items + list->count, batch, count * sizeof *batch);
    list->count += count;
    return true;
}
