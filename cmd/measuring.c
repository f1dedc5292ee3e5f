/* What poly-beer, poly-l1 and poly-l2 have in common. */
#include "measuring.h"

#include "io/records.h"
#include "measure/slices.h"

poly_status sum_rotating(task *t, poly_measure measure, const poly_rotating *batch, size_t count)
{
    if (!t->chords.integrand.shape &&
        !poly_chords_init(&t->chords, t->shape, poly_integral_of(measure)))
        return poly_no_memory(&t->error);
    poly_chords_add(&t->chords, batch, count, &t->sum);
    return POLY_OK;
}

/* An axis that has no records at all is worked out, unless the sum is to be partial. */
static poly_status sum_trapezoids(task *t)
{
    for (int axis = 0; axis < 2; axis++) {
        poly_trapezoids *trapezoids = &t->trapezoids[axis];
        if (!t->chosen[axis] && !settings.partial)
            POLY_TRY(poly_trapezoidate(t->shape, poly_axis(axis), trapezoids, &t->error));
        for (size_t i = 0; t->chosen[axis] && !settings.partial && i < trapezoids->count; i++) {
            if (!t->chosen[axis][i]) {
                t->hint = "--partial sums just those given";
                return poly_fail(&t->error, POLY_BAD_INPUT, "%s trapezoid %zu, at %s, is missing",
                                 axis ? "horizontal" : "vertical", i,
                                 poly_place(t->shape->given[trapezoids->items[i].left]).text);
            }
        }
        poly_sum half = {0, 0};
        if (!poly_slices_separation(t->shape, poly_axis(axis), trapezoids, t->chosen[axis], &half))
            return poly_no_memory(&t->error);
        poly_sum_merge(&t->sum, (poly_sum){2 * half.high, 2 * half.low});
    }
    return POLY_OK;
}

static poly_status from_records(task *t, poly_measure measure, poly_result *result)
{
    if (!t->draft->from_stream)
        return poly_fail(&t->error, POLY_BAD_INPUT,
                         "--partial sums trapezoid records, which only the poly format has");
    if (measure != POLY_BEER && (settings.partial || t->options.holes == POLY_HOLES_REJECT))
        POLY_TRY(poly_refuse_holes(t->shape, &t->error));
    if (measure == POLY_L1)
        POLY_TRY(sum_trapezoids(t));
    return poly_complete(t->shape, t->mesh, measure, poly_sum_value(t->sum), &t->options, result,
                         &t->error);
}

static poly_status compute(task *t, poly_measure measure, poly_result *result)
{
    bool given = measure == POLY_L1 ? t->draft->trapezoids.count : t->rotating_count;
    bool filled =
        measure != POLY_BEER && t->options.holes == POLY_HOLES_FILL && poly_has_holes(t->shape);
    if (settings.partial || (given && !filled))
        return from_records(t, measure, result);
    if (measure == POLY_L1)
        return poly_l1(t->shape, &t->options, result, &t->error);
    POLY_TRY(task_mesh(t));
    return (measure == POLY_BEER ? poly_beer : poly_l2)(t->mesh, &t->options, result, &t->error);
}

poly_status measure_shape(task *t, poly_measure measure)
{
    poly_result result;
    POLY_TRY(compute(t, measure, &result));
    poly_write_result(&t->results, measure, t->id, &result);
    return POLY_OK;
}
