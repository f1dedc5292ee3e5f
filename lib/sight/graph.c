/* Links a shape's diagonals to each other, and checks them on the way. */
#include "base/error.h"
#include "exact/predicates.h"
#include "sight/diagonals.h"

#include <string.h>

static poly_status inconsistent(const poly_shape *shape, int32_t corner, const char *how,
                                poly_error *error)
{
    return poly_fail(error, POLY_BAD_INPUT,
                     "the diagonals of corner %d, at %s, are inconsistent: %s", corner,
                     poly_place(shape->given[corner]).text, how);
}

/* `scratch` has room for a copy. */
static poly_status check_corner(const poly_shape *shape, int32_t corner,
                                const poly_diagonal *around, int32_t count, poly_diagonal *scratch,
                                poly_error *error)
{
    const poly_point *at = shape->at;
    if (count < 2 || around->to != shape->next[corner] ||
        around[count - 1].to != shape->previous[corner])
        return inconsistent(shape, corner,
                            "they must come together, in the order of the corners, from one of its "
                            "edges round to the other",
                            error);
    for (int32_t i = 1; i < count; i++)
        if (poly_same(at[around[i].to], at[corner]) ||
            poly_compare_angles(at[corner], at[around->to], at[around[i - 1].to],
                                at[around[i].to]) >= 0)
            return inconsistent(shape, corner, "they are not in counterclockwise order", error);
    poly_find_successors(shape, memcpy(scratch, around, (size_t)count * sizeof *around), count);
    if (memcmp(scratch, around, (size_t)count * sizeof *around) != 0)
        return inconsistent(shape, corner, "a successor is not the next diagonal", error);
    return POLY_OK;
}

static void find_ahead(const poly_shape *shape, const poly_diagonal *around, int32_t count,
                       poly_link *links)
{
    const poly_point *at = shape->at, centre = at[around->from];
    int32_t half = poly_first_half(shape, around, count);
    for (int32_t i = 0, ahead = half; i < count; i++) {
        ahead = i == half ? 0 : ahead;
        int32_t end = i < half ? count : half;
        while (ahead < end && poly_orient(centre, at[around[i].to], at[around[ahead].to]) > 0)
            ahead++;
        links[i].ahead = ahead < count ? ahead : -1;
    }
}

/* Sorts the diagonals by the corner where they end. Each corner then finds the twins of its own
 * diagonals through a table. */
static poly_status find_twins(poly_graph *graph, size_t *filled, poly_span *arrivals,
                              poly_error *error)
{
    const poly_shape *shape = graph->shape;
    const size_t *first = graph->first;
    const char *one_way = "one of them is there in one direction only";
    for (size_t d = 0; d < first[shape->count]; d++) {
        int32_t from = graph->diagonals[d].from, to = graph->diagonals[d].to;
        if (first[to] + filled[to] == first[to + 1])
            return inconsistent(shape, to, one_way, error);
        arrivals[first[to] + filled[to]++] = (poly_span){from, (int32_t)(d - first[from])};
    }
    size_t *own = filled;
    for (int32_t corner = 0; corner < shape->count; corner++) {
        for (size_t d = first[corner]; d < first[corner + 1]; d++)
            own[graph->diagonals[d].to] = d;
        for (size_t d = first[corner]; d < first[corner + 1]; d++) {
            size_t back = own[arrivals[d].first];
            if (back < first[corner] || back >= first[corner + 1] ||
                graph->diagonals[back].to != arrivals[d].first)
                return inconsistent(shape, corner, one_way, error);
            graph->links[back].twin = arrivals[d].end;
        }
    }
    return POLY_OK;
}

static poly_status link_corners(poly_graph *graph, size_t total, poly_diagonal *scratch,
                                poly_error *error)
{
    const poly_shape *shape = graph->shape;
    size_t end = 0;
    if (total == 0)
        return inconsistent(shape, 0, "there are none", error);
    for (int32_t corner = 0; corner < shape->count; corner++) {
        size_t start = graph->first[corner] = end;
        while (end < total && graph->diagonals[end].from == corner &&
               end - start < (size_t)shape->count)
            end++;
        POLY_TRY(check_corner(shape, corner, graph->diagonals + start, (int32_t)(end - start),
                              scratch, error));
        find_ahead(shape, graph->diagonals + start, (int32_t)(end - start), graph->links + start);
    }
    graph->first[shape->count] = end;
    return end == total ? POLY_OK
                        : inconsistent(shape, graph->diagonals[end].from,
                                       "more come after those of the last corner", error);
}

poly_status poly_graph_init(poly_graph *graph, const poly_shape *shape,
                            const poly_diagonal_list *list, poly_error *error)
{
    *graph = (poly_graph){shape, list->items, POLY_ZEROED(size_t, shape->count + 1),
                          POLY_ZEROED(poly_link, list->count)};
    poly_diagonal *scratch = POLY_NEW(poly_diagonal, shape->count);
    size_t *filled = POLY_ZEROED(size_t, shape->count);
    poly_span *arrivals = POLY_ZEROED(poly_span, list->count);
    poly_status status = graph->first && graph->links && scratch && filled && arrivals
                             ? link_corners(graph, list->count, scratch, error)
                             : poly_no_memory(error);
    if (status == POLY_OK)
        status = find_twins(graph, filled, arrivals, error);
    POLY_FREE(scratch, filled, arrivals);
    return status;
}

void poly_graph_free(poly_graph *graph)
{
    POLY_FREE(graph->first, graph->links);
}
