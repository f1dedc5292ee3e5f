/* The shortest paths from one point after another, in the graph of paths.h. */
#ifndef POLY_DISTANCE_SEARCH_H
#define POLY_DISTANCE_SEARCH_H

#include "distance/paths.h"

/* Once an expansion has entered so many triangles for each that there is, a sweep is quicker. */
enum { POLY_MOST_CROSSINGS = 4 };

/* Set `paths` and any options of `visibility`, and zero the rest. Its memory is reused. */
typedef struct poly_search {
    const poly_paths *paths;
    /* If this is set, points other than corners look through it in place of the paths' own mesh. It
     * has walls across dead ends; see dead_ends.h. */
    const poly_mesh *pruned;
    poly_visibility visibility;
    poly_steps steps;
    double *distance; /* by corner of the part; infinite where no path bends */
    int32_t *onward;  /* by corner, as in poly_step */
} poly_search;

void poly_search_free(poly_search *search);

/* These return false if memory ran out. */

/* Sets `visibility` to that of a point, and adds the first steps from there to `steps`. If the
 * expansion gives up, a rotational sweep takes over. */
bool poly_search_look(poly_search *search, poly_located from);
/* Sets `visibility` and `distance` for a source in a part. */
bool poly_search_from(poly_search *search, const poly_part *part, poly_located from);

/* Copies the distances into one column of a table that has a row for each corner of the part at
 * which paths bend. `width` is the length of a row. */
void poly_search_store(const poly_search *search, const poly_part *part, double *column,
                       size_t width);

#endif
