/* Which method serves which request and which shape. */
#include "measure/choose_method.h"

#include "measure/methods.h"

/* Below this share of the connected pairs, the index is too small a difference for its shards to be
 * written as doubles. */
#define LEAST_SHARED_INDEX 0.01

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
    if (!(estimate.error > 0))
        return usual_methods[m->request.measure](m, error);
    poly_name_method(m, "equally spaced directions");
    return poly_normalise(m, estimate, &m->result, error);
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

poly_choice poly_choose_method(const poly_measurement *m)
{
    poly_method *method = choose(m);
    bool over_chords = method == poly_by_chords || method == by_directions;
    return (poly_choice){.method = method,
                         .pays_for_straight_corners = over_chords || method == poly_by_shadows ||
                                                      method == poly_by_corner_terms,
                         .leaves_convex_parts = over_chords && poly_is_distance(m->measure)};
}

static poly_sharing sharing_of(const poly_measurement *m, poly_method *method)
{
    if (m->settled)
        return POLY_SHARED_BUT_CONVEX_PARTS;
    if (poly_is_distance(m->measure))
        return POLY_SHARED_BY_EDGES;
    if (method == poly_by_convexity)
        return POLY_SHARED_AS_CONVEX;
    return method == poly_by_shadows ? POLY_SHARED_BY_CORNERS : POLY_SHARED_AS_SMALL_INDEX;
}

/* Only the exact integrals can be shared out, and that over chords only where there are no holes to
 * slow the walk. */
poly_status poly_choose_for_shards(poly_measurement *m, poly_choice *choice, poly_error *error)
{
    if (choice->method == poly_by_shadows) {
        POLY_TRY(poly_find_rough_value(m, error));
        if (!(m->rough_value >= LEAST_SHARED_INDEX * m->connected_pairs))
            choice->method = poly_by_chords;
    }
    choice->can_be_shared = choice->method == poly_by_shadows ||
                            (choice->method == poly_by_chords && !poly_has_holes(m->shape));
    choice->sharing = sharing_of(m, choice->method);
    return POLY_OK;
}
