/* Jobs take turns to write. One whose text grows large waits for its turn early, and so memory
 * stays bounded. They wait asleep, since the next command in the pipe needs the processor. */
#include "ordered.h"

#include "output.h"

#include "base/jobs.h"
#include "io/records.h"

#include <pthread.h>

enum { STRETCH = 64, HOLD_AT_MOST = 2 << 20 };

typedef struct line_up {
    print_job_fn *job;
    const void *context;
    int32_t corners;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t turn;
} line_up;

struct printer {
    line_up *line;
    size_t index;
    poly_text text;
};

static void write_in_turn(printer *p)
{
    pthread_mutex_lock(&p->line->lock);
    while (p->line->turn != p->index)
        pthread_cond_wait(&p->line->moved, &p->line->lock);
    pthread_mutex_unlock(&p->line->lock);
    if (!p->text.failed)
        output_text(&p->text);
}

static bool carry_on(printer *p)
{
    if (p->text.count > HOLD_AT_MOST)
        write_in_turn(p);
    return !p->text.failed;
}

bool print_rotating(void *context, const poly_rotating *batch, size_t count)
{
    poly_write_rotating(&((printer *)context)->text, batch, count);
    return carry_on(context);
}

bool print_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    poly_write_diagonals(&((printer *)context)->text, batch, count);
    return carry_on(context);
}

static poly_status run_job(void *context, size_t index)
{
    line_up *line = context;
    printer p = {line, index, {0}};
    int32_t first = (int32_t)index * STRETCH;
    poly_status status = line->job(
        line->context,
        (poly_span){first, line->corners - first < STRETCH ? line->corners : first + STRETCH}, &p);
    write_in_turn(&p);
    pthread_mutex_lock(&line->lock);
    line->turn++;
    pthread_cond_broadcast(&line->moved);
    pthread_mutex_unlock(&line->lock);
    if (p.text.failed)
        status = POLY_NO_MEMORY;
    poly_text_free(&p.text);
    return status;
}

poly_status print_in_order(task *t, print_job_fn *job, const void *context)
{
    task_flush(t);
    line_up line = {
        job, context, t->shape->count, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    return poly_explain(
        poly_run_jobs(&t->options, ((size_t)line.corners + STRETCH - 1) / STRETCH, run_job, &line),
        &t->error);
}
