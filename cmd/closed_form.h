/* --formula, for poly-beer and poly-l2. The program is written as it is made. */
#ifndef CMD_CLOSED_FORM_H
#define CMD_CLOSED_FORM_H

#include "command.h"

#include "measure/measure.h"

extern const option option_formula, option_digits;

/* Checks the options. */
void formula_prepare(void);
/* Prints the terms of trapezoids that were given. */
poly_status formula_take(task *t, poly_measure measure, const poly_rotating *batch, size_t count);
/* Prints the terms if none were given, and then the call that shows their sum. */
poly_status formula_run(task *t, poly_measure measure);

#endif
