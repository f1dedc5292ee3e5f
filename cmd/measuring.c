/* What poly-beer, poly-l1 and poly-l2 have in common. */
#include "measuring.h"

#include "closed_form.h"
#include "corner_terms.h"
#include "shards.h"

#include "format/geometry.h"
#include "integral/slices.h"

#include <string.h>

measuring_settings measuring;

static void parse_holes(const char *value)
{
    static const char *const names[] = {"estimate", "fill", "reject"};
    poly_holes *holes = &settings.library.holes;
    for (*holes = POLY_HOLES_ESTIMATE; strcmp(value, names[*holes]) != 0; ++*holes)
        if (*holes == POLY_HOLES_REJECT)
            usage_error("--holes takes estimate, fill or reject, not \"%s\"", value);
}

static void parse_tolerance(const char *value)
{
    double tolerance = settings.library.tolerance = parse_number("--tolerance", value);
    if (tolerance <= 0 || tolerance >= 1)
        usage_error("--tolerance takes a number above 0 and below 1, not \"%s\"", value);
}

const option option_holes = {"holes", "HOW", "estimate (the default), fill or reject", NULL,
                             parse_holes};
const option option_tolerance = {
    "tolerance", "T", "settle for an estimate with this relative error", NULL, parse_tolerance};

void measuring_prepare(void)
{
    formula_prepare();
    forbid_together(measuring.corners, "corners", settings.formula, "formula");
    forbid_together(measuring.corners, "corners", settings.partial, "partial");
    forbid_together(is_shard(), "shard", settings.formula, "formula");
    forbid_together(is_shard(), "shard", settings.partial, "partial");
    forbid_together(is_shard(), "shard", settings.keep, "keep");
    forbid_together(is_shard(), "shard", settings.csv, "csv");
    forbid_together(is_shard(), "shard", measuring.corners, "corners");
}

static bool is_to_be_filled(const task *t)
{
    return measuring.measure != POLY_BEER && t->options.holes == POLY_HOLES_FILL &&
           poly_has_holes(t->shape) && !settings.partial;
}

poly_status measuring_take_rotating(task *t, const poly_rotating *batch, size_t count)
{
    if (is_to_be_filled(t) || is_shard())
        return POLY_OK;
    if (settings.formula)
        return formula_take(t, measuring.measure, batch, count);
    poly_integral integral =
        measuring.corners ? POLY_INTEGRAL_VISIBLE : poly_integral_of(measuring.measure);
    if (!t->chords.integrand.shape && !poly_chords_init(&t->chords, t->shape, integral))
        return poly_no_memory(&t->error);
    poly_chords_add(&t->chords, batch, count, &t->sum);
    return POLY_OK;
}

/* Puts the filled shape in the task's own's place. What was supplied is for the other. */
static poly_status fill(task *t)
{
    poly_shape *filled;
    POLY_TRY(poly_shape_filled(t->shape, &filled, &t->error));
    poly_mesh_free(t->mesh);
    poly_shape_free(t->shape);
    t->mesh = NULL;
    t->shape = filled;
    t->rotating_count = t->diagonals.count = t->draft->trapezoids.count = 0;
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
        if (!poly_slices_crossing_paths(t->shape, poly_axis(axis), trapezoids, t->chosen[axis],
                                        &half))
            return poly_no_memory(&t->error);
        poly_sum_merge(&t->sum, (poly_sum){2 * half.high, 2 * half.low});
    }
    return POLY_OK;
}

static poly_status compute(task *t, poly_measure measure, poly_result *result)
{
    if (settings.partial || (measure == POLY_L1 ? t->draft->trapezoids.count : t->rotating_count)) {
        if (measure == POLY_L1)
            POLY_TRY(sum_trapezoids(t));
        return poly_complete(t->shape, t->mesh, measure, poly_sum_value(t->sum), &t->options,
                             result, &t->error);
    }
    if (measure == POLY_L1)
        return poly_l1(t->shape, &t->options, result, &t->error);
    POLY_TRY(task_mesh(t));
    return (measure == POLY_BEER ? poly_beer : poly_l2)(t->mesh, &t->options, result, &t->error);
}

/* Fills the holes, or refuses them, or leaves them to be estimated around. */
static poly_status see_to_holes(task *t)
{
    if (is_to_be_filled(t))
        return fill(t);
    bool exact_only = settings.partial || settings.formula || measuring.corners;
    if (measuring.measure == POLY_BEER || !(exact_only || t->options.holes == POLY_HOLES_REJECT) ||
        !poly_has_holes(t->shape))
        return POLY_OK;
    t->hint = settings.partial ? "--partial cannot go around them"
              : exact_only
                  ? "the paper's method cannot go around them, but --holes=fill takes them away"
                  : "--holes=estimate goes around them, and --holes=fill takes them away";
    return poly_refuse_holes(t->shape, &t->error);
}

static bool looks_like_degrees(const task *t)
{
    const poly_shape *s = t->shape;
    return t->draft->from_geojson && s->scale == 0 && s->low.x >= -360.5 && s->high.x <= 360.5 &&
           s->low.y >= -90.5 && s->high.y <= 90.5;
}

poly_status measuring_run(task *t)
{
    poly_measure measure = measuring.measure;
    if (settings.partial && !t->draft->from_stream)
        return poly_fail(&t->error, POLY_BAD_INPUT,
                         "--partial sums trapezoid records, which only the poly format has");
    if (measure != POLY_BEER && looks_like_degrees(t))
        t->notes_once[0] = "warning: these coordinates look like degrees, which are no unit of "
                           "length; pipe the file through poly-project to get metres";
    POLY_TRY(see_to_holes(t));
    if (settings.formula)
        return formula_run(t, measure);
    if (is_shard())
        return shard_run(t);
    if (measuring.corners)
        return print_corner_terms(t);
    poly_result result;
    POLY_TRY(compute(t, measure, &result));
    poly_write_result(&t->results, measure, t->id, &result);
    if (result.error > 0)
        t->notes_once[1] = ESTIMATE_NOTE;
    return POLY_OK;
}
