/* Which method serves which request and which shape. */
#include "measure/choice.h"

#include "measure/methods.h"
#include "measure/shards.h"

static bool is_sampled_around_holes(const poly_measurement *m)
{
    return poly_is_distance(m->measure) && poly_has_holes(m->shape);
}

static poly_method *choose(const poly_measurement *m)
{
    const poly_request *request = &m->request;
    switch (m->measure->domain) {
    case POLY_OVER_POINT_SET:
        return poly_by_summing_points;
    case POLY_OVER_SITES:
        return poly_by_counting_pairs;
    case POLY_OVER_AXES:
        return poly_by_axes;
    case POLY_OVER_CHORDS:
        break;
    }
    if (request->digits)
        return poly_by_formula;
    if (request->corners)
        return poly_by_corner_terms;
    if (!poly_is_distance(m->measure) && (!request->partial || m->whole) &&
        poly_is_convex(m->shape))
        return poly_by_convexity;
    if (request->partial || m->rotating_count)
        return poly_by_supplied_rotating;
    if (m->options.tolerance > 0 && !request->shards && !is_sampled_around_holes(m))
        return poly_by_directions;
    return poly_by_chords;
}

/* Only the exact integral over chords can be shared out. Any other method goes whole to the shard
 * that has share 0, and the others give zero. */
static poly_status run_shard(poly_measurement *m, poly_method *method, poly_error *error)
{
    poly_share own = poly_share_of(&m->request, m->item->position);
    bool shared = method == poly_by_chords && !is_sampled_around_holes(m);
    m->share = shared ? own : POLY_ALL;
    POLY_TRY(shared || own.index == 0
                 ? method(m, error)
                 : poly_normalise(m, (poly_estimate){0, 0}, &m->result, error));
    poly_make_partial(m,
                      method == poly_by_convexity ? POLY_SHARED_AS_CONVEX : POLY_SHARED_BY_EDGES);
    return POLY_OK;
}

/* Replaces the shape with its filled version, and drops the supplied triangles and trapezoids,
 * which describe the original. */
static poly_status fill_holes(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_shape_filled(m->given, &m->filled, error));
    m->shape = m->filled;
    m->mesh = NULL;
    m->axes = NULL;
    return POLY_OK;
}

static poly_status handle_holes(poly_measurement *m, poly_error *error)
{
    const poly_request *request = &m->request;
    if (!is_sampled_around_holes(m))
        return POLY_OK;
    if (m->options.holes == POLY_HOLES_FILL && !request->partial)
        return fill_holes(m, error);
    if (m->options.holes != POLY_HOLES_REJECT && !request->partial && !request->digits &&
        !request->corners)
        return POLY_OK;
    const poly_shape_ring_info *ring = m->shape->rings;
    while (!ring->hole)
        ring++;
    return poly_fail(error, POLY_HAS_HOLES, "the shape has holes, the first at %s",
                     poly_place(m->shape->given[ring->corners.first]).text);
}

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
    m->measure = poly_measure_of(m->request.measure);
    m->result.kind = m->request.measure;
    m->shape = m->given;
    m->share = POLY_ALL;
    if ((m->measure->domain == POLY_OVER_POINT_SET) != !m->shape)
        return poly_fail(error, POLY_BAD_INPUT, "%s is a measure of %s",
                         poly_kind_name(m->measure->kind),
                         m->shape ? "points, not of a shape" : "a shape, not of points");
    if (!m->request.digits != !m->program)
        return poly_fail(error, POLY_BAD_INPUT, "a formula and a POLY_BC writer need each other");
    if (!m->shape)
        return POLY_OK;
    POLY_TRY(handle_holes(m, error));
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
    poly_integral integral = m->request.corners ? POLY_INTEGRAL_VISIBLE : m->measure->integral;
    if (first && !poly_chords_init(&m->chords, m->shape, integral))
        return POLY_NO_MEMORY;
    poly_chords_add(&m->chords, batch, count, &m->sum);
    return POLY_OK;
}

poly_status poly_measurement_take_diagonals(poly_measurement *m, const poly_diagonal *batch,
                                            size_t count)
{
    bool wanted = m->request.corners && !m->filled;
    return !wanted || poly_collect_diagonals(&m->diagonals, batch, count) ? POLY_OK
                                                                          : POLY_NO_MEMORY;
}

poly_status poly_measurement_finish(poly_measurement *m, poly_error *error)
{
    poly_method *method = choose(m);
    POLY_TRY(m->request.shards ? run_shard(m, method, error) : method(m, error));
    if (!m->results || m->program)
        return POLY_OK;
    poly_results_add(m->results, &m->result);
    return m->results->bytes.failed ? poly_no_memory(error) : POLY_OK;
}

void poly_measurement_free(poly_measurement *m)
{
    poly_chords_free(&m->chords);
    free(m->diagonals.items);
    poly_mesh_free(m->own_mesh);
    poly_shape_free(m->filled);
}

static poly_status measure_shape(poly_kind measure, const poly_shape *shape, const poly_mesh *mesh,
                                 const poly_options *options, poly_result *result,
                                 poly_error *error)
{
    poly_measurement m = {.request.measure = measure,
                          .options = options ? *options : (poly_options){0},
                          .given = shape,
                          .mesh = mesh};
    poly_status status = poly_measurement_begin(&m, error);
    if (status == POLY_OK && (status = poly_measurement_finish(&m, error)) == POLY_OK)
        *result = (poly_result){m.result.value, m.result.error, m.result.connected};
    poly_measurement_free(&m);
    return status;
}

poly_status poly_beer(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                      poly_error *error)
{
    return measure_shape(POLY_BEER, mesh->shape, mesh, options, result, error);
}

poly_status poly_l1(const poly_shape *shape, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    return measure_shape(POLY_L1, shape, NULL, options, result, error);
}

poly_status poly_l2(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    return measure_shape(POLY_L2, mesh->shape, mesh, options, result, error);
}
