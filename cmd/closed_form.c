/* --formula, for poly-beer and poly-l2. */
#include "closed_form.h"

#include "output.h"

#include "measure/formula.h"

enum { DEFAULT_DIGITS = 30, FIT_ON_A_LINE = 58 };

static int digits;

static void parse_digits(const char *value)
{
    digits = (int)parse_count("--digits", value, 1, 10000);
}

const option option_formula = {"formula", NULL, "print a closed form, as a program for bc -l",
                               &settings.formula, NULL};
const option option_digits = {"digits", "N", "with --formula: the digits to print (default: 30)",
                              NULL, parse_digits};

void formula_prepare(void)
{
    if (digits && !settings.formula)
        usage_error("--digits is for --formula; other results have all the digits of a double");
    forbid_together(settings.formula, "formula", settings.keep, "keep");
    forbid_together(settings.formula, "formula", settings.csv, "csv");
    settings.streams |= settings.formula;
    if (digits > FIT_ON_A_LINE && !getenv("BC_LINE_LENGTH"))
        say(NULL, 0, NULL,
            "bc may fold a number of so many digits: run it as BC_LINE_LENGTH=0 bc -l");
}

static poly_status open_formula(task *t, poly_measure measure)
{
    static bool defined;
    if (measure == POLY_L2)
        POLY_TRY(poly_refuse_holes(t->shape, &t->error));
    if (!defined)
        poly_formula_functions(&t->out, measure);
    defined = true;
    if (!t->flushed)
        poly_formula_open(&t->out, measure, t->id, t->shape, digits ? digits : DEFAULT_DIGITS);
    task_flush(t);
    return POLY_OK;
}

poly_status formula_take(task *t, poly_measure measure, const poly_rotating *batch, size_t count)
{
    if (!t->flushed)
        POLY_TRY(open_formula(t, measure));
    poly_formula_terms(&t->out, measure, batch, count);
    task_flush(t);
    return POLY_OK;
}

typedef struct writer {
    task *t;
    poly_measure measure;
} writer;

static bool write_terms(void *context, const poly_rotating *batch, size_t count)
{
    const writer *w = context;
    return formula_take(w->t, w->measure, batch, count) == POLY_OK;
}

poly_status formula_run(task *t, poly_measure measure)
{
    bool given = t->flushed || settings.partial;
    POLY_TRY(open_formula(t, measure));
    if (!given) {
        POLY_TRY(task_mesh(t));
        POLY_TRY(poly_rotating_each(t->mesh, write_terms, &(writer){t, measure}, &t->error));
    }
    poly_formula_close(&t->out);
    task_flush(t);
    return POLY_OK;
}
