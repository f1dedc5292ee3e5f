/* The paper's method for L2 (section 5): the pairs that see each other, plus the term M_u of each
 * reflex corner. Diagonals and rotating trapezoids are used where they were supplied. */
#include "base/jobs.h"
#include "integral/corner_terms.h"
#include "measure/methods.h"

#include <math.h>

static bool ignore(void *context, const poly_rotating *batch, size_t count)
{
    (void)context, (void)batch, (void)count;
    return true;
}

static poly_status find_terms(poly_measurement *m, double *terms, poly_error *error)
{
    bool supplied = m->diagonals.count > 0;
    if (!supplied &&
        poly_diagonals_each(m->mesh, poly_collect_diagonals, &m->diagonals, NULL) != POLY_OK)
        return poly_no_memory(error);
    poly_graph graph;
    poly_status status = poly_graph_init(&graph, m->shape, &m->diagonals, error);
    if (status == POLY_OK && supplied) /* only the sweep shows that none is missing */
        status = poly_graph_rotating(&graph, ignore, NULL, error);
    if (status == POLY_OK && !poly_corner_terms(&graph, &m->options, terms))
        status = poly_no_memory(error);
    poly_graph_free(&graph);
    return status;
}

static poly_status add_term(poly_measurement *m, poly_record record, double integral,
                            poly_error *error)
{
    POLY_TRY(poly_normalise(m, (poly_estimate){integral, 0}, &record, error));
    record.integral = ldexpl(integral, -5 * m->shape->scale);
    poly_results_add(m->results, &record);
    return POLY_OK;
}

static poly_status add_terms(poly_measurement *m, const double *terms, poly_error *error)
{
    POLY_TRY(add_term(m, (poly_record){.kind = POLY_L2VISIBLE}, poly_sum_value(m->sum), error));
    for (int32_t own = 0; own < m->shape->count; own++) {
        if (!poly_is_reflex(m->shape, own))
            continue;
        int32_t given = poly_given_corner(m, own);
        poly_record record = {.kind = POLY_L2CORNER, .index = given, .at = m->given->given[given]};
        POLY_TRY(add_term(m, record, terms[own], error));
        poly_sum_add(&m->sum, terms[own]);
    }
    return poly_normalise(m, (poly_estimate){poly_sum_value(m->sum), 0}, &m->result, error);
}

poly_status poly_by_corner_terms(poly_measurement *m, poly_error *error)
{
    poly_name_method(m, "corner terms");
    POLY_TRY(poly_need_mesh(m, error));
    if (!m->rotating_count) {
        poly_options options = poly_without_progress(&m->options);
        if (!poly_chords_init(&m->chords, m->shape, POLY_INTEGRAL_VISIBLE))
            return poly_no_memory(error);
        POLY_TRY(poly_explain(
            poly_chords_integrate(&m->chords, m->mesh, POLY_ALL, &options, &m->sum), error));
    }
    double *terms = POLY_NEW(double, m->shape->count);
    poly_status status = terms ? find_terms(m, terms, error) : poly_no_memory(error);
    if (status == POLY_OK)
        status = add_terms(m, terms, error);
    free(terms);
    return status;
}
