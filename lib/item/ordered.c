/* Jobs take turns to write. One whose text grows large waits for its turn early, and so memory
 * stays bounded. They wait asleep, since the next command in the pipe needs the processor. */
#include "item/ordered.h"

#include "base/jobs.h"
#include "format/geometry.h"

#include <pthread.h>

enum { STRETCH = 64, HOLD_AT_MOST = 2 << 20 };

typedef struct turns {
    poly_entry *e;
    poly_writing_job *job;
    const void *context;
    poly_index_text *index_texts;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t turn;
} turns;

struct poly_job_output {
    turns *turns;
    size_t index;
    poly_text text;
    poly_status status;
};

static void write_in_turn(poly_job_output *out)
{
    turns *t = out->turns;
    pthread_mutex_lock(&t->lock);
    while (t->turn != out->index)
        pthread_cond_wait(&t->moved, &t->lock);
    pthread_mutex_unlock(&t->lock);
    if (out->status == POLY_OK)
        out->status = poly_writer_geometry(t->e->writer, &out->text);
}

static bool write_if_large(poly_job_output *out)
{
    if (out->text.count > HOLD_AT_MOST || out->text.failed)
        write_in_turn(out);
    return out->status == POLY_OK;
}

bool poly_job_output_rotating(void *context, const poly_rotating *batch, size_t count)
{
    poly_job_output *out = context;
    poly_write_rotating(&out->text, out->turns->index_texts, batch, count);
    return write_if_large(out);
}

bool poly_job_output_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    poly_job_output *out = context;
    poly_write_diagonals(&out->text, out->turns->index_texts, batch, count);
    return write_if_large(out);
}

static poly_status run_job(void *context, size_t index)
{
    turns *t = context;
    poly_job_output out = {t, index, {0}, POLY_OK};
    int32_t first = (int32_t)index * STRETCH, count = t->e->shape->count;
    poly_status status = t->job(
        t->context, (poly_span){first, count - first < STRETCH ? count : first + STRETCH}, &out);
    write_in_turn(&out);
    pthread_mutex_lock(&t->lock);
    t->turn++;
    pthread_cond_broadcast(&t->moved);
    pthread_mutex_unlock(&t->lock);
    poly_text_free(&out.text);
    return out.status != POLY_OK ? out.status : status;
}

poly_status poly_write_in_order(poly_entry *e, const poly_options *options, poly_writing_job *job,
                                const void *context)
{
    POLY_TRY(poly_entry_flush(e, 0));
    turns t = {e,
               job,
               context,
               poly_format_indices(e->shape),
               PTHREAD_MUTEX_INITIALIZER,
               PTHREAD_COND_INITIALIZER,
               0};
    size_t jobs = ((size_t)e->shape->count + STRETCH - 1) / STRETCH;
    poly_status status = t.index_texts ? poly_run_jobs(options, jobs, run_job, &t) : POLY_NO_MEMORY;
    free(t.index_texts);
    return status;
}
