/* A measure as a program for bc -l: a sum with one closed-form term for each rotating trapezoid. A
 * program has the functions, and then for each shape its corners, its terms, and a statement that
 * prints one line. */
#ifndef POLY_FORMAT_FORMULA_H
#define POLY_FORMAT_FORMULA_H

#include "result/kinds.h"
#include "shape/shape.h"

/* A program that is being written. */
typedef struct poly_program {
    poly_write_fn *write;
    void *context;
    uint64_t defined; /* a bit for each measure whose functions are out */
    bool has_sum;     /* all the terms of the current shape are out */
} poly_program;

/* These fail with POLY_NO_MEMORY or POLY_STOPPED. */

poly_status poly_formula_open(poly_program *program, const poly_kind_info *measure, const char *id,
                              const poly_shape *shape, int digits);
poly_status poly_formula_terms(poly_program *program, const poly_kind_info *measure,
                               const poly_rotating *batch, size_t count);
/* Prints the sum, or "nan" for a shape that has none, so that later shapes keep their lines. */
poly_status poly_formula_end_line(poly_program *program);

#endif
