/* poly-isovist: what each point sees, as a shape. The isovists take the place of the shapes that
 * were read, so those are given no writer. */
#include "command.h"
#include "lengths.h"
#include "points.h"

static poly_request request;
static poly_writer *writer;

static bool prepare(poly_input *input)
{
    writer = input->writer;
    input->writer = NULL;
    input->passes_same = false;
    request = command_line.request;
    if (command_line.points_path)
        request.points = read_points(command_line.points_path);
    return request.points || !command_line.points_path;
}

static bool publish_isovist(void *parent, poly_item *item)
{
    const task *t = parent;
    plan without_report = {.name = t->plan->name, .measure = POLY_ISOVIST};
    task own = {.plan = &without_report, .item = item};
    if (item->failure) {
        own.error = *item->failure;
        own.status = own.error.status;
    }
    task_publish(&own);
    return true;
}

static poly_status compute(task *t)
{
    return poly_item_isovists(t->item, &request, &t->options, writer, publish_isovist, t,
                              &t->error);
}

static poly_status take_results(task *t)
{
    if (has_result(t->item, POLY_ERROR))
        return POLY_OK;
    return task_fail(t, POLY_BAD_INPUT,
                     "the input has only its results: the command before needs --keep");
}

static bool pass_error_on(void *shape, const poly_record *record)
{
    const poly_item *parent = shape;
    if (record->kind != POLY_ERROR)
        return true;
    poly_item *item;
    if (poly_item_new(parent->name, NULL, writer, &item, NULL) != POLY_OK ||
        poly_item_set_fields(item, parent->fields, parent->field_count, NULL) != POLY_OK)
        die_of_memory();
    poly_item_reject(item, POLY_NONE, record->command, record->cause);
    if (poly_item_write(item, NULL) != POLY_OK)
        die_of_memory();
    poly_item_free(item);
    return true;
}

static void report(const task *t)
{
    poly_results_each(t->item, pass_error_on, t->item);
    points_check_units(request.points, t->item);
    if (!t->item->shape || (t->status != POLY_OK && t->status != POLY_NO_POINTS))
        return;
    points_count(request.points, t->item, t->item->clipped);
    note_units_of_length(t->item, request.points);
}

static void finish(poly_writer *unused, poly_item_fn *publish, void *context)
{
    (void)unused, (void)publish, (void)context;
    points_report(request.points);
}

int main(int argc, char **argv)
{
    static bool table;
    static const option own[] = {
        {"csv", NULL, "print a table with a row for each point, and no shapes", .flag = &table},
        {.name = NULL}};
    static const synopsis command = {
        .name = "poly-isovist",
        .summary = "Print what each point sees of its shape, with its area and its longest line of "
                   "sight.",
        .options = "points grid weight clip snap csv repair",
        .own = own};
    parse_options(&command, argc, argv);
    return run_command(&(plan){.name = command.name,
                               .measure = POLY_ISOVIST,
                               .format = table ? POLY_CSV : POLY_STREAM,
                               .serial = true,
                               .compute = compute,
                               .prepare = prepare,
                               .take_results = take_results,
                               .report = report,
                               .finish = finish});
}
