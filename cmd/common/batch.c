/* Each thread takes the next item. One that finds none left helps with those that remain, since the
 * library borrows the idle threads of the OpenMP team that it is called from. */
#include "batch.h"

#include "heap.h"
#include "progress.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MOST_ITEMS = 1024, MOST_CORNERS = 200000, FEW_CORNERS = 64, MANY_CORNERS = 5000 };

typedef struct slot {
    task task;
    size_t corners;
    double weight;
    _Atomic double share_done;
    bool finished;
} slot;

static slot slots[MOST_ITEMS]; /* in the order of the input */
static struct {
    size_t count, published, corners;
} batch;
static size_t extra_corners;
static pthread_mutex_t publishing = PTHREAD_MUTEX_INITIALIZER;

static void report_share(void *context, double share)
{
    slot *s = context;
    progress_add(0, s->weight * (share - atomic_exchange(&s->share_done, share)));
}

static void run_slot(slot *s)
{
    if (batch.corners > MANY_CORNERS)
        heap_widen();
    task_run(&s->task);
    report_share(s, 1);
    pthread_mutex_lock(&publishing);
    s->finished = true;
    while (batch.published < batch.count && slots[batch.published].finished)
        task_publish(&slots[batch.published++].task);
    pthread_mutex_unlock(&publishing);
}

static void run_together(slot *const *queue, size_t count, int threads)
{
    atomic_size_t next = 0;
    (void)threads;
#ifdef _OPENMP
#pragma omp parallel num_threads(threads)
#endif
    for (size_t i; (i = next++) < count;)
        run_slot(queue[i]);
}

void batch_run(void)
{
    /* The few largest go first, so that no thread is left alone with one at the end. */
    slot *queue[MOST_ITEMS];
    size_t count = 0;
    for (int large = 1; large >= 0; large--)
        for (size_t i = 0; i < batch.count; i++)
            if ((slots[i].corners > batch.corners / 4) == large)
                queue[count++] = &slots[i];
    int threads =
        count > 1 && batch.corners >= FEW_CORNERS ? poly_threads(&slots->task.options) : 1;
    if (threads > 1)
        run_together(queue, count, threads);
    for (size_t i = 0; threads == 1 && i < count; i++)
        run_slot(&slots[i]);
    batch.count = batch.published = batch.corners = 0;
}

void batch_charge(size_t corners)
{
    extra_corners = corners;
}

static void fill_slot(slot *s, const plan *p, poly_item *item, double weight)
{
    *s = (slot){.task = {.plan = p, .item = item, .options = command_line.library},
                .corners = extra_corners + item->point_count * item->dimension,
                .weight = weight};
    for (size_t r = 0; r < item->ring_count; r++)
        s->corners += item->rings[r].count;
    if (weight > 0) {
        s->task.options.progress = report_share;
        s->task.options.progress_context = s;
    }
    progress_add(weight, 0);
}

/* An item that writes as it goes runs outside any batch, since reading its records may run one. */
void batch_add(const plan *p, poly_item *item, double weight)
{
    if (p->serial || item->streaming) {
        slot alone;
        batch_run();
        fill_slot(&alone, p, item, weight);
        task_run(&alone.task);
        report_share(&alone, 1);
        task_publish(&alone.task);
        return;
    }
    fill_slot(&slots[batch.count], p, item, weight);
    batch.corners += slots[batch.count++].corners;
    if (batch.count == MOST_ITEMS || batch.corners >= MOST_CORNERS)
        batch_run();
}
