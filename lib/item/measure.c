/* Measuring an item: its records go to the measurement as they are read. */
#include "item/check.h"
#include "measure/choice.h"

#include <math.h>
#include <string.h>

static poly_status take_diagonals(void *m, const poly_diagonal *batch, size_t count)
{
    return poly_measurement_take_diagonals(m, batch, count);
}

static poly_status take_rotating(void *m, const poly_rotating *batch, size_t count)
{
    return poly_measurement_take_rotating(m, batch, count);
}

static poly_consumer consumer_for(poly_measurement *m)
{
    if (!poly_measurement_sums_rotating(m))
        return (poly_consumer){.rule = POLY_TILING_ANY};
    return (poly_consumer){take_diagonals, take_rotating, m,
                           m->request.partial ? POLY_TILING_DISTINCT : POLY_TILING_WHOLE, false};
}

/* Unless both systems are known, the points are taken to be in the shape's. */
static poly_status check_units(const poly_item *shape, const poly_item *points, poly_error *error)
{
    const char *own = shape->crs.unit, *other = points ? points->crs.unit : NULL;
    if (own && other && strcmp(own, other) != 0)
        return poly_fail(
            error, POLY_BAD_INPUT, "the points are %s (%s), but the shape's unit is the %s (%s)",
            points->degrees ? "in degrees of longitude and latitude" : "in another unit",
            poly_excerpt(points->crs.name).text, poly_excerpt(own).text,
            poly_excerpt(shape->crs.name).text);
    return POLY_OK;
}

static poly_status begin(poly_entry *e, poly_measurement *m, poly_error *error)
{
    if (m->request.partial && !e->draft->from_stream)
        return poly_fail(error, POLY_BAD_INPUT,
                         "--partial sums trapezoid records, which only the poly format has");
    POLY_TRY(check_units(&e->item, m->request.points, error));
    POLY_TRY(poly_measurement_begin(m, error));
    if (m->request.partial && (e->has_rotating || e->records_skipped) &&
        poly_measurement_sums_rotating(m))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the rotating trapezoids have been read already, and were not kept");
    return POLY_OK;
}

static poly_status run(poly_entry *e, poly_measurement *m, poly_error *error)
{
    /* A shape that this measure refuses is still read to its end, so that it can be passed on. */
    poly_status begun = begin(e, m, error);
    poly_consumer consumer =
        begun == POLY_OK ? consumer_for(m) : (poly_consumer){.rule = POLY_TILING_ANY};
    POLY_TRY(poly_check_records(e, &consumer, error));
    POLY_TRY(begun);
    m->whole = consumer.whole;
    m->mesh = m->filled ? NULL : e->mesh;
    poly_results_drop(m->results, m->request.measure);
    poly_status status = poly_measurement_finish(m, error);
    if (status != POLY_OK)
        poly_results_drop(m->results, m->request.measure);
    if (m->own_mesh && m->shape == m->given) { /* kept for the next measure */
        e->item.mesh = e->mesh = m->own_mesh;
        m->own_mesh = NULL;
    }
    return status;
}

poly_status poly_measure(poly_item *item, const poly_request *request, const poly_options *options,
                         poly_result *result, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_item_check(item, false, error));
    poly_measurement m = {.request = *request,
                          .options = options ? *options : (poly_options){0},
                          .given = item->shape,
                          .item = item,
                          .axes = e->axes,
                          .program = e->writer && e->writer->format == POLY_BC ? &e->writer->program
                                                                               : NULL,
                          .results = &e->draft->results};
    poly_status status = run(e, &m, error);
    if (status == POLY_OK && result)
        *result =
            (poly_result){m.program ? NAN : m.result.value, m.result.error, m.result.connected};
    poly_measurement_free(&m);
    return status;
}
