/* A spatial index of one set of points, which many shapes and threads share. */
#ifndef POLY_POINTS_POINT_INDEX_H
#define POLY_POINTS_POINT_INDEX_H

#include "mesh/mesh.h"

typedef struct poly_point_index poly_point_index;
typedef POLY_ARRAY(int32_t) poly_positions;

/* The points must outlive it. Null if memory ran out. */
poly_point_index *poly_point_index_new(const poly_weighted_point *points, size_t count);
void poly_point_index_free(poly_point_index *index);

/* Lists, in increasing order, the positions of all points that are within `reach` of a shape, and
 * of some others. False if memory ran out. */
bool poly_points_near(poly_point_index *index, const poly_mesh *mesh, double reach,
                      poly_positions *found);

#endif
