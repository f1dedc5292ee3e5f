/* Items are gathered into batches of bounded size, and a batch runs on all the threads. */
#ifndef CMD_BATCH_H
#define CMD_BATCH_H

#include "task.h"

/* Takes over an item. `weight` is its share of the input in bytes, if progress is shown, or 0. */
void batch_add(const plan *p, poly_item *item, double weight);
/* Makes each item count as so many corners more, for what its work holds in memory. */
void batch_charge(size_t corners);
/* Runs and publishes the items that are waiting. */
void batch_run(void);
/* The same, and ends the threads that waited for more. */
void batch_finish(void);

#endif
