/* Checking an item: its rings first, and then the records that it came with. */
#include "item/check.h"

#include "format/geometry.h"
#include "item/stale.h"
#include "read/stream.h"
#include "shape/repair.h"
#include "sight/diagonals.h"

#include <math.h>

/* A repair that changes the area by a lesser share has changed it only by rounding. */
#define AREA_ROUNDING 1e-14

/* Shells less holes, by the shoelace formula, as a GIS would report it. */
static double nominal_area(const poly_item *item)
{
    double area = 0;
    for (size_t r = 0; r < item->ring_count; r++)
        area += fabs(poly_ring_area(item->rings[r])) * (item->rings[r].hole ? -1 : 1);
    return area;
}

static poly_status nest_again(poly_entry *e, poly_error *error)
{
    poly_overlaps overlaps = {0, 0};
    POLY_TRY(poly_nest_by_area(e->rings, e->item.ring_count, &overlaps, error));
    if (overlaps.holes)
        poly_entry_note(
            e, "took a ring that crosses a larger one, and lies mostly inside it, as a hole");
    if (overlaps.parts)
        poly_entry_note(
            e, "took a ring that crosses a larger one, and lies mostly outside it, as more "
               "area; if it is meant as an obstacle, give it as a hole in WKT or GeoJSON");
    return POLY_OK;
}

/* `error` has the fault. */
static poly_status repair_shape(poly_entry *e, poly_error *error)
{
    poly_error fault = *error, cause;
    poly_status status = e->draft->nested ? nest_again(e, &cause) : POLY_OK;
    if (status == POLY_OK)
        status = poly_shape_repair(e->rings, e->item.ring_count, &e->shape, &cause);
    if (status != POLY_OK)
        return poly_fail(error, status, "%s; repair failed: %s", fault.message, cause.message);
    double before = nominal_area(&e->item), after = poly_shape_area(e->shape);
    poly_text_format(&e->repair, "repaired; area %.12g before, %.12g after", before, after);
    if (before > 0) {
        double change = after / before - 1;
        poly_text_format(&e->repair, " (%+.2g%%)", fabs(change) < AREA_ROUNDING ? 0 : 100 * change);
    }
    poly_text_format(&e->repair, "; the fault: %s", fault.message);
    e->item.repair = poly_text_string(&e->repair);
    return e->repair.failed ? poly_no_memory(error) : POLY_OK;
}

/* Records name corners by number, so they are void if the numbers change. */
static poly_status build(poly_entry *e, bool repair, poly_error *error)
{
    const poly_draft *draft = e->draft;
    bool has_records = draft->stream || draft->triangles.count || draft->trapezoids.count;
    poly_status status = poly_draft_build(draft, &e->shape, error);
    bool is_renumbered = status == POLY_OK && e->shape->renumbered;
    if (has_records && (status == POLY_INVALID || is_renumbered)) {
        poly_error fault = {POLY_OK, "the corners repeat or run the wrong way"};
        if (!is_renumbered)
            fault = *error;
        return poly_fail(
            error, POLY_BAD_INPUT,
            "%s, so the records that name the corners do not fit: keep only the shape, "
            "ring, corner and end lines",
            fault.message);
    }
    return status == POLY_INVALID && repair ? repair_shape(e, error) : status;
}

poly_status poly_item_check(poly_item *item, bool repair, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    poly_draft *draft = e->draft;
    if (item->failure || item->shape || draft->want != POLY_SHAPES)
        return poly_entry_status(e, error);
    poly_error cause;
    if (build(e, repair, &cause) != POLY_OK)
        return poly_entry_fail(e, &cause, 0, error);
    item->shape = e->shape;
    if (item->repair)
        poly_drop_stale(e, POLY_ON_SHAPE, POLY_NONE, "the shape has been repaired");
    else if (e->shape->renumbered)
        poly_drop_stale(e, POLY_ON_CORNER_NUMBERS, POLY_NONE, "the corners have other numbers now");
    e->text.count = 0;
    if (draft->geometry.count && !e->shape->renumbered) {
        poly_text_add(&e->text, draft->geometry.items, draft->geometry.count);
    } else if (poly_writer_keeps(e->writer)) {
        poly_write_shape(&e->text, item->id, e->shape);
        poly_write_crs(&e->text, item->crs);
    }
    e->head = e->text.count;
    e->text.failed |= draft->geometry.failed;
    poly_text_free(&draft->geometry);
    return POLY_OK;
}

/* The check of one item's records. */
typedef struct checker {
    poly_entry *e;
    poly_consumer *consumer;
    poly_tiling *tiling;
    poly_error cause;
    long line; /* of the record at fault */
} checker;

static poly_status take_rotating(checker *c, poly_bulk *bulk)
{
    size_t bad = 0;
    if (poly_tiling_add(c->tiling, bulk->rotating, bulk->rotating_count, &bad, &c->cause) !=
        POLY_OK) {
        c->line = bulk->lines[bad];
        return c->cause.status;
    }
    c->e->has_rotating = true;
    if (!c->consumer->rotating)
        return POLY_OK;
    return poly_explain(
        c->consumer->rotating(c->consumer->context, bulk->rotating, bulk->rotating_count),
        &c->cause);
}

static poly_status take_diagonals(checker *c, const poly_bulk *bulk)
{
    for (size_t i = 0; i < bulk->diagonal_count; i++) {
        poly_diagonal d = bulk->diagonals[i];
        if (!poly_diagonal_in_range(c->e->shape, d)) {
            c->line = bulk->lines[i];
            return poly_fail(&c->cause, POLY_BAD_INPUT,
                             "diagonal %d %d names a corner or an edge that does not exist", d.from,
                             d.to);
        }
    }
    c->e->has_diagonals = true;
    if (!c->consumer->diagonals)
        return POLY_OK;
    return poly_explain(
        c->consumer->diagonals(c->consumer->context, bulk->diagonals, bulk->diagonal_count),
        &c->cause);
}

/* Passes on the lines that the draft has collected, which are all but its bulk records. */
static void pass_on_lines(poly_entry *e)
{
    poly_text_add(&e->text, e->draft->records.items, e->draft->records.count);
    e->draft->records.count = 0;
}

/* Diagonals and rotating trapezoids are too many to hold, so they are checked as they stream by. */
static poly_status take_bulk(checker *c)
{
    poly_entry *e = c->e;
    c->tiling = poly_tiling_new(e->shape, c->consumer->rule);
    if (!c->tiling)
        return poly_no_memory(&c->cause);
    pass_on_lines(e);
    while (e->draft->stream) {
        poly_bulk bulk;
        poly_stream_read(e->draft, &bulk, poly_writer_keeps(e->writer) ? &e->text : NULL);
        if (bulk.rotating_count)
            POLY_TRY(take_rotating(c, &bulk));
        else if (bulk.diagonal_count)
            POLY_TRY(take_diagonals(c, &bulk));
        POLY_TRY(poly_explain(poly_entry_flush(e, POLY_WORTH_WRITING), &c->cause));
    }
    c->consumer->whole = e->has_rotating && poly_tiling_is_whole(c->tiling);
    if (e->has_rotating && !c->consumer->whole && c->consumer->rule == POLY_TILING_WHOLE)
        return poly_fail(
            &c->cause, POLY_INCOMPLETE,
            "the rotating trapezoids do not tile the shape: some are missing, repeated or changed");
    return POLY_OK;
}

static poly_status check_records(checker *c)
{
    poly_entry *e = c->e;
    const poly_draft *draft = e->draft;
    if (draft->stream)
        POLY_TRY(take_bulk(c));
    e->has_triangles = draft->triangles.count > 0;
    if (e->has_triangles) {
        poly_mesh_free(e->mesh); /* that its points were placed in */
        e->item.mesh = e->mesh = NULL;
        POLY_TRY(poly_mesh_new(e->shape, draft->triangles.items, draft->triangles.count, &e->mesh,
                               &c->cause));
    }
    e->item.mesh = e->mesh;
    for (size_t i = 0; i < draft->trapezoids.count; i++) {
        const poly_axis_trapezoid *given = &draft->trapezoids.items[i].trapezoid;
        c->line = draft->trapezoids.items[i].line;
        POLY_TRY(poly_axis_select(&e->axes[given->axis], e->shape, given, &c->cause));
        e->has_axis[given->axis] = true;
    }
    c->line = 0;
    pass_on_lines(e);
    return e->text.failed ? poly_no_memory(&c->cause) : POLY_OK;
}

poly_status poly_check_records(poly_entry *e, poly_consumer *consumer, poly_error *error)
{
    POLY_TRY(poly_item_check(&e->item, false, error));
    if (e->records_checked || !e->shape)
        return POLY_OK;
    e->records_checked = true;
    checker c = {.e = e, .consumer = consumer};
    bool streamed = e->item.streaming;
    poly_status status = check_records(&c);
    poly_tiling_free(c.tiling);
    if (status != POLY_OK)
        return poly_entry_fail(e, &c.cause, c.line, error);
    poly_entry_end_reading(e);
    if (streamed)
        poly_drop_late_results(e);
    return poly_entry_status(e, error);
}

typedef struct listener {
    poly_diagonal_fn *diagonals;
    poly_rotating_fn *rotating;
    void *context;
} listener;

static poly_status list_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    const listener *l = context;
    return !l->diagonals || l->diagonals(l->context, batch, count) ? POLY_OK : POLY_STOPPED;
}

static poly_status list_rotating(void *context, const poly_rotating *batch, size_t count)
{
    const listener *l = context;
    return !l->rotating || l->rotating(l->context, batch, count) ? POLY_OK : POLY_STOPPED;
}

poly_status poly_supplied_each(poly_item *item, poly_diagonal_fn *diagonals,
                               poly_rotating_fn *rotating, poly_axis_fn *axes, void *context,
                               poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    listener l = {diagonals, rotating, context};
    POLY_TRY(poly_check_records(
        e, &(poly_consumer){list_diagonals, list_rotating, &l, POLY_TILING_ANY, false}, error));
    for (size_t i = 0; axes && i < e->draft->trapezoids.count; i++)
        if (!axes(context, &e->draft->trapezoids.items[i].trapezoid, 1))
            return poly_explain(POLY_STOPPED, error);
    return POLY_OK;
}

/* Adds the corners of a rejected shape, in records that let a later stage draw the fault, and that
 * no stage would take for a shape to measure. */
static void add_bad_corners(poly_entry *e)
{
    const poly_item *item = &e->item;
    for (size_t r = 0; r < item->ring_count; r++)
        for (size_t i = 0; i < item->rings[r].count; i++)
            poly_results_add(&e->draft->results, &(poly_record){.kind = POLY_FAULTY,
                                                                .index = (int64_t)r,
                                                                .at = item->rings[r].points[i]});
}

static poly_status write_repeat(poly_entry *e, poly_error *error)
{
    poly_error cause;
    poly_status status = poly_writer_repeat(e->writer, &e->item, &cause);
    if (status == POLY_BAD_INPUT) {
        poly_item_reject(&e->item, POLY_NONE, "libpoly", cause.message);
        POLY_TRY(poly_explain(poly_entry_write(e), error));
    }
    return status == POLY_OK ? POLY_OK : poly_fail(error, status, "%s", cause.message);
}

/* Whatever the caller has or has not done, no geometry goes out unchecked unless it was put there
 * by poly_item_replace, and no failure goes out without its error record. */
poly_status poly_item_write(poly_item *item, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    if (!e->writer)
        return POLY_OK;
    if (item->same && !e->draft->results.bytes.count)
        return write_repeat(e, error);
    bool replaced = !item->shape && (e->text.count || e->text.failed || !item->ring_count);
    if (!replaced && (poly_writer_keeps(e->writer) || item->streaming))
        poly_supplied_each(item, NULL, NULL, NULL, NULL, NULL);
    if (item->failure && item->failure->status != POLY_NO_SHAPE &&
        !poly_results_have(&e->draft->results, POLY_ERROR))
        poly_item_reject(item, POLY_NONE, "libpoly", item->failure->message);
    bool can_be_drawn =
        item->failure && (item->failure->status == POLY_INVALID || e->draft->shows_walls);
    if (can_be_drawn && poly_writer_keeps(e->writer))
        add_bad_corners(e);
    return poly_explain(poly_entry_write(e), error);
}
