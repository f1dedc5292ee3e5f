/* The longest line that a search has found so far: a shortest path, or a chord. */
#ifndef POLY_EXTREME_LINE_H
#define POLY_EXTREME_LINE_H

#include "map/beams.h"

typedef POLY_ARRAY(poly_point) poly_polyline;

/* In working units. Empty when zeroed; free `corners.items`. */
typedef struct poly_line {
    poly_polyline corners;
    double length;
    double bound; /* no line in the parts searched so far is longer than both this and `length` */
} poly_line;

/* Adds a place to the end of a path, and keeps only the places where that bends. False if memory
 * ran out. */
bool poly_extend_path(poly_polyline *path, poly_point place);

/* Sets `path` to the way from a place that a map reaches to its source. False if memory ran out. */
bool poly_trace_to_source(const poly_map *map, poly_located place, poly_polyline *path);

/* Finds the place at a distance along a path, in one of some triangles. False if rounding has put
 * it outside them all. */
bool poly_locate_on_path(const poly_mesh *mesh, const int32_t *triangles, size_t count,
                         const poly_polyline *path, double distance, poly_located *place);

/* Gives the line in the units of the input, starting at its end that is further left. */
poly_status poly_give_line(const poly_shape *shape, poly_line *line, poly_longest *result,
                           poly_error *error);

#endif
