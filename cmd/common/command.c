/* Reads the inputs, and hands their items to the batches. A batch is also run when the input
 * pauses, so that a result never waits for the next shape. */
#include "command.h"

#include "batch.h"
#include "heap.h"
#include "progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PAUSE_MILLISECONDS = 20, LARGE_INPUT = 100000 };
/* Few shapes take all the points of a file, but each might hold them until it is written. */
enum { POINTS_PER_CORNER = 32 };

typedef struct run {
    const plan *plan;
    poly_input input;
    int descriptor;
    double total;          /* the size of all inputs; 0 if it is not known */
    double bytes, charged; /* of this input: read, and counted for the progress line */
    bool shows_progress;
    bool in_item; /* an item is reading its own records */
    poly_item *points;
} run;

/* The bytes up to `offset` that have not been counted yet. */
static double charge(run *r, double offset)
{
    double fresh = offset > r->charged ? offset - r->charged : 0;
    r->charged += fresh;
    return fresh;
}

static ptrdiff_t read_input(void *context, char *buffer, size_t size)
{
    run *r = context;
    if (r->bytes > LARGE_INPUT)
        heap_widen();
    if (r->in_item && r->total > 0) {
        double streamed = charge(r, r->bytes);
        progress_add(streamed, streamed);
    }
    struct pollfd wanted = {.fd = r->descriptor, .events = POLLIN};
    if (poll(&wanted, 1, PAUSE_MILLISECONDS) == 0) {
        batch_run();
        output_flush();
    }
    for (;;) {
        ssize_t got = read(r->descriptor, buffer, size);
        r->bytes += got > 0 ? (double)got : 0;
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got;
        poll(&wanted, 1, -1);
    }
}

static bool take_item(void *context, poly_item *item)
{
    run *r = context;
    r->in_item = true;
    batch_add(r->plan, item, r->shows_progress ? charge(r, (double)item->offset) + 1 : 0);
    r->in_item = false;
    return true;
}

static bool take_points(void *context, poly_item *item)
{
    ((run *)context)->points = item;
    return true;
}

static void note(void *context, long line, const char *id, const char *message)
{
    say(poly_input_name(((const run *)context)->input.path), line, id, "%s", message);
}

/* Reads one file, or standard input for "-". False if it failed as a whole. */
static bool read_file(run *r, const char *path)
{
    poly_input *input = &r->input;
    input->path = strcmp(path, "-") == 0 ? NULL : path;
    input->line = 0;
    r->descriptor = input->path ? open(path, O_RDONLY) : STDIN_FILENO;
    r->bytes = r->charged = 0;
    poly_error error = {POLY_BAD_INPUT, ""};
    if (r->descriptor < 0)
        snprintf(error.message, sizeof error.message, "cannot open: %s", strerror(errno));
    bool good = r->descriptor >= 0 && poly_read(input, &error) == POLY_OK;
    if (input->path && r->descriptor >= 0)
        close(r->descriptor);
    if (!good) {
        batch_run();
        task_fail_input(r->plan, input->writer, input->path, input->line, &error);
    }
    return good;
}

/* False, once that is published, if the points are not all good. */
static bool read_points(run *r, const char *path)
{
    poly_input shapes = r->input;
    r->input.contents = POLY_POINTS;
    r->input.id_field = r->input.layer = NULL;
    r->input.weight = command_line.weight;
    r->input.receive = take_points;
    bool good = read_file(r, path);
    if (good && r->points->failure)
        task_fail_input(r->plan, shapes.writer, r->points->path, r->points->failure_line,
                        r->points->failure);
    r->input = shapes;
    return good && !r->points->failure;
}

/* 0 if some input is not a plain file. */
static double total_size(char *const *paths, int count)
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

static void read_shapes(run *r, char *const *paths, int count)
{
    r->total = total_size(paths, count);
    r->shows_progress = progress_start(r->plan->name, r->total);
    for (int i = 0; i < count; i++)
        read_file(r, paths[i]);
    batch_run();
    if (r->plan->finish)
        r->plan->finish(r->input.writer, take_item, r);
    batch_run();
    notes_finish();
    task_report_shapeless(r->plan);
}

static void check_standard_input(char *const *paths, int count, const char *points_path)
{
    for (int i = 0; points_path && i < count; i++)
        if (strcmp(points_path, "-") == 0 && strcmp(paths[i], "-") == 0)
            usage_error("the points and the shapes cannot both come from standard input");
}

int run_command_with_points(const plan *p, const char *path, const poly_item **points)
{
    static char dash[] = "-", *const standard[] = {dash};
    const settings *s = &command_line;
    char *const *paths = s->operand_count ? s->operands : standard;
    int count = s->operand_count ? s->operand_count : 1;
    check_standard_input(paths, count, path);
    if (!s->operand_count && isatty(STDIN_FILENO))
        usage_error("no input: name a file, or pipe one in");
    heap_keep();

    run r = {.plan = p,
             .input = {.read = read_input,
                       .receive = take_item,
                       .note = note,
                       .context = &r,
                       .contents = p->contents,
                       .id_field = s->id_field,
                       .columns = s->columns,
                       .shares_columns = path != NULL,
                       .layer = s->layers ? s->layers[0] : NULL,
                       .more_layers = s->layers ? s->layers + 1 : NULL,
                       .room = s->has_room ? &s->room : NULL}};
    if (!p->own_output && (p->format == POLY_RESULTS || p->format == POLY_STREAM))
        output_carries_records();
    if (!p->own_output && poly_writer_new(p->format, p->measure, output_write, NULL,
                                          &r.input.writer, NULL) != POLY_OK)
        die_of_memory();
    if (!path || read_points(&r, path)) {
        if (path) {
            *points = r.points;
            batch_charge(r.points->point_count / POINTS_PER_CORNER);
        }
        read_shapes(&r, paths, count);
    }
    poly_item_free(r.points);
    if (poly_writer_close(r.input.writer, NULL) != POLY_OK)
        die_of_memory();
    return output_close();
}

int run_command(const plan *p)
{
    return run_command_with_points(p, NULL, NULL);
}
