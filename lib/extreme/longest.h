/* The longest shortest path and the longest chord. Each function that takes a line replaces it if
 * it finds a longer one, and returns false if memory ran out. */
#ifndef POLY_EXTREME_LONGEST_H
#define POLY_EXTREME_LONGEST_H

#include "extreme/corner_tree.h"

/* In path_without_holes.c. It is exact. */
bool poly_longest_without_holes(poly_corner_tree *tree, const poly_part *part, poly_line *line);

/* In path_around_holes.c. It raises the line's bound to cover the part. */
bool poly_longest_around_holes(poly_map *map, const poly_part *part, const poly_options *options,
                               poly_line *line);

/* In chord.c. */
bool poly_longest_chord_of(const poly_mesh *mesh, const poly_part *part,
                           const poly_options *options, poly_line *line);

/* In longest.c: the same for a whole shape. Closed pinches must not cut a part in pieces, unless
 * the chord is wanted. */
poly_status poly_find_longest(const poly_mesh *mesh, bool chord, const poly_options *options,
                              poly_longest *result, poly_error *error);

#endif
