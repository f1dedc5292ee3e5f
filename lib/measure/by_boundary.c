/* Means of the straight-line distance: over a whole shape, and in place of L2 in its convex parts.
 */
#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/straight.h"
#include "measure/methods.h"

/* With fewer corners than this, the rotating trapezoids of a convex part are as quick. */
enum { MANY_CORNERS = 400 };

poly_status poly_by_boundary(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "the straight-line distance");
    poly_estimate integral;
    POLY_TRY(poly_explain(poly_straight_integral(m->shape, (poly_span){0, m->shape->count},
                                                 m->shape->area, m->options.tolerance, &m->options,
                                                 &integral.value, &integral.error),
                          error));
    /* If all its digits have cancelled, the mean is still between 0 and the diameter. */
    double most = m->all_pairs * poly_distance(m->shape->low, m->shape->high);
    if (!(integral.error < fmin(integral.value, most / 2)))
        integral = (poly_estimate){most / 2, most / 2};
    integral.error = integral.error > POLY_ACCURACY * integral.value ? integral.error : 0;
    return poly_normalise(m, integral, &m->result, error);
}

static bool is_large_and_convex(const poly_shape *shape, const poly_part *part)
{
    bool convex =
        part->corners.end - part->corners.first >= MANY_CORNERS && !poly_part_has_holes(part);
    for (int32_t c = part->corners.first; convex && c < part->corners.end; c++)
        convex = !poly_is_reflex(shape, c);
    return convex;
}

poly_status poly_settle_convex_parts(poly_measurement *m, poly_error *error)
{
    const poly_shape *shape = m->shape;
    poly_options quiet = poly_without_progress(&m->options);
    for (int32_t p = 0; p < shape->part_count; p++) {
        const poly_part *part = &shape->parts[p];
        poly_estimate integral;
        if (!is_large_and_convex(shape, part))
            continue;
        POLY_TRY(poly_explain(poly_straight_integral(shape, part->corners, part->area, 0,
                                                     shape->part_count == 1 ? &m->options : &quiet,
                                                     &integral.value, &integral.error),
                              error));
        if (!(integral.error <= POLY_ACCURACY / 10 * integral.value))
            continue; /* it is a sliver */
        poly_name_method(m, "the straight-line distance in a convex part");
        POLY_TRY(poly_explain(poly_settle_part(m, p, integral.value), error));
    }
    return POLY_OK;
}
