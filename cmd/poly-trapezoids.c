/* poly-trapezoids: adds rotating records, or trapezoid records. */
#include "command.h"
#include "ordered.h"

#include "format/geometry.h"

static bool along_axes;

static poly_status add_axes(task *t)
{
    for (int axis = 0; axis < 2; axis++) {
        poly_trapezoids *trapezoids = &t->trapezoids[axis];
        if (t->chosen[axis])
            continue;
        POLY_TRY(poly_trapezoidate(t->shape, poly_axis(axis), trapezoids, &t->error));
        for (size_t i = 0; i < trapezoids->count; i++) {
            poly_axis_record record = poly_axis_record_of(t->shape, axis, trapezoids, i);
            poly_write_trapezoid(&t->out, &record);
        }
    }
    return POLY_OK;
}

static poly_status print_walk(const void *walk, poly_span edges, printer *out)
{
    return poly_walk_edges(walk, edges, &(poly_walk_sink){print_rotating, NULL, out});
}

static poly_status from_triangles(task *t)
{
    POLY_TRY(task_mesh(t));
    poly_walk *walk = poly_walk_new(t->mesh);
    poly_status status = walk ? print_in_order(t, print_walk, walk) : poly_no_memory(&t->error);
    poly_walk_free(walk);
    return status;
}

static poly_status take_diagonals(task *t, const poly_diagonal *batch, size_t count)
{
    return along_axes ? POLY_OK : hold_diagonals(t, batch, count);
}

static bool print_now(void *context, const poly_rotating *batch, size_t count)
{
    task *t = context;
    poly_write_rotating(&t->out, NULL, batch, count);
    task_flush_if_full(t);
    return true;
}

static poly_status from_diagonals(task *t)
{
    poly_graph graph;
    poly_status status = poly_graph_init(&graph, t->shape, &t->diagonals, &t->error);
    if (status == POLY_OK)
        status = poly_graph_rotating(&graph, print_now, t, &t->error);
    poly_graph_free(&graph);
    return status;
}

static poly_status run(task *t)
{
    if (along_axes)
        return add_axes(t);
    if (t->rotating_count)
        return POLY_OK;
    return t->diagonal_count ? from_diagonals(t) : from_triangles(t);
}

static void prepare(void)
{
    settings.streams = !along_axes;
}

int main(int argc, char **argv)
{
    static const option axis = {
        "axis", NULL, "add the vertical and the horizontal trapezoids instead", &along_axes, NULL};
    static const option *const options[] = {&axis, NULL};
    static const command trapezoids = {
        .name = "poly-trapezoids",
        .summary = "Print each shape in the poly format, with its rotating trapezoids.",
        .options = options,
        .prepare = prepare,
        .run = run,
        .take_diagonals = take_diagonals,
    };
    return run_command(&trapezoids, argc, argv);
}
