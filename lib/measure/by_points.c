/* The measures of points: visible pairs among a shape's corners, a grid or given points, and the
 * sum of L1 distances. */
#include "measure/methods.h"
#include "mesh/grid.h"

static poly_status list_corners(const poly_shape *shape, poly_point_list *points, poly_error *error)
{
    for (int32_t c = 0; c < shape->count; c++)
        if (!shape->added[c] && !POLY_PUSH(*points, shape->given[c]))
            return poly_no_memory(error);
    return POLY_OK;
}

/* INDEX is a corner's number, a point's position in its file, or a count of the grid points. */
static void add_each(poly_measurement *m, const poly_point *points, size_t count,
                     const int64_t *sees)
{
    bool corners = !m->request.points && m->request.grid == 0;
    int64_t index = 0;
    for (size_t i = 0; i < count; i++) {
        while (corners && m->shape->added[index])
            index++;
        if (sees[i] >= 0)
            poly_results_add(m->results, &(poly_record){.kind = POLY_SEES,
                                                        .index = index,
                                                        .at = points[i],
                                                        .value = (double)sees[i]});
        index += sees[i] >= 0 || m->request.points;
    }
}

static poly_status count_among(poly_measurement *m, const poly_point *points, size_t count,
                               poly_error *error)
{
    const poly_request *request = &m->request;
    int64_t *sees = request->each ? POLY_ZEROED(int64_t, count) : NULL;
    if (request->each && !sees)
        return poly_no_memory(error);
    poly_pairs pairs = {0, 0};
    poly_error cause;
    poly_status status = poly_vispairs(m->mesh, points, count, request->clip || request->grid > 0,
                                       &m->options, sees, &pairs, &cause);
    if (status == POLY_OUTSIDE && request->points)
        poly_describe(error, status, "%s:%ld: %s",
                      request->points->path ? request->points->path : "(standard input)",
                      request->points->point_lines[pairs.points], cause.message);
    else if (status != POLY_OK)
        poly_describe(error, status, "%s", cause.message);
    else if (sees)
        add_each(m, points, count, sees);
    free(sees);
    _Static_assert((int64_t)POLY_MAX_POINTS * POLY_MAX_POINTS / 2 < INT64_C(1) << 53,
                   "a double holds any count of pairs exactly");
    m->result.value = (double)pairs.pairs;
    m->result.points = (double)pairs.points;
    return status;
}

poly_status poly_by_counting_pairs(poly_measurement *m, poly_error *error)
{
    const poly_item *given = m->request.points;
    POLY_TRY(poly_need_mesh(m, error));
    if (given)
        return count_among(m, (const poly_point *)given->coordinates, given->point_count, error);
    poly_point_list own = {0};
    poly_status status = m->request.grid > 0 ? poly_grid_candidates(m->shape, m->request.grid,
                                                                    POLY_MAX_POINTS, &own, error)
                                             : list_corners(m->shape, &own, error);
    if (status == POLY_OK)
        status = count_among(m, own.items, own.count, error);
    free(own.items);
    return status;
}

poly_status poly_by_summing_points(poly_measurement *m, poly_error *error)
{
    const poly_item *set = m->item;
    m->result.points = (double)set->point_count;
    return poly_l1_sum(set->coordinates, set->point_count, set->dimension, &m->result.value, error);
}
