/* The Beer index and the mean distances: which method serves which shape. */
#include "measure/measure.h"

#include "base/error.h"
#include "base/jobs.h"
#include "integral/slices.h"
#include "measure/estimate.h"

#include <math.h>

poly_status poly_normalise(const poly_shape *shape, poly_measure measure, poly_estimate integral,
                           poly_result *result, poly_error *error)
{
    poly_sum squares = {0, 0};
    for (int32_t p = 0; p < shape->part_count; p++)
        poly_sum_add(&squares, shape->parts[p].area * shape->parts[p].area);
    double all = shape->area * shape->area, connected = poly_sum_value(squares);
    *result = (poly_result){integral.value / all, integral.error / all, fmin(connected / all, 1)};
    if (measure == POLY_BEER) {
        result->value = result->value > 1 ? 1 : result->value;
    } else {
        result->value = ldexp(integral.value / connected, -shape->scale);
        result->error = ldexp(integral.error / connected, -shape->scale);
    }
    if (!isfinite(result->value))
        return poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double");
    return POLY_OK;
}

poly_status poly_refuse_holes(const poly_shape *shape, poly_error *error)
{
    for (int32_t r = 0; r < shape->ring_count; r++)
        if (shape->rings[r].hole)
            return poly_fail(error, POLY_HAS_HOLES, "the shape has holes, the first at %s",
                             poly_place(shape->given[shape->rings[r].corners.first]).text);
    return POLY_OK;
}

poly_status poly_complete(const poly_shape *shape, const poly_mesh *mesh, poly_measure measure,
                          double exact, const poly_options *options, poly_result *result,
                          poly_error *error)
{
    poly_estimate sampled = {0, 0};
    poly_mesh *own = NULL;
    if (measure != POLY_BEER && poly_has_holes(shape)) {
        if (!mesh)
            POLY_TRY(poly_triangulate(shape, &own, error));
        poly_status status =
            poly_estimate_around_holes(mesh ? mesh : own, measure, exact, options, &sampled, error);
        poly_mesh_free(own);
        POLY_TRY(status);
    }
    return poly_normalise(shape, measure, (poly_estimate){exact + sampled.value, sampled.error},
                          result, error);
}

static poly_status by_chords(const poly_mesh *mesh, poly_measure measure,
                             const poly_options *options, poly_result *result, poly_error *error)
{
    if (options && options->tolerance > 0 &&
        (measure == POLY_BEER || !poly_has_holes(mesh->shape))) {
        poly_estimate estimate;
        if (!poly_estimate_by_directions(mesh, measure, options, &estimate))
            return poly_no_memory(error);
        if (estimate.error > 0)
            return poly_normalise(mesh->shape, measure, estimate, result, error);
    }
    poly_chords chords;
    poly_sum sum;
    if (!poly_chords_init(&chords, mesh->shape, poly_integral_of(measure)))
        return poly_no_memory(error);
    poly_status status = poly_chords_integrate(&chords, mesh, POLY_ALL, options, &sum);
    poly_chords_free(&chords);
    POLY_TRY(poly_explain(status, error));
    return poly_complete(mesh->shape, mesh, measure, poly_sum_value(sum), options, result, error);
}

typedef struct axes {
    const poly_shape *shape;
    poly_sum sum[2];
} axes;

static poly_status along_axis(void *context, size_t axis)
{
    axes *a = context;
    poly_trapezoids trapezoids;
    poly_point direction = poly_axis((int)axis);
    bool ok = poly_trapezoidate(a->shape, direction, &trapezoids, NULL) == POLY_OK &&
              poly_slices_crossing_paths(a->shape, direction, &trapezoids, NULL, &a->sum[axis]);
    free(trapezoids.items);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static poly_status by_axes(const poly_shape *shape, const poly_options *options,
                           poly_result *result, poly_error *error)
{
    axes a = {shape, {{0, 0}, {0, 0}}};
    poly_options quiet = poly_without_progress(options);
    if (shape->count < 1000) /* not worth a second thread */
        quiet.jobs = 1;
    POLY_TRY(poly_explain(poly_run_jobs(&quiet, 2, along_axis, &a), error));
    poly_sum_merge(&a.sum[0], a.sum[1]);
    return poly_complete(shape, NULL, POLY_L1, 2 * poly_sum_value(a.sum[0]), options, result,
                         error);
}

static poly_status of_filled(const poly_shape *shape, poly_measure measure,
                             const poly_options *options, poly_result *result, poly_error *error)
{
    poly_shape *filled;
    poly_mesh *mesh = NULL;
    POLY_TRY(poly_shape_filled(shape, &filled, error));
    poly_status status = measure == POLY_L1 ? by_axes(filled, options, result, error)
                                            : poly_triangulate(filled, &mesh, error);
    if (mesh)
        status = by_chords(mesh, measure, options, result, error);
    poly_mesh_free(mesh);
    poly_shape_free(filled);
    return status;
}

static poly_status mean_distance(const poly_shape *shape, const poly_mesh *mesh,
                                 poly_measure measure, const poly_options *options,
                                 poly_result *result, poly_error *error)
{
    if (options && options->holes == POLY_HOLES_REJECT)
        POLY_TRY(poly_refuse_holes(shape, error));
    if (options && options->holes == POLY_HOLES_FILL && poly_has_holes(shape))
        return of_filled(shape, measure, options, result, error);
    return measure == POLY_L1 ? by_axes(shape, options, result, error)
                              : by_chords(mesh, measure, options, result, error);
}

static bool is_convex(const poly_shape *shape)
{
    bool convex = shape->ring_count == 1;
    for (int32_t c = 0; convex && c < shape->count; c++)
        convex = !poly_is_reflex(shape, c);
    return convex;
}

poly_status poly_beer(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                      poly_error *error)
{
    if (!is_convex(mesh->shape))
        return by_chords(mesh, POLY_BEER, options, result, error);
    *result = (poly_result){1, 0, 1}; /* by definition, and so not 0.9999999999999999 */
    return POLY_OK;
}

poly_status poly_l1(const poly_shape *shape, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    return mean_distance(shape, NULL, POLY_L1, options, result, error);
}

poly_status poly_l2(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    return mean_distance(mesh->shape, mesh, POLY_L2, options, result, error);
}
