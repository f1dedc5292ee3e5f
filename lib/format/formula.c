/* Programs for bc. The functions that they call are in closed_forms.c. */
#include "format/formula.h"

#include "base/decimal.h"
#include "base/text.h"
#include "format/closed_forms.h"

#include <math.h>

static poly_status send(const poly_program *program, poly_text *text)
{
    poly_status status = poly_text_send(text, program->write, program->context);
    poly_text_free(text);
    return status;
}

static void define_functions(poly_program *program, const poly_kind_info *measure, poly_text *out)
{
    uint64_t bit = UINT64_C(1) << measure->measure;
    if (!program->defined) {
        poly_text_put(out, "/* For bc -l. Set BC_LINE_LENGTH=0 to keep a number of over 68 "
                           "characters on one line. */\n\n");
        poly_text_put(out, poly_bc_common);
    }
    if (!(program->defined & bit))
        poly_text_put(out, poly_closed_form(measure->measure));
    program->defined |= bit;
}

/* value = *odd * 2^result */
static int factor(double value, long long *odd)
{
    int exponent;
    *odd = (long long)ldexp(frexp(value, &exponent), 53);
    int zeros = *odd ? __builtin_ctzll((unsigned long long)*odd) : 0;
    *odd /= 1LL << zeros;
    return exponent - 53 + zeros;
}

static void write_exactly(poly_text *out, char name, int32_t index, double value)
{
    long long odd;
    int exponent = factor(value, &odd);
    if (value == floor(value) && fabs(value) < POLY_WHOLE_LIMIT)
        poly_text_format(out, "%c[%d] = %lld; ", name, index, (long long)value);
    else
        poly_text_format(out, "%c[%d] = %lld %c 2^%d; ", name, index, odd, exponent < 0 ? '/' : '*',
                         abs(exponent));
}

/* The decimals to carry: the digits asked for, the zeros that can come before them, and room for
 * the rounding of n^2 terms and for logarithms of thousands. The index is at least 1 / (3n), and
 * the distance at least about that share of the root of the area. */
static int places_for(const poly_kind_info *measure, const poly_shape *shape, int digits)
{
    double size = poly_is_distance(measure) ? log10(shape->area) / 2 - shape->scale * log10(2) : 0;
    return digits + 12 + (int)(3 * log10(shape->count) - fmin(size, 0));
}

poly_status poly_formula_open(poly_program *program, const poly_kind_info *measure, const char *id,
                              const poly_shape *shape, int digits)
{
    poly_text text = {0}, *out = &text;
    define_functions(program, measure, out);
    int unit = 1024;
    for (int32_t i = 0; i < 2 * shape->count; i++) {
        long long odd;
        int exponent = factor(i % 2 ? shape->given[i / 2].y : shape->given[i / 2].x, &odd);
        unit = odd && exponent < unit ? exponent : unit;
    }
    poly_text_format(out, "\n# %s %s\ndigits = %d; places = %d; scale = %d\n",
                     poly_kind_name(measure->measure), id, digits,
                     places_for(measure, shape, digits), unit < 0 ? -unit : 0);
    for (int32_t c = 0; c < shape->count; c++) {
        write_exactly(out, 'x', c, shape->given[c].x);
        write_exactly(out, 'y', c, shape->given[c].y);
        poly_text_format(out, "n[%d] = %d; p[%d] = %d\n", c, shape->next[c], c,
                         shape->rings[shape->ring[c]].part);
    }
    poly_text_format(out, "sum = start(%d, %d, %d, %d)\n", shape->count, shape->part_count, unit,
                     poly_is_distance(measure));
    return send(program, out);
}

poly_status poly_formula_terms(poly_program *program, const poly_kind_info *measure,
                               const poly_rotating *batch, size_t count)
{
    poly_text text = {0};
    for (const poly_rotating *t = batch; t < batch + count; t++)
        poly_text_format(&text, "sum += %s(%d, %d, %d, %d, %d, %d, %d, %d)\n",
                         poly_kind_name(measure->measure), t->bottom, t->top, t->left, t->right,
                         t->first[0], t->first[1], t->last[0], t->last[1]);
    return send(program, &text);
}

poly_status poly_formula_end_line(poly_program *program)
{
    poly_text text = {0};
    poly_text_put(&text, program->has_sum ? "sum = show(sum)\n" : "print \"nan\\n\"\n");
    program->has_sum = false;
    return send(program, &text);
}
