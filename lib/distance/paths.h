/* Shortest paths in the parts with holes, on the reduced visibility graph: the diagonals that are
 * tangent at both ends.
 *
 * The shortest path in L2 is also shortest in L1 among those that wind the same way round the
 * holes, so one graph serves both. */
#ifndef POLY_DISTANCE_PATHS_H
#define POLY_DISTANCE_PATHS_H

#include "exact/predicates.h"
#include "mesh/sampler.h"
#include "sight/visibility.h"

#include <float.h>

/* A path that has reached a corner. */
typedef struct poly_step {
    double length;
    int32_t corner;
    /* A shortest path is taut: it turns only towards the corner's own edges. So it can go on along
     * only so many of the corner's first arcs or, if this is negative, of its last. */
    int32_t onward;
} poly_step;

typedef POLY_ARRAY(poly_step) poly_steps;

/* The arcs of the graph from one corner, counterclockwise. */
typedef struct poly_fan {
    poly_step *arcs;
    int32_t count;
    int32_t ahead; /* how many are on the side of the corner's own edge; -1 if it is not reflex */
} poly_fan;

/* Gives each of a span of fans, whose counts are set, its own part of one list. */
static inline void poly_share_out_arcs(poly_step *arcs, poly_fan *fans, poly_span span)
{
    for (int32_t i = span.first; i < span.end; i++) {
        fans[i].arcs = arcs;
        arcs += fans[i].count;
    }
}

/* Which paths count, and how long they are. All are off when zeroed. */
typedef struct poly_path_rules {
    bool taxicab;
    bool everywhere; /* the graph covers the parts without holes too */
    /* By corner: paths may bend only at these. An arc may then graze any corners on its way. */
    const bool *bends;
} poly_path_rules;

typedef struct poly_paths {
    const poly_mesh *mesh;
    poly_path_rules rules;
    double bound;        /* for poly_cross_sign_within */
    unsigned char *kind; /* by corner: whether and how a path can bend there */
    /* By corner: at how many earlier ones a path can bend; and then at how many in all. */
    int32_t *node;
    poly_fan *fans;    /* by corner */
    poly_steps *lists; /* that hold the arcs, by stretch of corners */
    size_t arc_count;
    bool closed; /* no path passes through a point where rings touch */
} poly_paths;

/* Each function that returns a bool returns false if memory ran out. */

/* Free the paths in any case. */
bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, poly_path_rules rules,
                     const poly_options *options);
void poly_paths_free(poly_paths *paths);

static inline bool poly_paths_cover(const poly_paths *paths, const poly_part *part)
{
    return paths->rules.everywhere || poly_part_has_holes(part);
}

static inline double poly_paths_length(const poly_paths *paths, poly_point a, poly_point b)
{
    return paths->rules.taxicab ? fabs(a.x - b.x) + fabs(a.y - b.y) : poly_distance(a, b);
}

static inline const poly_step *poly_first_arc(const poly_paths *paths, poly_step step)
{
    const poly_fan *fan = &paths->fans[step.corner];
    return fan->arcs + (step.onward < 0 ? fan->count + step.onward : 0);
}

/* The arcs that either of two steps to a corner can go on along. */
static inline int32_t poly_either_way(int32_t a, int32_t b, int32_t all)
{
    if ((a > 0 && b < 0) || (a < 0 && b > 0))
        return all;
    return abs(a) > abs(b) ? a : b;
}

/* 1 less the slack, within which two arrivals both count; see search.c. */
static inline double poly_tie_share(const poly_part *part)
{
    return 1 - (poly_corner_count(part) + 5) * DBL_EPSILON;
}

/* Adds the first steps that a path from a point can take, given the point's visibility polygon. */
bool poly_paths_add_steps(const poly_paths *paths, poly_located from, poly_visibility *visibility,
                          poly_steps *steps);

#endif
