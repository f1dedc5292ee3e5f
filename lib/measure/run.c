/* The steps of a measurement, from its request to its result. */
#include "measure/run.h"

#include "measure/choose_method.h"
#include "measure/methods.h"
#include "measure/prepare_shape.h"
#include "measure/shards.h"

static void measure_pairs(poly_measurement *m)
{
    poly_sum squares = {0, 0};
    for (int32_t p = 0; p < m->shape->part_count; p++)
        poly_sum_add(&squares, m->shape->parts[p].area * m->shape->parts[p].area);
    m->all_pairs = m->shape->area * m->shape->area;
    m->connected_pairs = poly_sum_value(squares);
}

poly_status poly_measurement_begin(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_check_request(&m->request, error));
    m->measure = &poly_kinds[m->request.measure];
    m->result.kind = m->request.measure;
    m->shape = m->given;
    m->share = POLY_ALL;
    bool needs_shape = m->measure->domain != POLY_OVER_POINT_SET;
    if (needs_shape != (m->shape != NULL))
        return poly_fail(error, POLY_BAD_INPUT, "%s is a measure of %s",
                         poly_kind_name(m->request.measure),
                         m->shape ? "points, not of a shape" : "a shape, not of points");
    if ((m->request.digits != 0) != (m->program != NULL))
        return poly_fail(error, POLY_BAD_INPUT, "a formula and a POLY_BC writer need each other");
    if (!m->shape)
        return POLY_OK;
    POLY_TRY(poly_handle_holes(m, error));
    measure_pairs(m);
    if (!m->program)
        return POLY_OK;
    return poly_explain(
        poly_formula_open(m->program, m->measure, m->item->id, m->shape, m->request.digits), error);
}

bool poly_measurement_sums_rotating(const poly_measurement *m)
{
    return m->measure->domain == POLY_OVER_CHORDS && !m->filled && !m->request.shards;
}

poly_status poly_measurement_take_rotating(poly_measurement *m, const poly_rotating *batch,
                                           size_t count)
{
    bool first = m->rotating_count == 0;
    m->rotating_count += count;
    if (m->program)
        return poly_formula_terms(m->program, m->measure, batch, count);
    poly_integral integral = m->request.corners && poly_is_distance(m->measure)
                                 ? POLY_INTEGRAL_VISIBLE
                                 : poly_integral_of(m);
    if (first && !poly_chords_init(&m->chords, m->shape, integral))
        return POLY_NO_MEMORY;
    poly_chords_add(&m->chords, batch, count, &m->sum);
    return POLY_OK;
}

poly_status poly_measurement_take_diagonals(poly_measurement *m, const poly_diagonal *batch,
                                            size_t count)
{
    bool wanted = m->request.corners && poly_is_distance(m->measure) && !m->filled;
    return !wanted || poly_collect_diagonals(&m->diagonals, batch, count) ? POLY_OK
                                                                          : POLY_NO_MEMORY;
}

/* A method that cannot be shared out goes whole to the shard that has share 0, and the others give
 * zero. */
static poly_status run_shard(poly_measurement *m, poly_choice choice, poly_error *error)
{
    POLY_TRY(poly_choose_for_shards(m, &choice, error));
    poly_share own = poly_share_of(&m->request, m->item->position);
    m->share = choice.can_be_shared ? own : POLY_ALL;
    if (choice.can_be_shared || own.index == 0)
        POLY_TRY(choice.method(m, error));
    else
        POLY_TRY(poly_normalise(m, (poly_estimate){0, 0}, &m->result, error));
    poly_make_partial(m, choice.sharing);
    return POLY_OK;
}

poly_status poly_measurement_finish(poly_measurement *m, poly_error *error)
{
    poly_choice choice = poly_choose_method(m);
    if (choice.pays_for_straight_corners)
        POLY_TRY(poly_drop_straight_corners(m, error));
    if (choice.leaves_convex_parts)
        POLY_TRY(poly_settle_convex_parts(m, error));
    if (m->request.corners && !poly_is_distance(m->measure))
        POLY_TRY(poly_add_shadow_terms(m, error));
    POLY_TRY(m->request.shards ? run_shard(m, choice, error) : choice.method(m, error));
    if (!m->results || m->program)
        return POLY_OK;
    poly_results_add_path(m->results, m->result, m->longest.corners, m->longest.count);
    return m->results->bytes.failed ? poly_no_memory(error) : POLY_OK;
}

void poly_measurement_free(poly_measurement *m)
{
    /* Each of these rests on the later ones. */
    poly_longest_free(&m->longest);
    poly_chords_free(&m->chords);
    poly_distances_free(&m->weighed.distances);
    poly_setting_free(&m->setting);
    poly_mesh_free(m->own_mesh);
    poly_shape_free(m->straightened);
    poly_shape_free(m->filled);
    POLY_FREE(m->diagonals.items, m->origins, m->settled, m->places);
}
