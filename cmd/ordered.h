/* Output too large to hold: numbered jobs print on all threads, and their text goes out in order.
 */
#ifndef CMD_ORDERED_H
#define CMD_ORDERED_H

#include "task.h"

/* Where one job prints. */
typedef struct printer printer;

typedef poly_status print_job_fn(const void *context, poly_span corners, printer *out);

/* Flushes the task, which must run by itself, and runs a job for each stretch of its corners. */
poly_status print_in_order(task *t, print_job_fn *job, const void *context);

/* Callbacks for the library, whose context is a printer. */
bool print_rotating(void *context, const poly_rotating *batch, size_t count);
bool print_diagonals(void *context, const poly_diagonal *batch, size_t count);

#endif
