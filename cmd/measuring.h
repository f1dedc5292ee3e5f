/* What poly-beer, poly-l1 and poly-l2 have in common. */
#ifndef CMD_MEASURING_H
#define CMD_MEASURING_H

#include "command.h"

#include "measure/measure.h"

/* For a command's take_rotating. */
poly_status sum_rotating(task *t, poly_measure measure, const poly_rotating *batch, size_t count);

/* Prints a measure, from the trapezoids that were given or else by the fastest route. */
poly_status measure_shape(task *t, poly_measure measure);

#endif
