/* Reads the inputs, and hands their items to the batches. A batch is also run when the input
 * pauses, so that a result never waits for the next shape. */
#include "command.h"

#include "batch.h"
#include "heap.h"
#include "layers.h"
#include "progress.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A running chain of plans waits this long at each command of its pipeline. */
enum { PAUSE_MILLISECONDS = 1 };
enum { LARGE_INPUT = 100000, POINT_ITEMS = 3 };
/* Few shapes take all the points of a file, but each might hold them until it is written. */
enum { POINTS_PER_CORNER = 32 };

typedef struct run {
    const plan *plan;
    poly_writer *writer;
    poly_input input;
    int descriptor;
    double total;          /* the size of all inputs; 0 if it is not known */
    double bytes, charged; /* of this input: read, and counted for the progress line */
    bool shows_progress;
    bool in_item; /* an item is reading its own records */
    bool reads_standard_input, broken;
    poly_item *points[POINT_ITEMS]; /* of --points, --sources and --source */
    const poly_item *sources[POINT_ITEMS];

    /* While a file of an option is read. */
    poly_item_fn *receive;
    poly_row_fn *take_trip;
    poly_plan_row_fn *take_plan;
    void (*on_pause)(void);
    void *context;
    poly_error fault;
    long fault_line;
} run;

static run current;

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
        if (r->on_pause)
            r->on_pause();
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

static void note(void *context, long line, const char *id, const char *message)
{
    say(poly_input_name(((const run *)context)->input.path), line, id, "%s", message);
}

bool fail_file(const char *path, long line, const char *format, ...)
{
    poly_error error = {POLY_BAD_INPUT, ""};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    task_fail_input(current.plan, current.writer, path && strcmp(path, "-") != 0 ? path : NULL,
                    line, &error);
    return false;
}

bool fail_row(long line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current.fault.message, sizeof current.fault.message, format, arguments);
    va_end(arguments);
    current.fault.status = POLY_BAD_INPUT;
    current.fault_line = line;
    return false;
}

static bool pass_trip(void *context, long line, const char *const *cells, size_t count)
{
    const run *r = context;
    return r->take_trip(r->context, line, cells, count);
}

static bool pass_plan(void *context, const poly_plan_row *row)
{
    const run *r = context;
    return r->take_plan(r->context, row);
}

static poly_status read_contents(run *r, poly_error *error)
{
    if (r->take_trip)
        return poly_read_trips(&r->input, pass_trip, error);
    if (r->take_plan)
        return poly_read_plans(&r->input, pass_plan, error);
    return poly_read(&r->input, error);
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
    bool good = r->descriptor >= 0 && read_contents(r, &error) == POLY_OK;
    if (input->path && r->descriptor >= 0)
        close(r->descriptor);
    if (r->fault.status != POLY_OK) {
        good = false;
        error = r->fault;
        input->line = r->fault_line;
    }
    if (!good) {
        batch_run();
        if (r->on_pause)
            r->on_pause();
        task_fail_input(r->plan, r->writer, input->path, input->line, &error);
    }
    r->broken |= !good;
    return good;
}

bool inputs_are_whole(void)
{
    return !current.broken;
}

bool check_shape_of_option(poly_item *item)
{
    if (!item->failure && poly_item_check(item, command_line.repair, NULL) == POLY_OK)
        poly_supplied_each(item, NULL, NULL, NULL, NULL, NULL);
    if (item->repair)
        say_about(item, "%s", item->repair);
    if (!item->failure)
        return true;
    if (item->failure->status == POLY_NO_MEMORY)
        die_of_memory();
    bool can_repair = item->failure->status == POLY_INVALID && !command_line.repair;
    return fail_file(item->path, item->failure_line, "shape %.60s: %s%s", item->id,
                     item->failure->message, can_repair ? "; --repair can make it valid" : "");
}

static bool pass_item(void *context, poly_item *item)
{
    run *r = context;
    if (!item->failure || r->input.contents == POLY_UNITS)
        return r->receive(r->context, item);
    fail_row(item->failure_line, "%s", item->failure->message);
    r->fault.status = item->failure->status;
    poly_item_free(item);
    return false;
}

static void claim_standard_input(const char *path, const char *what)
{
    if (strcmp(path, "-") == 0 && current.reads_standard_input)
        usage_error("the %s and the shapes cannot both come from standard input", what);
    current.reads_standard_input |= strcmp(path, "-") == 0;
}

static bool read_for_option(const char *path, poly_input own)
{
    run *r = &current;
    poly_input shapes = r->input;
    own.arcs = command_line.arcs;
    own.read = read_input;
    own.receive = pass_item;
    own.note = note;
    own.context = r;
    r->input = own;
    bool good = read_file(r, path);
    r->input = shapes;
    r->take_trip = NULL;
    r->take_plan = NULL;
    r->on_pause = NULL;
    return good;
}

static bool keep_points(void *slot, poly_item *item)
{
    *(poly_item **)slot = item;
    return true;
}

const poly_item *read_points(const char *path)
{
    bool main = path == command_line.points_path;
    poly_item **slot = &current.points[!main];
    claim_standard_input(path, "points");
    current.receive = keep_points;
    current.context = (void *)slot;
    bool has_columns = main || !command_line.points_path;
    current.input.shares_columns |= has_columns;
    poly_input own = {.contents = POLY_POINTS,
                      .weight = main ? command_line.weight : NULL,
                      .columns = has_columns ? command_line.columns : NULL,
                      .shares_columns = has_columns};
    if (!layers_claim(path, true)) {
        fail_file(
            path, 0,
            "it has no points, and its lines and polygons cannot be told from walls; make the "
            "room first, as in: poly-dissolve --room X,Y --layer WALLS FILE | %s --%s FILE "
            "--layer PLACES",
            current.plan->name, main ? "points" : "sources");
        return NULL;
    }
    layers_choose(&own, path, true);
    if (!read_for_option(path, own))
        return NULL;
    size_t stand_ins = (*slot)->stand_ins;
    if (stand_ins && !main)
        say(poly_input_name((*slot)->path), 0, NULL,
            "%zu sources are polygons, and each is taken as one point: its centroid, or another "
            "place inside it",
            stand_ins);
    batch_charge((*slot)->point_count / POINTS_PER_CORNER);
    return *slot;
}

bool read_sources(const poly_item *const **sources)
{
    const settings *s = &command_line;
    const poly_item **end = current.sources;
    if (s->sources_path && !(*end++ = read_points(s->sources_path)))
        return false;
    if (s->source_count &&
        (poly_item_new("-", NULL, NULL, &current.points[2], NULL) != POLY_OK ||
         poly_item_set_points(current.points[2], s->sources, s->source_count, 0, NULL) != POLY_OK))
        die_of_memory();
    *end = current.points[2];
    *sources = *current.sources ? current.sources : NULL;
    return true;
}

/* They are read as units, since their ids play no part and deserve no note. */
bool read_shapes(const char *path, poly_item_fn *receive, void *context)
{
    claim_standard_input(path, "file of an option");
    current.receive = receive;
    current.context = context;
    return read_for_option(path, (poly_input){.contents = POLY_UNITS});
}

bool read_trips(const char *path, poly_row_fn *receive, void *context)
{
    poly_input own = {.columns = command_line.columns};
    claim_standard_input(path, "trips");
    layers_claim(path, false);
    layers_choose(&own, path, true);
    current.take_trip = receive;
    current.context = context;
    return read_for_option(path, own);
}

bool expect_plans(const char *path)
{
    claim_standard_input(path, "plans");
    if (strcmp(path, "-") != 0 && access(path, R_OK) != 0)
        return fail_file(path, 0, "cannot open: %s", strerror(errno));
    layers_claim(path, false);
    return true;
}

bool read_plans(const char *path, poly_plan_row_fn *receive, void (*on_pause)(void))
{
    poly_input own = {.path = NULL};
    layers_choose(&own, path, true);
    current.take_plan = receive;
    current.on_pause = on_pause;
    current.context = NULL;
    return read_for_option(path, own);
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

static void read_inputs(run *r, char *const *paths, int count)
{
    r->total = total_size(paths, count);
    r->shows_progress = progress_start(r->plan->name, r->total);
    for (int i = 0; i < count; i++) {
        layers_choose(&r->input, paths[i], false);
        read_file(r, paths[i]);
    }
    batch_run();
    if (r->plan->finish)
        r->plan->finish(r->writer, take_item, r);
    batch_finish();
    notes_finish();
    task_report_shapeless(r->plan);
}

/* A writer can repeat a shape's results, unless they depend on its position or were written as they
 * were found. Any other command is given the shape again. */
static bool passes_same(const plan *p)
{
    const poly_request *request = &command_line.request;
    if (p->own_output || p->collect)
        return false;
    return p->format == POLY_STREAM || !(p->format == POLY_BC || request->pairs || request->shards);
}

int run_command(const plan *p)
{
    static char dash[] = "-", *const standard[] = {dash};
    const settings *s = &command_line;
    char *const *paths = s->operand_count ? s->operands : standard;
    int count = s->operand_count ? s->operand_count : 1;
    if (!s->operand_count && isatty(STDIN_FILENO))
        usage_error("no input: name a file, or pipe one in");
    heap_keep();

    run *r = &current;
    *r = (run){.plan = p,
               .input = {.read = read_input,
                         .receive = p->collect ? p->collect : take_item,
                         .note = note,
                         .context = r,
                         .contents = p->contents,
                         .id_field = s->id_field,
                         .fields = s->fields,
                         .passes_same = passes_same(p),
                         .columns = s->columns,
                         .gaps = s->gaps,
                         .arcs = s->arcs,
                         .room = s->has_room ? &s->room : NULL}};
    for (int i = 0; i < count; i++)
        r->reads_standard_input |= strcmp(paths[i], "-") == 0;
    if (!p->own_output && (p->format == POLY_RESULTS || p->format == POLY_STREAM))
        output_carries_records();
    if (!p->own_output &&
        poly_writer_new(p->format, p->measure, output_write, NULL, &r->writer, NULL) != POLY_OK)
        die_of_memory();
    r->input.writer = p->collect ? NULL : r->writer;
    if (!p->prepare || p->prepare(&r->input))
        read_inputs(r, paths, count);
    bool prints_fields = p->own_output || !(p->format == POLY_RESULTS || p->format == POLY_BC ||
                                            p->format == POLY_CSV_PAIRS);
    if (s->fields && !prints_fields)
        say(NULL, 0, NULL, "--fields has no effect on this output; --csv and --keep show them");
    for (size_t i = 0; i < POINT_ITEMS; i++)
        poly_item_free(r->points[i]);
    if (poly_writer_close(r->writer, NULL) != POLY_OK)
        die_of_memory();
    return output_close();
}
