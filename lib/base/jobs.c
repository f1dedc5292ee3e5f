/* Running numbered jobs on threads: each thread takes the next job from one counter. */
#include "base/jobs.h"

#include <stdatomic.h>
#ifdef _OPENMP
#include <omp.h>
#endif

typedef struct queue {
    const poly_options *options;
    poly_job_fn *job;
    void *context;
    size_t count;
    atomic_size_t started, finished;
    atomic_int status;
} queue;

int poly_threads(const poly_options *options)
{
#ifdef _OPENMP
    if (options && options->jobs == 1)
        return 1;
    /* More threads than this gain nothing, and OpenMP ends a program that cannot start one. */
    int available = omp_get_num_procs(), most = 4 * available;
    if (!options || options->jobs <= 0)
        return available;
    return options->jobs < most ? options->jobs : most;
#else
    (void)options;
    return 1;
#endif
}

poly_options poly_without_progress(const poly_options *options)
{
    poly_options quiet = options ? *options : (poly_options){0};
    quiet.progress = NULL;
    return quiet;
}

static void drain(queue *q)
{
    while (q->status == POLY_OK) {
        size_t index = q->started++;
        if (index >= q->count)
            return;
        poly_status status = q->job(q->context, index);
        if (status != POLY_OK)
            q->status = (int)status;
        else if (q->options && q->options->progress)
            q->options->progress(q->options->progress_context,
                                 (double)++q->finished / (double)q->count);
    }
}

#ifdef _OPENMP
static void drain_together(queue *q, int threads)
{
    if (omp_in_parallel()) {
        for (int i = 1; i < threads; i++) {
#pragma omp task
            drain(q);
        }
        drain(q);
#pragma omp taskwait
    } else {
#pragma omp parallel num_threads(threads)
        drain(q);
    }
}
#endif

poly_status poly_run_jobs(const poly_options *options, size_t count, poly_job_fn *job,
                          void *context)
{
    queue q = {options, job, context, count, 0, 0, POLY_OK};
#ifdef _OPENMP
    int threads = count > 1 ? poly_threads(options) : 1;
    if (threads > 1)
        drain_together(&q, threads);
#endif
    drain(&q);
    return (poly_status)q.status;
}
