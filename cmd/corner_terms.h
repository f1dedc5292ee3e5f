/* poly-l2 --corners. */
#ifndef CMD_CORNER_TERMS_H
#define CMD_CORNER_TERMS_H

#include "task.h"

/* Prints the l2visible and l2corner records, and their sum as l2. The shape has no holes. */
poly_status print_corner_terms(task *t);

#endif
