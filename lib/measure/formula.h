/* The Beer index or the L2 distance as a program for bc -l: a sum with one closed-form term for
 * each rotating trapezoid. A program is the functions, and then for each shape its corners, its
 * terms and the call that prints their sum. */
#ifndef POLY_MEASURE_FORMULA_H
#define POLY_MEASURE_FORMULA_H

#include "base/text.h"
#include "measure/measure.h"

void poly_formula_functions(poly_text *out, poly_measure measure);
void poly_formula_open(poly_text *out, poly_measure measure, const char *id,
                       const poly_shape *shape, int digits);
void poly_formula_terms(poly_text *out, poly_measure measure, const poly_rotating *batch,
                        size_t count);
void poly_formula_close(poly_text *out);

#endif
