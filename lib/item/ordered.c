/* Jobs take turns to write. One whose text grows large waits for its turn early, and so memory
 * stays bounded. They wait asleep, since the next command in the pipe needs the processor. */
#include "item/ordered.h"

#include "base/jobs.h"
#include "format/geometry.h"

#include <pthread.h>

enum { STRETCH = 64 };           /* the corners of one job */
enum { HOLD_AT_MOST = 2 << 20 }; /* bytes */

typedef struct turns {
    poly_entry *e;
    poly_writing_job *job;
    const void *context;
    int32_t count, length;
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

poly_text *poly_job_text(poly_job_output *out)
{
    return &out->text;
}

bool poly_job_wrote(poly_job_output *out)
{
    if (out->text.count > HOLD_AT_MOST || out->text.failed)
        write_in_turn(out);
    return out->status == POLY_OK;
}

bool poly_job_output_rotating(void *context, const poly_rotating *batch, size_t count)
{
    poly_job_output *out = context;
    poly_write_rotating(&out->text, out->turns->index_texts, batch, count);
    return poly_job_wrote(out);
}

bool poly_job_output_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    poly_job_output *out = context;
    poly_write_diagonals(&out->text, out->turns->index_texts, batch, count);
    return poly_job_wrote(out);
}

static poly_status run_job(void *context, size_t index)
{
    turns *t = context;
    poly_job_output out = {t, index, {0}, POLY_OK};
    poly_span own = poly_next_span((int32_t)index * t->length, t->length, t->count);
    poly_status status = t->job(t->context, own, &out);
    write_in_turn(&out);
    pthread_mutex_lock(&t->lock);
    t->turn++;
    pthread_cond_broadcast(&t->moved);
    pthread_mutex_unlock(&t->lock);
    poly_text_free(&out.text);
    return out.status != POLY_OK ? out.status : status;
}

static poly_status take_turns(turns t, const poly_options *options)
{
    POLY_TRY(poly_entry_flush(t.e, 0));
    t.lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    t.moved = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return poly_run_jobs(options, (size_t)((t.count + t.length - 1) / t.length), run_job, &t);
}

poly_status poly_write_in_order(poly_entry *e, const poly_options *options, poly_writing_job *job,
                                const void *context)
{
    turns t = {
        e, job, context, e->shape->count, STRETCH, .index_texts = poly_format_indices(e->shape)};
    poly_status status = t.index_texts ? take_turns(t, options) : POLY_NO_MEMORY;
    free(t.index_texts);
    return status;
}

poly_status poly_write_stretches(poly_entry *e, const poly_options *options, int32_t count,
                                 int32_t length, poly_writing_job *job, const void *context)
{
    return take_turns((turns){e, job, context, count, .length = length}, options);
}
