/* One item's way through a command:
 *
 *     read --> check --> compute ---------------------> write
 *       |        |          |                         ^
 *       |        |          +--> reject --------------+
 *       +--------+-------------> reject, or take its results if it has no shape
 *
 * An item that could not be read arrives with its failure set. The top row up to `write` is
 * task_run, on any thread. The rest is task_publish, in the order of the input. */
#include "task.h"

#include "notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static struct {
    size_t with_shape, unanswered;
} items;

poly_status task_fail(task *t, poly_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(t->error.message, sizeof t->error.message, format, arguments);
    va_end(arguments);
    return t->error.status = status;
}

static poly_status check(task *t)
{
    if (t->item->failure)
        return (t->error = *t->item->failure).status;
    return t->plan->unchecked ? POLY_OK : poly_item_check(t->item, command_line.repair, &t->error);
}

void task_run(task *t)
{
    t->status = check(t);
    if (t->status == POLY_OK)
        t->status = t->plan->compute(t);
}

static bool is_other_kind(void *kind, const poly_record *record)
{
    return record->kind != *(poly_kind *)kind;
}

bool has_result(const poly_item *item, poly_kind kind)
{
    return !poly_results_each(item, is_other_kind, &kind);
}

/* Results with no shape are passed on. An error, or a shard for a later stage, needs no shape. */
static poly_status take_results(task *t)
{
    poly_status status = t->plan->take_results               ? t->plan->take_results(t)
                         : has_result(t->item, POLY_PARTIAL) ? POLY_OK
                                                             : POLY_NO_SHAPE;
    if (status == POLY_NO_SHAPE && !has_result(t->item, POLY_ERROR))
        items.unanswered++;
    return status == POLY_NO_SHAPE ? POLY_OK : status;
}

static bool report_failure(void *context, const poly_record *record)
{
    const poly_item *item = context;
    if (record->kind == POLY_ERROR)
        say_about(item, "rejected upstream: %s %s", record->command, record->cause);
    if (record->kind == POLY_ERROR || record->kind == POLY_NOPATH)
        output_rejection();
    return true;
}

/* The option that would help, as the end of a message. */
static const char *advice_for(const task *t)
{
    const settings *s = &command_line;
    switch (t->status) {
    case POLY_INVALID:
        return s->repair ? "" : t->item->advice ? t->item->advice : "--repair can make it valid";
    case POLY_INCOMPLETE:
        return "--partial sums just those given";
    case POLY_OUTSIDE:
        return s->request.snap > 0 ? "--clip leaves such points out"
                                   : "--clip leaves such points out, and --snap moves them in";
    case POLY_HAS_HOLES:
        if (!poly_is_length(t->plan->measure))
            return "--corners cannot share out the hidden pairs around them";
        if (s->request.partial)
            return "--partial cannot go around them";
        return s->formula || s->request.corners
                   ? "the paper's method cannot go around them, but --holes=fill removes them"
                   : "--holes=estimate goes around them, and --holes=fill removes them";
    default:
        return "";
    }
}

static void reject(const task *t)
{
    poly_item *item = t->item;
    const char *advice = advice_for(t);
    say(poly_input_name(item->path), item->failure ? item->failure_line : item->line, item->id,
        "%s%s%s", t->error.message, *advice ? "; " : "", advice);
    poly_item_reject(item, t->plan->measure, t->plan->name, t->error.message);
    output_rejection();
}

/* A failed write has ended the program already. So memory has run out, unless the item repeats an
 * unknown shape. */
static void write_and_free(poly_item *item)
{
    poly_error cause;
    poly_status status = poly_item_write(item, &cause);
    if (status == POLY_BAD_INPUT) {
        say_about(item, "%s", cause.message);
        output_rejection();
    } else if (status != POLY_OK) {
        die_of_memory();
    }
    poly_item_free(item);
}

void task_publish(task *t)
{
    if (t->item->same) {
        write_and_free(t->item);
        return;
    }
    if (t->status == POLY_NO_SHAPE)
        t->status = take_results(t);
    items.with_shape += t->item->ring_count > 0;
    poly_results_each(t->item, report_failure, t->item);
    if (t->item->repair)
        say_about(t->item, "%s", t->item->repair);
    if (t->status != POLY_OK)
        reject(t);
    if (t->plan->report)
        t->plan->report(t);
    for (const char *note = t->item->notes; note && *note; note += strcspn(note, "\n") + 1)
        note_about(t->item, NULL, "%.*s", (int)strcspn(note, "\n"), note);
    write_and_free(t->item);
    if (t->status == POLY_NO_MEMORY)
        die_of_memory();
}

/* Later stages learn of it from an error record whose id is "-". */
void task_fail_input(const plan *p, poly_writer *writer, const char *path, long line,
                     const poly_error *error)
{
    say(poly_input_name(path), line, NULL, "%s", error->message);
    output_rejection();
    poly_item *item;
    if (poly_item_new("-", NULL, writer, &item, NULL) != POLY_OK)
        die_of_memory();
    poly_item_reject(item, POLY_NONE, p->name, error->message);
    write_and_free(item);
    if (error->status == POLY_NO_MEMORY)
        die_of_memory();
}

/* Passing results on is of use beside other shapes, and so is making a table of them. */
void task_report_shapeless(const plan *p)
{
    if (!items.unanswered)
        return;
    say(NULL, 0, NULL,
        "%s has results but no shapes; the command before this one needs --keep to pass them on",
        items.with_shape ? "some of the input" : "the input");
    if (!items.with_shape && p->format != POLY_CSV)
        output_rejection();
}
