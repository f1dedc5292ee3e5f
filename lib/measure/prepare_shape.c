/* Each of these keeps `origins`, so that records still name the corners as they were given. */
#include "measure/prepare_shape.h"

#include "shape/straighten.h"

/* Straight corners are dropped if one in so many is straight. Shadows are hardly slowed by them. */
enum { STRAIGHT_FOR_SHADOWS = 3, STRAIGHT_FOR_CHORDS = 32 };

poly_status poly_drop_straight_corners(poly_measurement *m, poly_error *error)
{
    if (m->rotating_count || m->diagonals.count)
        return POLY_OK;
    const poly_shape *before = m->shape;
    int one_in = poly_is_distance(m->measure) ? STRAIGHT_FOR_CHORDS : STRAIGHT_FOR_SHADOWS;
    POLY_TRY(poly_straighten(before, one_in, &m->straightened, error));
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
    m->origins = POLY_NEW(int32_t, m->given->count);
    if (!m->origins)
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

poly_status poly_handle_holes(poly_measurement *m, poly_error *error)
{
    const poly_request *request = &m->request;
    if (!poly_has_holes(m->shape) || !(poly_is_length(request->measure) || request->corners))
        return POLY_OK;
    if (m->options.holes == POLY_HOLES_FILL && !request->partial &&
        poly_is_length(request->measure))
        return fill_holes(m, error);
    bool needs_no_holes = request->partial || request->digits || request->corners;
    if (m->options.holes != POLY_HOLES_REJECT && !needs_no_holes) {
        bool is_mean_of_pairs = poly_is_distance(m->measure) && request->measure != POLY_L2FROM;
        return is_mean_of_pairs ? close_pinches(m, error) : POLY_OK;
    }
    const poly_shape_ring_info *ring = m->shape->rings;
    while (!ring->hole)
        ring++;
    return poly_fail(error, POLY_HAS_HOLES, "the shape has holes, the first at %s",
                     poly_place(m->shape->given[ring->corners.first]).text);
}
