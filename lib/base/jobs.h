/* Running numbered jobs on threads. The way that work is cut into jobs never depends on the
 * number of threads, and results are combined in job order: that keeps the output the same. */
#ifndef POLY_BASE_JOBS_H
#define POLY_BASE_JOBS_H

#include "poly.h"

typedef poly_status poly_job_fn(void *context, size_t index);

/* Runs jobs 0 to count - 1, starting them in that order, and reports progress. After a failure it
 * starts no more. Inside a parallel region it borrows that region's idle threads. */
poly_status poly_run_jobs(const poly_options *options, size_t count, poly_job_fn *job,
                          void *context);

/* Tells the caller what share of the work is done, if the options ask for that. They may be null.
 */
static inline void poly_report_progress(const poly_options *options, double share)
{
    if (options && options->progress)
        options->progress(options->progress_context, share);
}

/* One of several steps, with the span of the whole work's progress that it stands for. */
typedef struct poly_phase {
    const poly_options *options;
    double start, length;
} poly_phase;

/* The phase's options, with progress that is reported within its span. They point to the phase. */
poly_options poly_phase_options(poly_phase *phase);

/* As poly_run_jobs, with those options. */
poly_status poly_run_phase(poly_phase *phase, size_t count, poly_job_fn *job, void *context);

/* The same options without the progress callback: for a step whose share of the work is unknown. */
poly_options poly_without_progress(const poly_options *options);

#endif
