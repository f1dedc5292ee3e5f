/* Dead ends are peeled off from their tips, as in finding the 2-core of the dual graph. */
#include "mesh/dead_ends.h"

#include "base/memory.h"

#include <string.h>

/* The only side that leads to a triangle which is not yet known to be in a dead end; or -1. */
static int32_t only_way_on(const poly_mesh *mesh, const int32_t *way_out, int32_t triangle)
{
    int32_t way = -1;
    for (int32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        bool open = mesh->twin[half] >= 0 && way_out[mesh->twin[half] / 3] < 0;
        if ((open && way >= 0) ||
            poly_next_twin(mesh->shape, mesh->corner[half]) != mesh->corner[half])
            return -1;
        way = open ? half : way;
    }
    return way;
}

int32_t *poly_find_dead_ends(const poly_mesh *mesh)
{
    int32_t *way_out = POLY_NEW(int32_t, mesh->count);
    for (int32_t t = 0; way_out && t < mesh->count; t++)
        way_out[t] = -1;
    for (int32_t first = 0; way_out && first < mesh->count; first++)
        for (int32_t t = first;
             way_out[t] < 0 && (way_out[t] = only_way_on(mesh, way_out, t)) >= 0;)
            t = mesh->twin[way_out[t]] / 3;
    return way_out;
}

int32_t *poly_close_dead_ends(const poly_mesh *mesh, const int32_t *way_out)
{
    int32_t *twin = POLY_NEW(int32_t, 3 * (size_t)mesh->count);
    if (twin)
        memcpy(twin, mesh->twin, 3 * (size_t)mesh->count * sizeof *twin);
    for (int32_t t = 0; twin && t < mesh->count; t++)
        if (way_out[t] >= 0)
            twin[mesh->twin[way_out[t]]] = ~0;
    return twin;
}

void poly_open_dead_end(const poly_mesh *mesh, const int32_t *way_out, int32_t triangle,
                        int32_t *twin)
{
    for (int32_t way; (way = way_out[triangle]) >= 0 && twin[mesh->twin[way]] < 0;
         triangle = mesh->twin[way] / 3)
        twin[mesh->twin[way]] = way;
}
