/* Each corner's diagonals, and the graph of them all. */
#ifndef POLY_SIGHT_DIAGONALS_H
#define POLY_SIGHT_DIAGONALS_H

#include "mesh/mesh.h"

typedef POLY_ARRAY(poly_diagonal) poly_diagonal_list;

/* Every diagonal that is given to poly_graph_init must pass this test. */
static inline bool poly_diagonal_in_range(const poly_shape *shape, poly_diagonal d)
{
    uint32_t corners = (uint32_t)shape->count;
    return (uint32_t)d.from < corners && (uint32_t)d.to < corners &&
           (uint32_t)d.successor < corners && (uint32_t)d.eta < corners;
}

/* Lists the diagonals of each corner in turn. It fails only with POLY_NO_MEMORY or
 * POLY_STOPPED. */
poly_status poly_diagonals_of(const poly_mesh *mesh, poly_span corners, poly_diagonal_fn *receive,
                              void *context);

/* A poly_diagonal_fn whose context is a poly_diagonal_list. It stops if memory runs out. */
bool poly_collect_diagonals(void *context, const poly_diagonal *batch, size_t count);

/* A corner's diagonals, counterclockwise, fall into two halves: those less than a half turn from
 * its own edge, and the rest. Returns the size of the first. */
int32_t poly_first_half(const poly_shape *shape, const poly_diagonal *around, int32_t count);

/* Merges the two halves by the angle of the whole line, and so sets each `successor`. */
void poly_find_successors(const poly_shape *shape, poly_diagonal *around, int32_t count);

/* Positions among the diagonals of one corner. */
typedef struct poly_link {
    int32_t twin;  /* at `to`: the same diagonal, reversed */
    int32_t ahead; /* at `from`: the first at or after the opposite direction, or -1 */
} poly_link;

typedef struct poly_graph {
    const poly_shape *shape;
    const poly_diagonal *diagonals;
    size_t *first; /* where each corner's diagonals start, and then their number */
    poly_link *links;
} poly_graph;

/* Links diagonals in linear time, and checks all that can be checked corner by corner. The graph
 * points into `list`. Free the graph even after a failure. */
poly_status poly_graph_init(poly_graph *graph, const poly_shape *shape,
                            const poly_diagonal_list *list, poly_error *error);
void poly_graph_free(poly_graph *graph);

/* The paper's sweep: lists the rotating trapezoids, in time linear in the diagonals. It fails,
 * perhaps only at the end, unless they tile the shape. */
poly_status poly_graph_rotating(const poly_graph *graph, poly_rotating_fn *receive, void *context,
                                poly_error *error);

#endif
