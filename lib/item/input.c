/* Reading an input into items. */
#include "item/item.h"
#include "read/detect.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* The step of arcs, in degrees. The least gives a circle 360,000 corners. */
#define LEAST_ARC_STEP 1e-3
#define MOST_ARC_STEP 90

typedef struct reading {
    const poly_input *input;
    poly_row_fn *take_row;
    poly_plan_row_fn *take_plan;
    bool reads_trips;
    poly_source source;
    poly_reader reader;
} reading;

/* Passes an item to the caller. If the caller leaves some of its records unread, they are skipped.
 * The caller may also free the item, which then clears `streaming` here. */
static bool receive(void *context, poly_draft *draft)
{
    reading *r = context;
    poly_entry *e = poly_entry_new(draft, r->input->path, r->input->writer);
    if (!e) {
        poly_reader_fail(&r->reader, 0, POLY_NO_MEMORY, "out of memory");
        return false;
    }
    uint64_t unread = r->source.gzip ? 0 : poly_source_size(&r->source);
    e->item.offset = r->source.bytes_read > unread ? r->source.bytes_read - unread : 0;
    poly_entry *streaming = e->item.streaming ? e : NULL;
    if (streaming)
        e->reading = &streaming;
    bool more = r->input->receive(r->input->context, &e->item);
    if (streaming) {
        poly_entry_end_reading(streaming);
        e->records_skipped = true;
    }
    return more;
}

static void note(void *context, long line, const char *id, const char *message)
{
    const poly_input *input = ((const reading *)context)->input;
    input->note(input->context, line, id, message);
}

static bool pass_row(void *context, long line, const char *const *cells, size_t count)
{
    const reading *r = context;
    return r->take_row(r->input->context, line, cells, count);
}

static bool pass_plan(void *context, const poly_plan_row *row)
{
    const reading *r = context;
    return r->take_plan(r->input->context, row);
}

static void pass_column(void *context, size_t position, poly_named_value column)
{
    const poly_input *input = ((const reading *)context)->input;
    input->column(input->context, position, column);
}

static void expect_same(void *context)
{
    const poly_input *input = ((const reading *)context)->input;
    if (input->passes_same)
        poly_writer_expect_same(input->writer);
}

static poly_status take_roles(const poly_input *input, poly_roles *roles, poly_error *error)
{
    if (input->columns)
        POLY_TRY(poly_parse_roles(input->columns, roles, error));
    roles->geometry_optional = input->shares_columns;
    if (!input->shares_columns)
        return POLY_OK;
    /* One option serves the shapes and the points, and each input takes only its own roles. */
    for (int role = POLY_X_ROLE; role < POLY_ROLES; role++) {
        bool is_for_points = role <= POLY_Y_ROLE || role == POLY_NAME_ROLE;
        if (is_for_points != (input->contents == POLY_POINTS))
            roles->names[role] = NULL;
    }
    return POLY_OK;
}

static poly_reader reader_for(reading *r)
{
    const poly_input *input = r->input;
    bool units = input->contents == POLY_UNITS;
    bool shapes = input->contents == POLY_SHAPES || units;
    bool has_fields = shapes && input->fields && *input->fields;
    return (poly_reader){.want = units ? POLY_SHAPES : input->contents,
                         .reads_units = units,
                         .group = units ? input->group : NULL,
                         .group_optional = input->group_optional,
                         .id_field = input->id_field,
                         .weight = input->contents == POLY_POINTS || units ? input->weight : NULL,
                         .columns.fields = has_fields ? input->fields : NULL,
                         .layers = {input->layer, input->more_layers},
                         .room = shapes ? input->room : NULL,
                         .gaps = input->gaps,
                         .arcs = input->arcs,
                         .keep = poly_writer_keeps(input->writer),
                         .receive = receive,
                         .take_row = r->take_row ? pass_row : NULL,
                         .take_plan = r->take_plan ? pass_plan : NULL,
                         .reads_trips = r->reads_trips,
                         .columns.show = input->column ? pass_column : NULL,
                         .passes_same = input->passes_same && !input->id_field,
                         .expect_same = expect_same,
                         .note = input->note ? note : NULL,
                         .context = r,
                         .position = input->position,
                         .source = &r->source};
}

/* Of `r`, only what says how a plain table is to be read is set. */
static poly_status read_input(poly_input *input, reading r, poly_error *error)
{
    bool has_arc_step = input->arcs >= LEAST_ARC_STEP && input->arcs <= MOST_ARC_STEP;
    if (!(input->gaps >= 0) || (input->arcs != 0 && !has_arc_step))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the width of gaps or the step of arcs is out of range");
    bool opens = !input->read && input->path;
    int descriptor = opens ? open(input->path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    input->line = 0;
    if (descriptor < 0)
        return poly_fail(error, POLY_BAD_INPUT, "cannot open: %s", strerror(errno));
    r.input = input;
    r.source = (poly_source){.read = input->read ? input->read : poly_read_descriptor,
                             .context = input->read ? input->context : &descriptor,
                             .name = input->path};
    r.reader = reader_for(&r);
    poly_status status = take_roles(input, &r.reader.roles, &r.reader.failure);
    if (r.reader.roles.names[POLY_NAME_ROLE] && input->contents != POLY_POINTS && !r.reads_trips)
        poly_reader_note(&r.reader, 0,
                         "the name of --columns is for the points of --points, and has no effect "
                         "here; --id names shapes");
    if (status == POLY_OK)
        status = poly_read_any(&r.reader);
    poly_text_free(&r.reader.roles.text);
    poly_source_free(&r.source);
    if (opens)
        close(descriptor);
    input->position = r.reader.position;
    input->line = r.reader.failure_line;
    input->found_layer = r.reader.found_layer;
    if (status != POLY_OK && error)
        *error = r.reader.failure;
    return status;
}

poly_status poly_read(poly_input *input, poly_error *error)
{
    return read_input(input, (reading){.input = input}, error);
}

static poly_status read_plain(poly_input *input, reading r, poly_error *error)
{
    bool has_layers = r.reads_trips || r.take_plan;
    poly_input plain = {.path = input->path,
                        .read = input->read,
                        .note = input->note,
                        .context = input->context,
                        .columns = r.reads_trips ? input->columns : NULL,
                        .layer = has_layers ? input->layer : NULL,
                        .more_layers = input->more_layers};
    poly_status status = read_input(&plain, r, error);
    input->line = plain.line;
    return status;
}

poly_status poly_read_table(poly_input *input, poly_row_fn *take_row, poly_error *error)
{
    return read_plain(input, (reading){.take_row = take_row}, error);
}

poly_status poly_read_trips(poly_input *input, poly_row_fn *take_row, poly_error *error)
{
    return read_plain(input, (reading){.take_row = take_row, .reads_trips = true}, error);
}

poly_status poly_read_plans(poly_input *input, poly_plan_row_fn *take_plan, poly_error *error)
{
    return read_plain(input, (reading){.take_plan = take_plan}, error);
}
