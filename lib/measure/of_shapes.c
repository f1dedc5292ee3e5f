/* The functions of poly.h that measure a shape which is in no item. */
#include "measure/run.h"

/* Either of `result` and `longest` may be null. */
static poly_status measure_shape(poly_kind measure, const poly_shape *shape, const poly_mesh *mesh,
                                 const poly_options *options, poly_result *result,
                                 poly_longest *longest, poly_error *error)
{
    poly_measurement m = {.request.measure = measure,
                          .options = options ? *options : (poly_options){0},
                          .given = shape,
                          .mesh = mesh};
    poly_status status = poly_measurement_begin(&m, error);
    if (status == POLY_OK)
        status = poly_measurement_finish(&m, error);
    if (status == POLY_OK && result)
        *result = (poly_result){m.result.value, m.result.error, m.result.connected};
    if (longest) {
        *longest = m.longest;
        m.longest.corners = NULL;
    }
    poly_measurement_free(&m);
    return status;
}

poly_status poly_beer(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                      poly_error *error)
{
    return measure_shape(POLY_BEER, mesh->shape, mesh, options, result, NULL, error);
}

poly_status poly_l1(const poly_shape *shape, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    POLY_TRY(poly_need_area(shape, error));
    return measure_shape(POLY_L1, shape, NULL, options, result, NULL, error);
}

poly_status poly_l2(const poly_mesh *mesh, const poly_options *options, poly_result *result,
                    poly_error *error)
{
    return measure_shape(POLY_L2, mesh->shape, mesh, options, result, NULL, error);
}

poly_status poly_longest_path(const poly_mesh *mesh, const poly_options *options,
                              poly_longest *longest, poly_error *error)
{
    return measure_shape(POLY_LONGESTPATH, mesh->shape, mesh, options, NULL, longest, error);
}

poly_status poly_longest_chord(const poly_mesh *mesh, const poly_options *options,
                               poly_longest *longest, poly_error *error)
{
    return measure_shape(POLY_LONGESTCHORD, mesh->shape, mesh, options, NULL, longest, error);
}
