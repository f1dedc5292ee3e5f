/* The work on one shape: build it, take what was supplied, run the command, and close the shape. */
#include "command.h"
#include "output.h"
#include "progress.h"

#include "format/fields.h"
#include "format/geometry.h"
#include "read/stream.h"

task *task_new(poly_draft *draft, const char *file)
{
    task *t = POLY_ZEROED(task, 1);
    if (!t)
        die_of_memory();
    t->draft = draft;
    t->file = file;
    t->id = draft->id.items;
    t->options = settings.library;
    return t;
}

poly_status task_mesh(task *t)
{
    return t->mesh ? POLY_OK : poly_triangulate(t->shape, &t->mesh, &t->error);
}

void task_flush(task *t)
{
    if (t->out.count && settings.keep)
        output_version();
    t->flushed |= t->out.count > 0;
    output_text(&t->out);
}

void task_flush_if_full(task *t)
{
    if (t->out.count > 1 << 18)
        task_flush(t);
}

void task_note(task *t, const char *message)
{
    format_message(&t->messages, t->file, t->draft->line, t->id, "%s", message);
}

static poly_status draft_error(task *t)
{
    t->error = t->draft->error;
    t->error_line = t->draft->error_line;
    t->hint = NULL;
    return t->error.status;
}

/* Records name corners by number, so they are void if the numbers change. */
static poly_status build(task *t)
{
    poly_draft *draft = t->draft;
    bool has_records = draft->stream || draft->triangles.count || draft->trapezoids.count;
    poly_status status = poly_draft_build(draft, &t->shape, &t->error);
    if (status == POLY_OK && t->shape->renumbered && has_records)
        return poly_fail(&t->error, POLY_BAD_INPUT,
                         "the corners repeat or run the wrong way, so the records that name them "
                         "do not fit: keep only the shape, ring, corner and end lines");
    if (status == POLY_INVALID && !has_records && !settings.repair)
        t->hint = "--repair can mend it";
    if (status == POLY_INVALID && !has_records && settings.repair)
        status = repair_shape(t);
    POLY_TRY(status);
    if (settings.keep && draft->geometry.count && !t->shape->renumbered)
        poly_text_add(&t->out, draft->geometry.items, draft->geometry.count);
    else if (settings.keep)
        poly_write_shape(&t->out, t->id, t->shape);
    poly_text_free(&draft->geometry);
    return POLY_OK;
}

/* Reads a rejected shape to its end. What is wrong there came first, or explains the rest. */
static poly_status drain(task *t, poly_status status)
{
    poly_bulk ignored;
    while (t->draft->stream)
        poly_stream_read(t->draft, &ignored, NULL);
    return t->draft->error.status != POLY_OK ? draft_error(t) : status;
}

/* Puts the given results before the command's own, less any that its own replace. */
static void merge_results(task *t, bool replace)
{
    poly_text merged = {.failed = t->results.failed};
    for (const char *line = poly_text_string(&t->draft->results), *end; (end = strchr(line, '\n'));
         line = end + 1) {
        const char *at = line;
        poly_field kind = poly_next_field(&at);
        if (poly_field_is(kind, "error")) {
            poly_next_field(&at);
            format_message(&t->messages, t->file, t->draft->line, t->id, "rejected upstream:%.*s",
                           (int)(end - at), at);
            t->rejected = true;
        }
        if (!replace || !self->results || !poly_is_one_of(kind.text, kind.length, self->results))
            poly_text_line(&merged, line, (size_t)(end - line));
    }
    poly_text_add(&merged, t->results.items, t->results.count);
    poly_text_free(&t->results);
    t->results = merged;
}

static void reject(task *t)
{
    t->rejected = true;
    poly_text_free(&t->results);
    poly_text_format(&t->results, "error %s %s %s\n", t->id, self->name, t->error.message);
    format_message(&t->messages, t->file, t->error_line ? t->error_line : t->draft->line, t->id,
                   "%s%s%s", t->error.message, t->hint ? "; " : "", t->hint ? t->hint : "");
}

static poly_status prepare(task *t)
{
    if (t->draft->error.status != POLY_OK)
        return draft_error(t);
    if (t->draft->results_only || t->draft->abandoned)
        return POLY_OK;
    if (self->run_raw)
        return self->run_raw(t);
    POLY_TRY(build(t));
    return take_supplied(t);
}

static void release(task *t)
{
    poly_chords_free(&t->chords);
    poly_mesh_free(t->mesh);
    poly_shape_free(t->shape);
    free(t->diagonals.items);
    for (int axis = 0; axis < 2; axis++) {
        free(t->trapezoids[axis].items);
        free(t->chosen[axis]);
    }
}

void task_run(task *t)
{
    poly_status status = drain(t, prepare(t));
    bool sound = status == POLY_OK && !t->draft->abandoned; /* the geometry is fit to pass on */
    bool runs = sound && t->shape;
    if (runs) {
        poly_text_add(&t->out, t->draft->records.items, t->draft->records.count);
        status = self->run(t);
        sound = status == POLY_OK || self->results;
    }
    if (status == POLY_OK && (t->out.failed || t->results.failed)) {
        status = poly_no_memory(&t->error);
        sound = false;
    }
    if (t->draft->abandoned && !poly_has_record(poly_text_string(&t->draft->results), "error"))
        status = poly_fail(&t->error, POLY_BAD_INPUT, "an earlier stage abandoned it");
    else if (t->draft->abandoned)
        status = POLY_OK;
    if (status != POLY_OK)
        reject(t);
    if (!sound)
        poly_text_free(&t->out);
    merge_results(t, runs || status != POLY_OK);
    if (settings.keep && (t->out.count || t->flushed))
        poly_text_format(&t->results, "end %s%s\n", t->id, sound ? "" : " abandoned");
    release(t);
    progress_add(0, t->weight * (1 - t->share_done));
}

static void say_once(task *t)
{
    static bool said[2];
    for (int i = 0; i < 2; i++) {
        if (t->notes_once[i] && !said[i])
            task_note(t, t->notes_once[i]);
        said[i] |= t->notes_once[i] != NULL;
    }
}

void task_publish(task *t)
{
    say_once(t);
    if (t->rejected)
        output_rejection();
    if (self->before_output)
        self->before_output(t);
    if (settings.keep || self->silent)
        task_flush(t);
    if (!self->silent)
        output_results(t->id, &t->results);
    output_messages(&t->messages);
    poly_draft_free(t->draft);
    poly_text_free(&t->out);
    poly_text_free(&t->results);
    poly_text_free(&t->messages);
    free(t);
}
