/* Jobs take turns to write. One whose text grows large waits for its turn early, and so memory
 * stays bounded. They wait asleep, since the next command in the pipe needs the processor. */
#include "ordered.h"

#include "output.h"

#include "base/jobs.h"
#include "format/geometry.h"

#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STRETCH = 64, HOLD_AT_MOST = 2 << 20 };

typedef struct line_up {
    print_job_fn *job;
    const void *context;
    int32_t corners;
    poly_index_text *index_texts;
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
    printer *p = context;
    poly_write_rotating(&p->text, p->line->index_texts, batch, count);
    return carry_on(p);
}

bool print_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    printer *p = context;
    poly_write_diagonals(&p->text, p->line->index_texts, batch, count);
    return carry_on(p);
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
    /* The reader of a pipe has more to do than its writer, so it is left a processor. */
    poly_options options = t->options;
    struct stat output;
    if (!options.jobs && fstat(STDOUT_FILENO, &output) == 0 && S_ISFIFO(output.st_mode))
        options.jobs = poly_threads(NULL) > 1 ? poly_threads(NULL) - 1 : 1;
    line_up line = {job,
                    context,
                    t->shape->count,
                    poly_format_indices(t->shape),
                    PTHREAD_MUTEX_INITIALIZER,
                    PTHREAD_COND_INITIALIZER,
                    0};
    poly_status status =
        line.index_texts ? poly_run_jobs(&options, ((size_t)line.corners + STRETCH - 1) / STRETCH,
                                         run_job, &line)
                         : POLY_NO_MEMORY;
    free(line.index_texts);
    return poly_explain(status, &t->error);
}
