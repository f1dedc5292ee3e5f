/* Plans in JSON, as GerryChain's tools write them. */
#ifndef POLY_READ_PLAN_LINES_H
#define POLY_READ_PLAN_LINES_H

#include "read/reader.h"

/* Passes each to the reader's `take_plan`. */
void poly_read_plan_lines(poly_reader *reader);

#endif
