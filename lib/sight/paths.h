/* Shortest paths in the parts with holes, on the reduced visibility graph: the diagonals that are
 * tangent at both ends.
 *
 * The shortest path in L2 is also shortest in L1 among those that wind the same way round the
 * holes, so one graph serves both. Paths may pass through a point where rings touch. */
#ifndef POLY_SIGHT_PATHS_H
#define POLY_SIGHT_PATHS_H

#include "exact/predicates.h"
#include "mesh/sampler.h"
#include "sight/visibility.h"

typedef struct poly_step {
    double length;
    int32_t corner;
    int32_t next,
        before; /* in a queue: the next step there, and the corner before this one, or -1 */
} poly_step;

typedef POLY_ARRAY(poly_step) poly_steps;

/* A step of the graph. A search reads little else, so it is kept small. */
typedef struct __attribute__((packed, aligned(4))) poly_arc {
    double length;
    int32_t corner;
} poly_arc;

typedef POLY_ARRAY(poly_arc) poly_arcs;

typedef struct poly_paths {
    const poly_mesh *mesh;
    bool taxicab;
    double bound;
    unsigned char *kind; /* by corner: whether and how a path can bend there */
    int32_t *
        node; /* by corner: at how many earlier ones a path can bend; and then at how many in all */
    int32_t *ahead; /* by corner: how many of its steps are on the side of its own edge; -1 if it is
                       not reflex */
    size_t *first;  /* by corner, where its steps start */
    poly_arcs steps;
} poly_paths;

/* Each function that returns a bool returns false if memory ran out. */

/* Free the paths in any case. */
bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, bool taxicab,
                     const poly_options *options);
void poly_paths_free(poly_paths *paths);

static inline double poly_paths_length(const poly_paths *paths, poly_point a, poly_point b)
{
    return paths->taxicab ? fabs(a.x - b.x) + fabs(a.y - b.y) : poly_distance(a, b);
}

/* Sets `visibility` to that of a point, and `steps` to the first steps that a path from there can
 * take. */
bool poly_paths_first_steps(const poly_paths *paths, poly_located from, poly_visibility *visibility,
                            poly_steps *steps);

/* Sets `distance`, by corner, for one part; it is infinite where no path bends. `queue` holds the
 * first steps, and is emptied. */
bool poly_shortest_paths_from(const poly_paths *paths, const poly_part *part, poly_steps *queue,
                              double *distance);

#endif
