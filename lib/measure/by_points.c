/* The measures of an item's points: its corners, the points that it was given, or a set by itself.
 */
#include "measure/methods.h"
#include "measure/weighted_means.h"
#include "pairs/vispairs.h"
#include "points/point_set.h"

#include <math.h>

static poly_status locate(poly_measurement *m, poly_error *error)
{
    const poly_shape *shape = m->shape;
    POLY_TRY(poly_need_mesh(m, error));
    size_t count = m->over_points ? m->item->point_count : 0;
    if (!(m->places = m->over_points ? poly_places_of(m->item->points, count)
                                     : POLY_NEW(poly_point, shape->count)))
        return poly_no_memory(error);
    for (int32_t c = 0; !m->over_points && c < shape->count; c++)
        if (!shape->added[c])
            m->places[count++] = shape->given[c];
    m->result.points = (double)count;
    return poly_setting_init(&m->setting, m->mesh, m->places, count, m->filled ? NULL : m->sites,
                             error);
}

static void add_each(poly_measurement *m, poly_kind kind, size_t position, int64_t index,
                     double value)
{
    const char *name = m->over_points ? m->item->points[position].name : NULL;
    poly_results_add(m->results, &(poly_record){.kind = kind,
                                                .index = index,
                                                .at = m->places[position],
                                                .value = value,
                                                .name = name ? name : "-"});
}

poly_status poly_by_counting_pairs(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "visible pairs");
    POLY_TRY(locate(m, error));
    int64_t *sees = m->request.each ? POLY_ZEROED(int64_t, m->setting.count) : NULL;
    poly_pairs pairs = {0, 0};
    bool ok =
        (sees || !m->request.each) && poly_count_visible(&m->setting, &m->options, sees, &pairs);
    for (size_t i = 0, corner = 0; ok && sees && i < m->setting.count; i++, corner++) {
        while (!m->over_points && m->shape->added[corner])
            corner++;
        add_each(m, POLY_SEES, i, m->over_points ? m->item->points[i].index : (int64_t)corner,
                 (double)sees[i]);
    }
    free(sees);
    _Static_assert((int64_t)POLY_MAX_POINTS * POLY_MAX_POINTS / 2 < INT64_C(1) << 53,
                   "a double holds any count of pairs exactly");
    m->result.value = (double)pairs.pairs;
    return ok ? POLY_OK : poly_no_memory(error);
}

poly_status poly_by_weighing_points(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "weighted points");
    POLY_TRY(locate(m, error));
    size_t count = m->setting.count;
    poly_kind kind = poly_kind_about(m->request.measure, POLY_OF_POINT);
    double *weights = POLY_NEW(double, count),
           *each = m->request.each ? POLY_ZEROED(double, count) : NULL;
    for (size_t i = 0; weights && i < count; i++)
        weights[i] = m->item->points[i].weight;
    poly_status status =
        weights && (each || !m->request.each)
            ? poly_weigh_points(&m->setting, m->measure, m->request.within, weights, &m->options,
                                &m->weighed, each, &m->result, error)
            : poly_no_memory(error);
    for (size_t i = 0; status == POLY_OK && each && i < count; i++)
        if (!isnan(each[i]))
            add_each(m, kind, i, m->item->points[i].index, each[i]);
    POLY_FREE(weights, each);
    return status;
}

poly_status poly_by_summing_points(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "sorted coordinates");
    const poly_item *set = m->item;
    m->result.points = (double)set->point_count;
    return poly_l1_sum(set->coordinates, set->point_count, set->dimension, &m->result.value, error);
}
