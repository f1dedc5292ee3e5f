/* The methods that integrate over chords, in all directions or along the axes. For a distance they
 * are exact on the parts without holes, and hand the other parts to the estimator. */
#include "measure/methods.h"

#include "base/jobs.h"
#include "integral/slices.h"

/* Sets the result from the exact integral, and samples whatever that leaves out. */
static poly_status complete(poly_measurement *m, double exact, poly_error *error)
{
    poly_estimate sampled = {0, 0};
    bool by_maps;
    if (poly_is_distance(m->measure) && poly_has_holes(m->shape)) {
        POLY_TRY(poly_need_mesh(m, error));
        POLY_TRY(poly_estimate_around_holes(m->mesh, m->measure->metric == POLY_TAXICAB, exact,
                                            &m->options, &sampled, &by_maps, error));
        poly_name_method(m, by_maps ? "sampled maps around the holes"
                                    : "sampled paths around the holes");
    }
    return poly_normalise(m, (poly_estimate){exact + sampled.value, sampled.error}, &m->result,
                          error);
}

/* All pairs see each other by definition, and an integral would give 0.9999999999999999. */
poly_status poly_by_convexity(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "convexity");
    return poly_normalise(m, (poly_estimate){m->all_pairs, 0}, &m->result, error);
}

/* For a distance, the parts with holes are left to the estimator. */
static bool has_part_to_walk(const poly_measurement *m)
{
    for (int32_t p = 0; p < m->shape->part_count; p++) {
        bool is_sampled = poly_is_distance(m->measure) && poly_part_has_holes(&m->shape->parts[p]);
        if (!is_sampled && !(m->settled && m->settled[p]))
            return true;
    }
    return false;
}

static poly_status walk_unsettled_parts(poly_measurement *m, const poly_options *options,
                                        poly_error *error)
{
    poly_name_method(m, "rotating trapezoids");
    POLY_TRY(poly_need_mesh(m, error));
    if (!poly_chords_init(&m->chords, m->shape, poly_integral_of(m)))
        return poly_no_memory(error);
    m->chords.left_out = m->settled;
    return poly_explain(poly_chords_integrate(&m->chords, m->mesh, m->share, options, &m->sum),
                        error);
}

poly_status poly_by_chords(poly_measurement *m, poly_error *error)
{
    /* Sampling takes longest, so it alone reports the progress. */
    bool sampled = poly_is_distance(m->measure) && poly_has_holes(m->shape);
    poly_options options = sampled ? poly_without_progress(&m->options) : m->options;
    if (poly_is_distance(m->measure) && !m->request.shards && has_part_to_walk(m)) {
        POLY_TRY(poly_need_mesh(m, error));
        POLY_TRY(poly_settle_by_patches(m, &options, error));
    }
    if (has_part_to_walk(m))
        POLY_TRY(walk_unsettled_parts(m, &options, error));
    double settled = m->share.index == 0 ? poly_sum_value(m->settled_sum) : 0;
    return complete(m, poly_sum_value(m->sum) + settled, error);
}

poly_status poly_by_supplied_rotating(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "the supplied rotating trapezoids");
    return complete(m, poly_sum_value(m->sum), error);
}

typedef struct axis_sums {
    const poly_measurement *m;
    poly_sum sum[2];
} axis_sums;

/* An axis that has no supplied trapezoids is worked out, unless the sum is to be partial. */
static poly_status sum_axis(void *context, size_t axis)
{
    axis_sums *sums = context;
    const poly_measurement *m = sums->m;
    const poly_axis_selection *given = m->axes && m->axes[axis].supplied ? &m->axes[axis] : NULL;
    poly_point direction = poly_axis((int)axis);
    poly_trapezoids own = {0};
    bool ok = given || m->request.partial ||
              poly_trapezoidate(m->shape, direction, &own, NULL) == POLY_OK;
    ok = ok && poly_slices_crossing_paths(m->shape, direction, given ? &given->all : &own,
                                          given ? given->supplied : NULL, &sums->sum[axis]);
    free(own.items);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static poly_status check_axes_whole(const poly_measurement *m, poly_error *error)
{
    for (int axis = 0; axis < 2; axis++) {
        const poly_axis_selection *given = &m->axes[axis];
        for (size_t i = 0; given->supplied && i < given->all.count; i++)
            if (!given->supplied[i])
                return poly_fail(error, POLY_INCOMPLETE, "%s trapezoid %zu, at %s, is missing",
                                 axis ? "horizontal" : "vertical", i,
                                 poly_place(m->shape->given[given->all.items[i].left]).text);
    }
    return POLY_OK;
}

poly_status poly_by_axes(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "trapezoids along the axes");
    if (m->axes && !m->request.partial)
        POLY_TRY(check_axes_whole(m, error));
    axis_sums sums = {m, {{0, 0}, {0, 0}}};
    poly_options options = poly_without_progress(&m->options);
    if (m->shape->count < 1000) /* not worth a second thread */
        options.jobs = 1;
    POLY_TRY(poly_explain(poly_run_jobs(&options, 2, sum_axis, &sums), error));
    poly_sum_merge(&sums.sum[0], sums.sum[1]);
    return complete(m, 2 * poly_sum_value(sums.sum[0]), error);
}

typedef struct term_writer {
    const poly_measurement *m;
    poly_status status;
} term_writer;

static bool write_terms(void *context, const poly_rotating *batch, size_t count)
{
    term_writer *w = context;
    return (w->status = poly_formula_terms(w->m->program, w->m->measure, batch, count)) == POLY_OK;
}

/* The terms of supplied trapezoids were written as those came. */
poly_status poly_by_formula(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "closed forms");
    if (!m->rotating_count && !m->request.partial) {
        term_writer writer = {m, POLY_OK};
        POLY_TRY(poly_need_mesh(m, error));
        poly_status status = poly_rotating_each(m->mesh, write_terms, &writer, NULL);
        POLY_TRY(poly_explain(writer.status != POLY_OK ? writer.status : status, error));
    }
    m->program->has_sum = true;
    return POLY_OK;
}
