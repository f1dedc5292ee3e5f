/* The rotating trapezoids of a whole shape: by the walk, or where that is cubic from the diagonals.
 */
#include "sight/rotating.h"

#include "base/error.h"
#include "base/jobs.h"
#include "sight/diagonals.h"
#include "sight/walk.h"

enum { STRETCH = 64 };

typedef struct gathering {
    const poly_mesh *mesh;
    poly_diagonal_list *lists;
} gathering;

static poly_status gather_stretch(void *context, size_t index)
{
    const gathering *g = context;
    int32_t first = (int32_t)index * STRETCH, corners = g->mesh->shape->count;
    poly_span span = {first, corners - first < STRETCH ? corners : first + STRETCH};
    return poly_diagonals_of(g->mesh, span, poly_collect_diagonals, &g->lists[index]) == POLY_OK
               ? POLY_OK
               : POLY_NO_MEMORY;
}

poly_status poly_rotating_by_diagonals(const poly_mesh *mesh, const poly_options *options,
                                       poly_rotating_fn *receive, void *context)
{
    size_t jobs = ((size_t)mesh->shape->count + STRETCH - 1) / STRETCH;
    gathering g = {mesh, POLY_ZEROED(poly_diagonal_list, jobs)};
    poly_status status =
        g.lists ? poly_run_jobs(options, jobs, gather_stretch, &g) : POLY_NO_MEMORY;
    poly_diagonal_list all = {0};
    for (size_t i = 0; g.lists && i < jobs; i++) {
        if (status == POLY_OK && !poly_collect_diagonals(&all, g.lists[i].items, g.lists[i].count))
            status = POLY_NO_MEMORY;
        free(g.lists[i].items);
    }
    free(g.lists);
    poly_graph graph = {0};
    if (status == POLY_OK && (status = poly_graph_init(&graph, mesh->shape, &all, NULL)) == POLY_OK)
        status = poly_graph_rotating(&graph, receive, context, NULL);
    poly_graph_free(&graph);
    free(all.items);
    return status;
}

poly_status poly_rotating_each(const poly_mesh *mesh, poly_rotating_fn *receive, void *context,
                               poly_error *error)
{
    const poly_options alone = {.jobs = 1};
    poly_walk *walk = poly_walk_new(mesh);
    poly_status status = walk ? poly_walk_try(walk, &alone) : POLY_NO_MEMORY;
    if (status == POLY_OK)
        status = poly_walk_edges(walk, (poly_span){0, mesh->shape->count},
                                 &(poly_walk_sink){receive, NULL, context});
    else if (status == POLY_OVER_LIMIT)
        status = poly_rotating_by_diagonals(mesh, &alone, receive, context);
    poly_walk_free(walk);
    return poly_explain(status, error);
}
