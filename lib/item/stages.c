/* Adding geometry records to an item. */
#include "format/geometry.h"
#include "item/check.h"
#include "item/ordered.h"
#include "sight/diagonals.h"
#include "sight/rotating.h"
#include "sight/walk.h"

static poly_status add_triangles(poly_entry *e, const poly_options *options, poly_error *error)
{
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    if (!e->has_triangles && poly_writer_keeps(e->writer))
        poly_write_triangles(&e->text, e->mesh);
    e->has_triangles = true;
    return POLY_OK;
}

static poly_status write_diagonals(const void *mesh, poly_span corners, poly_job_output *out)
{
    return poly_diagonals_of(mesh, corners, poly_job_output_diagonals, out);
}

static poly_status add_diagonals(poly_entry *e, const poly_options *options, poly_error *error)
{
    if (e->has_diagonals)
        return POLY_OK;
    e->has_diagonals = true;
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    return poly_explain(poly_write_in_order(e, options, write_diagonals, e->mesh), error);
}

static poly_status write_walk(const void *walk, poly_span edges, poly_job_output *out)
{
    return poly_walk_edges(walk, edges, &(poly_walk_sink){poly_job_output_rotating, NULL, out});
}

static bool write_swept(void *context, const poly_rotating *batch, size_t count)
{
    poly_entry *e = context;
    poly_write_rotating(&e->text, NULL, batch, count);
    return poly_entry_flush(e, POLY_WORTH_WRITING) == POLY_OK;
}

static poly_status add_by_walk(poly_entry *e, const poly_options *options, poly_error *error)
{
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    poly_walk *walk = poly_walk_new(e->mesh);
    poly_status status = walk ? poly_walk_try(walk, options) : POLY_NO_MEMORY;
    if (status == POLY_OK)
        status = poly_write_in_order(e, options, write_walk, walk);
    else if (status == POLY_OVER_LIMIT)
        status = poly_rotating_by_diagonals(e->mesh, options, write_swept, e);
    poly_walk_free(walk);
    return poly_explain(status, error);
}

static poly_status add_by_sweep(poly_entry *e, const poly_diagonal_list *diagonals,
                                poly_error *error)
{
    poly_graph graph;
    poly_status status = poly_graph_init(&graph, e->shape, diagonals, error);
    if (status == POLY_OK)
        status = poly_graph_rotating(&graph, write_swept, e, error);
    poly_graph_free(&graph);
    return status;
}

static poly_status add_rotating(poly_entry *e, const poly_diagonal_list *diagonals,
                                const poly_options *options, poly_error *error)
{
    if (e->has_rotating)
        return POLY_OK;
    e->has_rotating = true;
    return diagonals->count ? add_by_sweep(e, diagonals, error) : add_by_walk(e, options, error);
}

static bool write_axis(void *context, const poly_axis_trapezoid *batch, size_t count)
{
    for (size_t i = 0; i < count; i++)
        poly_write_axis_trapezoid(context, &batch[i]);
    return true;
}

static poly_status add_axes(poly_entry *e, poly_error *error)
{
    for (int axis = 0; axis < 2; axis++) {
        if (!e->has_axis[axis])
            POLY_TRY(poly_axis_each(e->shape, axis, write_axis, &e->text, error));
        e->has_axis[axis] = true;
    }
    return POLY_OK;
}

static poly_status add_stage(poly_entry *e, poly_stage stage, const poly_diagonal_list *diagonals,
                             const poly_options *options, poly_error *error)
{
    switch (stage) {
    case POLY_TRIANGLES:
        return add_triangles(e, options, error);
    case POLY_DIAGONALS:
        return add_diagonals(e, options, error);
    case POLY_ROTATING:
        return add_rotating(e, diagonals, options, error);
    default:
        return add_axes(e, error);
    }
}

static poly_status hold_diagonals(void *list, const poly_diagonal *batch, size_t count)
{
    return poly_collect_diagonals(list, batch, count) ? POLY_OK : POLY_NO_MEMORY;
}

poly_status poly_item_add(poly_item *item, poly_stage stage, const poly_options *options,
                          poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    if ((unsigned)stage > POLY_AXES || e->draft->want != POLY_SHAPES)
        return poly_fail(error, POLY_BAD_INPUT,
                         "there is no such stage, or the item is a set of points");
    if (stage != POLY_TRIANGLES && !poly_writer_keeps(e->writer))
        return poly_fail(error, POLY_BAD_INPUT, "these records need a POLY_STREAM writer");
    /* A stage only passes trapezoids on. It is for the measure to ask for all of them. */
    poly_diagonal_list diagonals = {0};
    poly_consumer consumer = {stage == POLY_ROTATING ? hold_diagonals : NULL, NULL, &diagonals,
                              POLY_TILING_ANY, false};
    poly_status status = poly_check_records(e, &consumer, error);
    if (status == POLY_OK) {
        poly_error cause;
        status = add_stage(e, stage, &diagonals, options, &cause);
        if (e->text.failed)
            status = poly_no_memory(&cause);
        if (status != POLY_OK)
            status = poly_entry_fail(e, &cause, 0, error);
    }
    free(diagonals.items);
    return status;
}
