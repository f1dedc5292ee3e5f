/* Each thread takes the next item. One that finds none left helps with those that remain, since the
 * library borrows the idle threads of the OpenMP team that it is called from.
 *
 * Work on a large batch may start while it is still being read. The team then has a leader of its
 * own, which takes no item until the reading pauses. Nothing is published before that, so the
 * reader's messages come in the same place either way. */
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

static slot slots[MOST_ITEMS];  /* in the order of the input */
static slot *queue[MOST_ITEMS]; /* in the order in which they are taken */
static struct {
    size_t count, taken, published, corners;
    int threads;
    bool led;     /* the leader's team is at work on it */
    bool reading; /* and more items may come */
} batch;
static struct {
    pthread_t thread;
    bool started, dismissed;
} leader;
static size_t extra_corners;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* on `batch` and `queue` */
static pthread_mutex_t publishing = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER, added = PTHREAD_COND_INITIALIZER;
static size_t publishable; /* how many slots; under `publishing` */

static void report_share(void *context, double share)
{
    slot *s = context;
    progress_add(0, s->weight * (share - atomic_exchange(&s->share_done, share)));
}

static void publish_finished(void)
{
    while (batch.published < publishable && slots[batch.published].finished)
        task_publish(&slots[batch.published++].task);
}

/* The next item, or null at the end of the batch. */
static slot *take(void)
{
    pthread_mutex_lock(&lock);
    while (batch.reading && batch.taken == batch.count)
        pthread_cond_wait(&added, &lock);
    slot *s = batch.taken < batch.count ? queue[batch.taken++] : NULL;
    bool large = batch.corners > MANY_CORNERS;
    pthread_mutex_unlock(&lock);
    if (s && large)
        heap_widen();
    return s;
}

static void run_slots(void)
{
    for (slot *s; (s = take());) {
        task_run(&s->task);
        report_share(s, 1);
        pthread_mutex_lock(&publishing);
        s->finished = true;
        publish_finished();
        pthread_mutex_unlock(&publishing);
    }
}

static void wait_until(const bool *flag, bool value)
{
    pthread_mutex_lock(&lock);
    while (*flag != value)
        pthread_cond_wait(&changed, &lock);
    pthread_mutex_unlock(&lock);
}

static void announce(bool *flag, bool value)
{
    pthread_mutex_lock(&lock);
    *flag = value;
    pthread_cond_broadcast(&changed);
    pthread_cond_broadcast(&added);
    pthread_mutex_unlock(&lock);
}

static void run_together(void)
{
#ifdef _OPENMP
#pragma omp parallel num_threads(batch.threads)
    {
#pragma omp master
        wait_until(&batch.reading, false);
        run_slots();
    }
#endif
}

static void *lead(void *unused)
{
    for (wait_until(&batch.led, true); !leader.dismissed; wait_until(&batch.led, true)) {
        run_together();
        announce(&batch.led, false);
    }
    return unused;
}

/* If no thread can be had, the batch waits for the reader. */
static void start_early(void)
{
    if ((batch.threads = poly_threads(&slots->task.options)) == 1)
        return;
    leader.started = leader.started || pthread_create(&leader.thread, NULL, lead, NULL) == 0;
    if (leader.started) {
        announce(&batch.reading, true);
        announce(&batch.led, true);
    }
}

void batch_run(void)
{
    /* The few largest go first, so that no thread is left alone with one at the end. */
    pthread_mutex_lock(&lock);
    size_t place = batch.taken;
    for (int large = 1; large >= 0; large--)
        for (size_t i = batch.taken; i < batch.count; i++)
            if ((slots[i].corners > batch.corners / 4) == large)
                queue[place++] = &slots[i];
    pthread_mutex_unlock(&lock);
    pthread_mutex_lock(&publishing);
    publishable = batch.count;
    publish_finished();
    pthread_mutex_unlock(&publishing);
    if (batch.reading) {
        announce(&batch.reading, false);
        wait_until(&batch.led, false);
    } else if (batch.count > 1 && batch.corners >= FEW_CORNERS &&
               (batch.threads = poly_threads(&slots->task.options)) > 1) {
        run_together();
    } else {
        run_slots();
    }
    batch.count = batch.taken = batch.published = batch.corners = publishable = 0;
}

void batch_finish(void)
{
    batch_run();
    if (!leader.started)
        return;
    leader.dismissed = true;
    announce(&batch.led, true);
    pthread_join(leader.thread, NULL);
    batch.led = leader.started = leader.dismissed = false;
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
    slot *s = queue[batch.count] = &slots[batch.count];
    fill_slot(s, p, item, weight);
    pthread_mutex_lock(&lock);
    batch.corners += s->corners;
    batch.count++;
    pthread_cond_signal(&added);
    pthread_mutex_unlock(&lock);
    if (batch.count == MOST_ITEMS || batch.corners >= MOST_CORNERS)
        batch_run();
    else if (p->eager && !batch.reading && batch.count > 1 && batch.corners > MANY_CORNERS)
        start_early();
}
