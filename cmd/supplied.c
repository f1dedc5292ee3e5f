/* Checking the records that earlier stages wrote. */
#include "command.h"

#include "format/geometry.h"
#include "read/stream.h"
#include "sight/tiling.h"

#include <math.h>
#include <string.h>

static poly_status take_rotating(task *t, poly_tiling *tiling, poly_bulk *bulk)
{
    size_t done = 0;
    poly_status status =
        poly_tiling_add(tiling, bulk->rotating, bulk->rotating_count, &done, &t->error);
    if (status != POLY_OK) {
        t->error_line = bulk->lines[done];
        return status;
    }
    t->rotating_count += bulk->rotating_count;
    return self->take_rotating ? self->take_rotating(t, bulk->rotating, bulk->rotating_count)
                               : POLY_OK;
}

static poly_status take_diagonals(task *t, const poly_bulk *bulk)
{
    for (size_t i = 0; i < bulk->diagonal_count; i++) {
        poly_diagonal d = bulk->diagonals[i];
        if (!poly_diagonal_in_range(t->shape, d)) {
            t->error_line = bulk->lines[i];
            return poly_fail(&t->error, POLY_BAD_INPUT,
                             "diagonal %d %d names a corner or an edge that does not exist", d.from,
                             d.to);
        }
    }
    t->diagonal_count += bulk->diagonal_count;
    return self->take_diagonals ? self->take_diagonals(t, bulk->diagonals, bulk->diagonal_count)
                                : POLY_OK;
}

poly_status hold_diagonals(task *t, const poly_diagonal *batch, size_t count)
{
    return poly_collect_diagonals(&t->diagonals, batch, count) ? POLY_OK
                                                               : poly_no_memory(&t->error);
}

static poly_status take_bulk(task *t)
{
    /* A command that only passes trapezoids on leaves it to the last to ask for all of them. */
    poly_tiling *tiling = poly_tiling_new(t->shape, settings.partial || !self->take_rotating);
    poly_status status = tiling ? POLY_OK : poly_no_memory(&t->error);
    poly_text_add(&t->out, t->draft->records.items, t->draft->records.count);
    t->draft->records.count = 0;
    while (status == POLY_OK && t->draft->stream) {
        poly_bulk bulk;
        poly_stream_read(t->draft, &bulk, settings.keep ? &t->out : NULL);
        if (bulk.rotating_count)
            status = take_rotating(t, tiling, &bulk);
        else if (bulk.diagonal_count)
            status = take_diagonals(t, &bulk);
        if (status == POLY_OK && settings.keep)
            task_flush_if_full(t);
    }
    if (status == POLY_OK && t->rotating_count &&
        (status = poly_tiling_finish(tiling, &t->error)) != POLY_OK)
        t->hint = "--partial sums just those given";
    poly_tiling_free(tiling);
    return status;
}

static bool same_record(const poly_axis_record *a, const poly_axis_record *b)
{
    const poly_trapezoid *p = &a->trapezoid, *q = &b->trapezoid;
    bool same = p->bottom == q->bottom && p->top == q->top && p->left == q->left &&
                p->right == q->right && p->parent == q->parent &&
                p->parent_right == q->parent_right;
    for (int i = 0; i < 6; i++)
        same &= a->numbers[i] == b->numbers[i];
    return same;
}

/* A shape has only one trapezoidation along an axis, and finding it costs no more than any other
 * check would. Each record must match it. */
static poly_status take_axis(task *t, int axis)
{
    poly_trapezoids *own = &t->trapezoids[axis];
    size_t given = 0;
    for (size_t i = 0; i < t->draft->trapezoids.count; i++) {
        const poly_axis_record *record = &t->draft->trapezoids.items[i];
        if (record->axis != axis)
            continue;
        if (!given++) {
            POLY_TRY(poly_trapezoidate(t->shape, poly_axis(axis), own, &t->error));
            if (!(t->chosen[axis] = POLY_ZEROED(bool, own->count)))
                return poly_no_memory(&t->error);
        }
        size_t index = (size_t)record->index;
        poly_axis_record expected =
            index < own->count ? poly_axis_record_of(t->shape, axis, own, index) : *record;
        if (index >= own->count || t->chosen[axis][index] || !same_record(record, &expected)) {
            t->error_line = record->line;
            return poly_fail(&t->error, POLY_BAD_INPUT,
                             "trapezoid %d is repeated, or is not one of this shape",
                             record->index);
        }
        t->chosen[axis][index] = true;
    }
    return POLY_OK;
}

poly_status take_supplied(task *t)
{
    const poly_draft *draft = t->draft;
    if (draft->stream)
        POLY_TRY(take_bulk(t));
    if (draft->error.status != POLY_OK || draft->abandoned)
        return POLY_OK; /* the caller sees to these */
    if (draft->triangles.count)
        POLY_TRY(poly_mesh_new(t->shape, draft->triangles.items, draft->triangles.count, &t->mesh,
                               &t->error));
    POLY_TRY(take_axis(t, 0));
    return take_axis(t, 1);
}
