/* Which method serves which request and which shape. */
#include "measure/choose_method.h"

#include "measure/methods.h"
#include "measure/shards.h"
#include "measure/weighted_means.h"
#include "shape/straighten.h"

/* Below this share of the connected pairs, the index is too small a difference for its shards to be
 * written as doubles. */
#define LEAST_SHARED_INDEX 0.01

/* Straight corners are dropped if one in so many is straight. Shadows are hardly slowed by them. */
enum { STRAIGHT_FOR_SHADOWS = 3, STRAIGHT_FOR_CHORDS = 32 };

static bool is_sampled_around_holes(const poly_measurement *m)
{
    return poly_is_distance(m->measure) && poly_has_holes(m->shape);
}

/* The method that each measure has over the whole shape, with no options and no supplied records.
 */
static poly_method *const usual_methods[POLY_MOST_KINDS] = {
    [POLY_BEER] = poly_by_shadows,
    [POLY_L1] = poly_by_axes,
    [POLY_L2] = poly_by_chords,
    [POLY_L2STRAIGHT] = poly_by_boundary,
    [POLY_BEERPOINTS] = poly_by_weighing_points,
    [POLY_L1POINTS] = poly_by_weighing_points,
    [POLY_L2POINTS] = poly_by_weighing_points,
    [POLY_BEERWITHIN] = poly_by_weighing_points,
    [POLY_VISPAIRS] = poly_by_counting_pairs,
    [POLY_L2FROM] = poly_by_map,
    [POLY_L1SUM] = poly_by_summing_points,
    [POLY_LONGESTPATH] = poly_by_search,
    [POLY_LONGESTCHORD] = poly_by_search,
};

/* An estimate from equally spaced directions, unless the exact method proves to be cheaper. */
static poly_status by_directions(poly_measurement *m, poly_error *error)
{
    poly_estimate estimate;
    if (m->settled_count == m->shape->part_count)
        return poly_by_chords(m, error);
    POLY_TRY(poly_need_mesh(m, error));
    if (!poly_estimate_by_directions(m->mesh, poly_integral_of(m), &m->options, &estimate))
        return poly_no_memory(error);
    return estimate.error > 0 ? poly_normalise(m, estimate, &m->result, error)
                              : usual_methods[m->request.measure](m, error);
}

static poly_method *choose(const poly_measurement *m)
{
    const poly_request *request = &m->request;
    if (m->measure->domain != POLY_OVER_CHORDS)
        return usual_methods[request->measure];
    if (request->digits)
        return poly_by_formula;
    if (request->corners && poly_is_distance(m->measure))
        return poly_by_corner_terms;
    if (!poly_is_distance(m->measure) && (!request->partial || m->whole) &&
        poly_is_convex(m->shape))
        return poly_by_convexity;
    if (request->partial || m->rotating_count)
        return poly_by_supplied_rotating;
    if (m->options.tolerance > 0 && !request->shards && !request->corners &&
        !is_sampled_around_holes(m))
        return by_directions;
    return usual_methods[request->measure];
}

/* Only the exact integrals can be shared out, and that over chords only where there are no holes to
 * slow the walk. Any other method goes whole to the shard that has share 0, and the others give
 * zero. */
static poly_status run_shard(poly_measurement *m, poly_method *method, poly_error *error)
{
    poly_share own = poly_share_of(&m->request, m->item->position);
    if (method == poly_by_shadows) {
        POLY_TRY(poly_find_rough_value(m, error));
        method =
            m->rough_value >= LEAST_SHARED_INDEX * m->connected_pairs ? method : poly_by_chords;
    }
    bool shared =
        method == poly_by_shadows || (method == poly_by_chords && !poly_has_holes(m->shape));
    m->share = shared ? own : POLY_ALL;
    POLY_TRY(shared || own.index == 0
                 ? method(m, error)
                 : poly_normalise(m, (poly_estimate){0, 0}, &m->result, error));
    poly_make_partial(m, m->settled                     ? POLY_SHARED_BUT_CONVEX_PARTS
                         : poly_is_distance(m->measure) ? POLY_SHARED_BY_EDGES
                         : method == poly_by_convexity  ? POLY_SHARED_AS_CONVEX
                         : method == poly_by_shadows    ? POLY_SHARED_BY_CORNERS
                                                        : POLY_SHARED_AS_SMALL_INDEX);
    return POLY_OK;
}

/* Replaces the shape with one that has no straight corners, unless supplied records name those. */
static poly_status drop_straight_corners(poly_measurement *m, poly_method *method,
                                         poly_error *error)
{
    if (m->rotating_count || m->diagonals.count ||
        (method != poly_by_shadows && method != poly_by_chords && method != poly_by_corner_terms &&
         method != by_directions))
        return POLY_OK;
    const poly_shape *before = m->shape;
    POLY_TRY(poly_straighten(
        before, poly_is_distance(m->measure) ? STRAIGHT_FOR_CHORDS : STRAIGHT_FOR_SHADOWS,
        &m->straightened, error));
    if (!m->straightened)
        return POLY_OK;
    int32_t *origins = POLY_NEW(int32_t, before->count);
    if (!origins)
        return poly_no_memory(error);
    for (int32_t c = 0, kept = 0; c < before->count; c++)
        if (!poly_is_needless(before, c))
            origins[kept++] = poly_given_corner(m, c);
    free(m->origins);
    m->origins = origins;
    m->shape = m->straightened;
    m->mesh = NULL;
    return POLY_OK;
}

/* Replaces the shape with its filled version, and drops the supplied triangles and trapezoids,
 * which describe the original. */
static poly_status fill_holes(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_shape_filled(m->given, &m->filled, error));
    if (!(m->origins = POLY_NEW(int32_t, m->given->count)))
        return poly_no_memory(error);
    for (int32_t c = 0, kept = 0; c < m->given->count; c++) {
        const poly_shape_ring_info *ring = &m->given->rings[m->given->ring[c]];
        if (!ring->hole && !ring->island)
            m->origins[kept++] = c;
    }
    m->shape = m->filled;
    m->mesh = NULL;
    m->axes = NULL;
    return POLY_OK;
}

/* Closed pinches may cut a part in pieces. The mean is then over the pairs in one piece. */
static poly_status close_pinches(poly_measurement *m, poly_error *error)
{
    POLY_TRY(poly_split_at_pinches(m->given, &m->options, &m->filled, error));
    if (m->filled) {
        m->shape = m->filled;
        m->mesh = NULL;
        m->axes = NULL;
    }
    return POLY_OK;
}

static poly_status handle_holes(poly_measurement *m, poly_error *error)
{
    const poly_request *request = &m->request;
    if (!poly_has_holes(m->shape) || !(poly_is_length(request->measure) || request->corners))
        return POLY_OK;
    if (m->options.holes == POLY_HOLES_FILL && !request->partial &&
        poly_is_length(request->measure))
        return fill_holes(m, error);
    if (m->options.holes != POLY_HOLES_REJECT && !request->partial && !request->digits &&
        !request->corners)
        return poly_is_distance(m->measure) && request->measure != POLY_L2FROM
                   ? close_pinches(m, error)
                   : POLY_OK;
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
    m->measure = &poly_kinds[m->request.measure];
    m->result.kind = m->request.measure;
    m->shape = m->given;
    m->share = POLY_ALL;
    if ((m->measure->domain == POLY_OVER_POINT_SET) != !m->shape)
        return poly_fail(error, POLY_BAD_INPUT, "%s is a measure of %s",
                         poly_kind_name(m->request.measure),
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

poly_status poly_measurement_finish(poly_measurement *m, poly_error *error)
{
    poly_method *method = choose(m);
    POLY_TRY(drop_straight_corners(m, method, error));
    if (poly_is_distance(m->measure) && (method == poly_by_chords || method == by_directions))
        POLY_TRY(poly_settle_convex_parts(m, error));
    if (m->request.corners && !poly_is_distance(m->measure))
        POLY_TRY(poly_add_shadow_terms(m, error));
    POLY_TRY(m->request.shards ? run_shard(m, method, error) : method(m, error));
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
