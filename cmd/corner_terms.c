/* poly-l2 --corners. Diagonals and rotating trapezoids are used where they were given. */
#include "corner_terms.h"

#include "base/jobs.h"
#include "format/geometry.h"
#include "integral/corner_terms.h"

#include <math.h>

/* Ends a record with an integral, and then its share of the mean. A fifth power of a length can be
 * past the range of a double, and is then written from a long double. */
static poly_status add_term(task *t, double integral)
{
    poly_result share;
    POLY_TRY(poly_normalise(t->shape, POLY_L2, (poly_estimate){integral, 0}, &share, &t->error));
    double given = ldexp(integral, -5 * t->shape->scale);
    if (isnormal(given) || integral == 0)
        poly_text_number(&t->results, " ", given);
    else
        poly_text_format(&t->results, " %.17Lg", ldexpl(integral, -5 * t->shape->scale));
    poly_text_number(&t->results, " ", share.value);
    poly_text_put(&t->results, "\n");
    return POLY_OK;
}

static bool ignore(void *context, const poly_rotating *batch, size_t count)
{
    (void)context;
    (void)batch;
    (void)count;
    return true;
}

static poly_status find_terms(task *t, double *terms)
{
    bool given = t->diagonals.count > 0;
    if (!given && poly_diagonals_of(t->mesh, (poly_span){0, t->shape->count},
                                    poly_collect_diagonals, &t->diagonals) != POLY_OK)
        return poly_no_memory(&t->error);
    poly_graph graph;
    poly_status status = poly_graph_init(&graph, t->shape, &t->diagonals, &t->error);
    if (status == POLY_OK && given) /* only the sweep shows that they are all there */
        status = poly_graph_rotating(&graph, ignore, NULL, &t->error);
    if (status == POLY_OK && !poly_corner_terms(&graph, &t->options, terms))
        status = poly_no_memory(&t->error);
    poly_graph_free(&graph);
    return status;
}

static poly_status print_terms(task *t, const double *terms)
{
    poly_text_format(&t->results, "l2visible %s", t->id);
    POLY_TRY(add_term(t, poly_sum_value(t->sum)));
    for (int32_t c = 0; c < t->shape->count; c++) {
        if (!poly_is_reflex(t->shape, c))
            continue;
        poly_text_format(&t->results, "l2corner %s %d", t->id, c);
        poly_text_number(&t->results, " ", t->shape->given[c].x);
        poly_text_number(&t->results, " ", t->shape->given[c].y);
        POLY_TRY(add_term(t, terms[c]));
        poly_sum_add(&t->sum, terms[c]);
    }
    poly_result result;
    POLY_TRY(poly_normalise(t->shape, POLY_L2, (poly_estimate){poly_sum_value(t->sum), 0}, &result,
                            &t->error));
    poly_write_result(&t->results, POLY_L2, t->id, &result);
    return POLY_OK;
}

poly_status print_corner_terms(task *t)
{
    POLY_TRY(task_mesh(t));
    if (!t->rotating_count) {
        poly_options quiet = poly_without_progress(&t->options);
        poly_chords_init(&t->chords, t->shape, POLY_INTEGRAL_VISIBLE);
        POLY_TRY(poly_explain(poly_chords_integrate(&t->chords, t->mesh, POLY_ALL, &quiet, &t->sum),
                              &t->error));
    }
    double *terms = POLY_NEW(double, t->shape->count);
    poly_status status = terms ? find_terms(t, terms) : poly_no_memory(&t->error);
    if (status == POLY_OK)
        status = print_terms(t, terms);
    free(terms);
    return status;
}
