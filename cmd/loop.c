/* The shape loop. Shapes are gathered into batches of bounded size, and a batch runs on all the
 * threads; threads with no shape left help with those that remain. A batch also ends when the
 * input pauses, so that a result never waits for the next shape. */
#include "command.h"
#include "heap.h"
#include "output.h"
#include "progress.h"
#include "table.h"

#include "base/jobs.h"
#include "format/fields.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BATCH_SHAPES = 1024,
    BATCH_CORNERS = 200000,
    PAUSE_MILLISECONDS = 20,
    FEW_CORNERS = 64,
    MANY_CORNERS = 5000
};

const command *self;

static struct {
    task *tasks[BATCH_SHAPES], *queue[BATCH_SHAPES]; /* in the order of input, and of work */
    size_t count, published, corners;
    pthread_mutex_t lock;
} batch = {.lock = PTHREAD_MUTEX_INITIALIZER};

static struct {
    const char *name;
    int descriptor;
    const poly_source *source;
    double bytes, charged; /* read, and given to tasks as their weight */
    bool shows_progress, sized;
    bool streaming;              /* a task is reading its own records */
    bool any_geometry, any_bare; /* bare: results with no shape, and not this command's */
} input;

static poly_status run_task(void *context, size_t index)
{
    (void)context;
    task *t = batch.queue[index];
    if (batch.corners > MANY_CORNERS)
        heap_widen();
    task_run(t);
    pthread_mutex_lock(&batch.lock);
    t->finished = true;
    while (batch.published < batch.count && batch.tasks[batch.published]->finished)
        task_publish(batch.tasks[batch.published++]);
    pthread_mutex_unlock(&batch.lock);
    return POLY_OK;
}

static void run_batch(void)
{
    poly_options options = settings.library;
    if (batch.corners < FEW_CORNERS)
        options.jobs = 1;
    /* The few largest go first, so that no thread is left alone with one at the end. */
    size_t queued = 0;
    for (int large = 1; large >= 0; large--)
        for (size_t i = 0; i < batch.count; i++)
            if ((batch.tasks[i]->draft->corners.count > batch.corners / 4) == large)
                batch.queue[queued++] = batch.tasks[i];
    poly_run_jobs(&options, batch.count, run_task, NULL);
    batch.count = batch.published = batch.corners = 0;
}

/* The input that has been consumed since this was last asked. */
static double fresh_bytes(void)
{
    double consumed = input.bytes - (double)poly_source_size(input.source),
           fresh = consumed - input.charged;
    input.charged = consumed;
    return fresh;
}

static ptrdiff_t read_input(void *context, char *buffer, size_t size)
{
    (void)context;
    if (input.bytes > 20 * MANY_CORNERS)
        heap_widen();
    if (input.streaming && input.sized) {
        double streamed = fresh_bytes();
        progress_add(streamed, streamed);
    }
    struct pollfd wanted = {.fd = input.descriptor, .events = POLLIN};
    if (poll(&wanted, 1, PAUSE_MILLISECONDS) == 0) {
        run_batch();
        output_flush();
    }
    for (;;) {
        ssize_t got = read(input.descriptor, buffer, size);
        input.bytes += got > 0 ? (double)got : 0;
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got;
        poll(&wanted, 1, -1);
    }
}

static void report_share(void *context, double share)
{
    task *t = context;
    progress_add(0, t->weight * (share - atomic_exchange(&t->share_done, share)));
}

static bool lacks_own_result(const poly_draft *draft)
{
    const char *lines = poly_text_string(&draft->results);
    return draft->results.count && !poly_has_record(lines, "error") &&
           !poly_has_record(lines, "partial") &&
           !(self->results && poly_has_record(lines, self->results));
}

static bool receive(void *context, poly_draft *draft)
{
    (void)context;
    input.any_geometry |= !draft->results_only;
    input.any_bare |= draft->results_only && lacks_own_result(draft);
    task *t = task_new(draft, input.name);
    t->weight = fresh_bytes() + 1;
    progress_add(t->weight, 0);
    if (input.shows_progress) {
        t->options.progress = report_share;
        t->options.progress_context = t;
    }
    if (draft->stream || settings.streams) {
        run_batch();
        input.streaming = true;
        task_run(t);
        input.streaming = false;
        task_publish(t);
        return true;
    }
    batch.tasks[batch.count++] = t;
    batch.corners += draft->corners.count + draft->coordinates.count;
    if (batch.count == BATCH_SHAPES || batch.corners >= BATCH_CORNERS)
        run_batch();
    return true;
}

static void note(void *context, long line, const char *id, const char *message)
{
    (void)context;
    say(input.name, line, id, message);
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

/* Later stages learn of the failure from a record. */
static void report_failure(long line, const poly_error *error)
{
    say(input.name, line, NULL, error->message);
    output_rejection();
    poly_text record = {0};
    if (settings.keep)
        poly_text_format(&record, "error - %s %s\n", self->name, error->message);
    output_text(&record);
    poly_text_free(&record);
}

bool read_file(poly_reader *reader, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    poly_source source = {.read = read_input, .name = standard ? NULL : path};
    input.name = input_name(path);
    input.descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY);
    input.source = &source;
    input.bytes = input.charged = 0;
    reader->note = note;
    long line = 0;
    poly_error error;
    poly_status status = input.descriptor < 0
                             ? poly_fail(&error, POLY_BAD_INPUT, "cannot open: %s", strerror(errno))
                             : poly_read(reader, &source, &line, &error);
    input.source = NULL;
    poly_source_free(&source);
    if (!standard && input.descriptor >= 0)
        close(input.descriptor);
    if (status != POLY_OK) {
        run_batch();
        report_failure(line, &error);
    }
    return status == POLY_OK;
}

/* 0 if some input is not a plain file. */
static double total_size(char **paths, int count)
{
    double total = 0;
    for (int i = 0; i < count; i++) {
        struct stat about;
        if ((strcmp(paths[i], "-") == 0 ? fstat(STDIN_FILENO, &about) : stat(paths[i], &about)) !=
                0 ||
            !S_ISREG(about.st_mode))
            return 0;
        total += (double)about.st_size;
    }
    return total;
}

int run_command(const command *c, int argc, char **argv)
{
    static char dash[] = "-", *standard[] = {dash};
    self = c;
    heap_keep();
    int first = parse_options(argc, argv), count = argc - first;
    char **paths = argv + first;
    settings.keep |= !c->results && !c->silent;
    if (c->take_operands && !c->take_operands(&paths, &count))
        return output_close();
    if (c->prepare)
        c->prepare();
    if (count == 0 && isatty(STDIN_FILENO))
        usage_error("no input: name a file, or pipe one in");
    if (count == 0) {
        paths = standard;
        count = 1;
    }

    double total = total_size(paths, count);
    input.sized = total > 0;
    input.shows_progress = progress_start(total);
    poly_reader reader = {.want = settings.want,
                          .id_field = settings.id_field,
                          .keep = settings.keep,
                          .receive = receive};
    for (int i = 0; i < count; i++)
        read_file(&reader, paths[i]);
    run_batch();
    if (input.any_bare && !input.any_geometry) {
        say(NULL, 0, NULL,
            "the input has results but no shapes; the command before this one needs --keep to pass "
            "them on");
        if (!settings.csv)
            output_rejection();
    }
    if (c->finish)
        c->finish();
    if (settings.csv)
        table_print();
    return output_close();
}
