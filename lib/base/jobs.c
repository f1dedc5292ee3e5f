/* Running numbered jobs on threads: each thread takes the next job from one counter. */
#include "base/jobs.h"

#include "base/quota.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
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

#ifdef _OPENMP
static int cpu_quota;

/* Only the forking thread lives on in a child, and GNU OpenMP would wait there for the rest of its
 * team. So the team is ended first, and each process starts another when it next needs one. */
static void end_team(void)
{
    if (!omp_in_parallel())
        omp_pause_resource_all(omp_pause_soft);
}

static void prepare_threads(void)
{
    cpu_quota = poly_cpu_quota("");
    pthread_atfork(end_team, NULL, NULL);
}

int poly_threads(const poly_options *options)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    int threads = options ? options->jobs : 0;
    if (threads == 1)
        return 1;
    pthread_once(&once, prepare_threads);
    if (threads <= 0) {
        /* A list in OMP_NUM_THREADS is for nested teams. Ours borrow the outermost one. */
        threads = omp_in_parallel() ? omp_get_num_threads() : omp_get_max_threads();
        if (cpu_quota && cpu_quota < threads && !getenv("OMP_NUM_THREADS"))
            threads = cpu_quota;
    }
    /* More threads than this gain nothing, and OpenMP ends a program that cannot start one. */
    int most = 4 * omp_get_num_procs();
    return threads < most ? threads : most;
}
#else
int poly_threads(const poly_options *options)
{
    (void)options;
    return 1;
}
#endif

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
        else
            poly_report_progress(q->options, (double)++q->finished / (double)q->count);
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

static void report_phase(void *context, double share)
{
    const poly_phase *phase = context;
    poly_report_progress(phase->options, phase->start + share * phase->length);
}

poly_options poly_phase_options(poly_phase *phase)
{
    poly_options options = poly_without_progress(phase->options);
    if (phase->options && phase->options->progress) {
        options.progress = report_phase;
        options.progress_context = phase;
    }
    return options;
}

poly_status poly_run_phase(poly_phase *phase, size_t count, poly_job_fn *job, void *context)
{
    poly_options options = poly_phase_options(phase);
    return poly_run_jobs(&options, count, job, context);
}
