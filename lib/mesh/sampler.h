/* Uniform random points in a shape, in an order that keeps neighbours together.
 *
 * A position in [0, 1) picks a triangle by its area, and then a place in it by halving it again
 * and again across its longest side. So evenly spread positions give evenly spread points. */
#ifndef POLY_MESH_SAMPLER_H
#define POLY_MESH_SAMPLER_H

#include "mesh/mesh.h"

typedef struct poly_sampler {
    const poly_mesh *mesh;
    int32_t count, *triangles;
    /* If this is not null, each entry is just a cell of its triangle. The bits after the leading 1
     * say which half is kept at each halving. */
    uint32_t *halves;
    int32_t *first; /* where each part starts among them, and then their number */
    double *before; /* the area, or the weight, before each of them, and then the total */
} poly_sampler;

/* False if memory ran out. */
bool poly_sampler_init(poly_sampler *sampler, const poly_mesh *mesh);
void poly_sampler_free(poly_sampler *sampler);

double poly_triangle_area(const poly_mesh *mesh, int32_t triangle);
/* Keeps one half of a triangle, as a position does. It returns the corner that both halves had.
 * The first half runs from the earlier of the other two corners to that one, and the second goes on
 * to the later, so that successive cells mostly touch. The new corner is in the middle. */
int poly_halve(poly_point p[3], bool second);

/* From one part, or all for null. The point is exactly in its triangle, in spite of rounding. */
poly_located poly_sampler_draw(const poly_sampler *sampler, const poly_part *part, double position,
                               uint64_t *random);

#endif
