/* The points (i step, j step), for whole i and j, that may lie in a shape. */
#ifndef POLY_POINTS_GRID_H
#define POLY_POINTS_GRID_H

#include "shape/shape.h"

typedef POLY_ARRAY(poly_point) poly_point_list;

/* Lists, by x and then by y, all that are in the shape and a few that are just outside. A step of
 * 0.1 means one tenth: the points are the doubles nearest to its multiples. */
poly_status poly_grid_candidates(const poly_shape *shape, double step, size_t limit,
                                 poly_point_list *points, poly_error *error);

#endif
