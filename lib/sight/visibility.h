/* The visibility polygon of one point: the corners that it sees, in counterclockwise order, and the
 * edge that it sees between each corner and the next. */
#ifndef POLY_SIGHT_VISIBILITY_H
#define POLY_SIGHT_VISIBILITY_H

#include "exact/predicates.h"
#include "mesh/mesh.h"

/* The nearest corner in some direction, and the edge that is seen just counterclockwise of it. */
typedef struct poly_visible_corner {
    int32_t corner, eta;
} poly_visible_corner;

typedef struct poly_beam {
    int32_t half, left; /* the half-edge to cross next, and the corner that bounds the beam */
} poly_beam;

/* A triangle that the open beam between two corners enters. One that the point lies in is seen
 * whole, and has -1 for both. */
typedef struct poly_crossed {
    int32_t entry, right, left;
} poly_crossed;

/* Whether a point of a crossed triangle is in the closed beam that crosses it. */
static inline bool poly_crossed_covers(const poly_shape *shape, poly_crossed crossed,
                                       poly_point from, poly_point p)
{
    return crossed.right < 0 || (poly_orient(from, shape->at[crossed.right], p) >= 0 &&
                                 poly_orient(from, shape->at[crossed.left], p) <= 0);
}

/* Empty when zeroed. Its memory is reused from one point to the next. */
typedef struct poly_visibility {
    POLY_ARRAY(poly_visible_corner) seen;
    POLY_ARRAY(poly_beam) stack;
    /* If this is not 0, an expansion lists `crossed`, and leaves all else unfinished once that has
     * more entries than this. No rotational sweep then takes over. */
    size_t most_crossed;
    POLY_ARRAY(poly_crossed) crossed;
    /* If this is set, a rotational sweep also follows each line of sight on past its first corner.
     */
    bool follows_rays;
    POLY_ARRAY(int32_t) reached; /* a corner at each place that is seen, if need be past others */
    POLY_ARRAY(int32_t) stops; /* for each of `seen`, the corner at which its ray ends, or ~edge */
    bool whole_turn;           /* the sweep went all the way round */
} poly_visibility;

void poly_visibility_free(poly_visibility *visibility);

/* Whether the last expansion entered more than `most_crossed` triangles, and so was left
 * unfinished. */
static inline bool poly_expansion_gave_up(const poly_visibility *visibility)
{
    return visibility->crossed.count > visibility->most_crossed;
}

/* Each of these adds to `seen`, and returns false if memory ran out. */

/* From a corner, within its own wedge, in O(n log n) at worst. The first corner is along the
 * edge that leaves it; the last is along the edge that arrives, which is also its `eta`. */
bool poly_visibility_from_corner(poly_visibility *visibility, const poly_mesh *mesh,
                                 int32_t corner);

/* The same, always by a rotational sweep. */
bool poly_visibility_by_sweep(poly_visibility *visibility, const poly_shape *shape, int32_t corner);

/* From a point of a triangle that is not a corner. For a point on an edge it is as for a corner;
 * otherwise it goes all the way round, and the last corner repeats the first. */
bool poly_visibility_from_point(poly_visibility *visibility, const poly_mesh *mesh, poly_point from,
                                int32_t triangle);

/* From a corner or another point, by expansion, in place of what it held. */
bool poly_visibility_from(poly_visibility *visibility, const poly_mesh *mesh, poly_located place);

/* The same by a rotational sweep. If that goes all the way round, no corner is repeated. It leaves
 * `crossed` as it is. */
bool poly_sweep_from(poly_visibility *visibility, const poly_mesh *mesh, poly_located place);

/* After a sweep from a point that followed its rays: whether that sees another, which is no corner.
 */
bool poly_sweep_sees(const poly_visibility *visibility, const poly_shape *shape, poly_point from,
                     poly_point p);

/* The corners on a line of sight, and the triangles that contain a stretch of it. */
typedef struct poly_ray_path {
    POLY_ARRAY(int32_t) corners, triangles;
    int32_t edge;         /* that it meets after its last corner, or -1 if it stops there */
    bool keeps_to_wedges; /* may be set, to stop it where rings touch */
} poly_ray_path;

/* Where a line of sight ends. The place is rounded, and the distance is that of the true place. */
typedef struct poly_sighting {
    poly_point at;
    double distance;
} poly_sighting;

/* Where the whole line through two points meets an edge, which is not along it. */
poly_sighting poly_sight_edge(const poly_shape *shape, poly_point from, poly_point through,
                              int32_t edge);

/* Sets `path` to the line from `from` through a corner, from that corner on. */
bool poly_follow_ray(const poly_mesh *mesh, poly_point from, int32_t corner, poly_ray_path *path);

/* After each corner in `seen`, inserts those that lie behind it on the same line of sight, and
 * drops a last corner that repeats the first. The edges are then of no use. */
bool poly_see_past_corners(poly_visibility *visibility, const poly_mesh *mesh, poly_point from);

#endif
