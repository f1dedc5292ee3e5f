/* The steps that all methods share. */
#include "measure/measurement.h"

#include <math.h>
#include <string.h>

poly_status poly_need_mesh(poly_measurement *m, poly_error *error)
{
    if (m->mesh)
        return POLY_OK;
    POLY_TRY(poly_triangulate_with(m->shape, &m->options, &m->own_mesh, error));
    m->mesh = m->own_mesh;
    return POLY_OK;
}

poly_status poly_limit_probability(poly_record *record, poly_error *error)
{
    if (record->error == 0 && record->value > record->connected * (1 + POLY_ACCURACY))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the sum is %s, and no index of this shape can be over %s: some of the "
                         "records overlap or were changed",
                         poly_number(record->value).text, poly_number(record->connected).text);
    record->value = fmin(record->value, record->connected);
    return POLY_OK;
}

poly_status poly_normalise(const poly_measurement *m, poly_estimate integral, poly_record *record,
                           poly_error *error)
{
    bool length = poly_is_length(m->request.measure);
    double pairs = poly_is_distance(m->measure) ? m->connected_pairs : m->all_pairs;
    int scale = length ? -m->shape->scale : 0;
    record->value = ldexp(integral.value / pairs, scale);
    record->error = ldexp(integral.error / pairs, scale);
    record->connected = fmin(m->connected_pairs / m->all_pairs, 1);
    if (!isfinite(record->value))
        return poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double");
    return length || m->share.count > 1 ? POLY_OK : poly_limit_probability(record, error);
}

poly_status poly_settle_part(poly_measurement *m, int32_t part, double integral)
{
    if (!m->settled)
        m->settled = POLY_ZEROED(bool, m->shape->part_count);
    if (!m->settled)
        return POLY_NO_MEMORY;
    POLY_ASSERT(!m->settled[part]);
    m->settled[part] = true;
    m->settled_count++;
    poly_sum_add(&m->settled_sum, integral);
    return POLY_OK;
}

void poly_name_method(poly_measurement *m, const char *name)
{
    for (int i = 0; i < m->method_count; i++)
        if (strcmp(m->methods[i], name) == 0)
            return;
    POLY_ASSERT(m->method_count < POLY_MOST_METHODS);
    m->methods[m->method_count++] = name;
}
