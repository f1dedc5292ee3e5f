/* Records that are too many to hold: numbered jobs make them on all threads, and their text goes to
 * the writer in order. */
#ifndef POLY_ITEM_ORDERED_H
#define POLY_ITEM_ORDERED_H

#include "item/item.h"

/* Where one job writes. */
typedef struct poly_job_output poly_job_output;

typedef poly_status poly_writing_job(const void *context, poly_span stretch, poly_job_output *out);

/* Writes what the item has so far, and runs a job for each stretch of its corners. It fails with
 * POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_write_in_order(poly_entry *e, const poly_options *options, poly_writing_job *job,
                                const void *context);
/* The same for stretches of this length among so many other things. */
poly_status poly_write_stretches(poly_entry *e, const poly_options *options, int32_t count,
                                 int32_t length, poly_writing_job *job, const void *context);

/* A job adds to this text, and then calls poly_job_wrote, which is false if it is to stop. */
poly_text *poly_job_text(poly_job_output *out);
bool poly_job_wrote(poly_job_output *out);

/* Callbacks whose context is a job's poly_job_output. */
bool poly_job_output_rotating(void *context, const poly_rotating *batch, size_t count);
bool poly_job_output_diagonals(void *context, const poly_diagonal *batch, size_t count);

#endif
