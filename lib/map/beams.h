/* A shortest path map, as beams that may overlap. An apex is a source, or a corner at which paths
 * bend. Its beams cross the triangles in straight lines, and a place's distance is the least that
 * any beam over it gives.
 *
 *                     left side  _ - +
 *                       _ - +        |
 *              _ - "        | piece  | window
 *     apex o  - - - - - - - + - - - -+
 *               right side  entry    exit
 *
 * A beam is cut into pieces, one in each triangle. A piece's window is where it leaves that. */
#ifndef POLY_MAP_BEAMS_H
#define POLY_MAP_BEAMS_H

#include "base/heap.h"
#include "exact/predicates.h"
#include "mesh/sampler.h"

/* Apexes are numbered as the corners are, and then come the sources. */
typedef struct poly_apex {
    poly_point at;
    double distance; /* infinite if it has not been reached; every corner has one */
    double rest;     /* of a reflex corner's distance: what rounding has dropped from it */
    int32_t source;
    int32_t previous; /* the apex that its path comes from; -1 for a source */
    /* For a reflex corner, along the edge that arrives and along the edge that leaves: the earlier
     * apex whose shadow is the widest, and the one whose shadow has been spread; or -1. */
    int32_t shadow[2], spread[2];
    unsigned char kind, state;
} poly_apex;

/* Where a beam leaves a triangle. Its piece is the part of that triangle which the beam covers. */
typedef struct poly_window {
    int32_t apex, half;
    int32_t side[2]; /* right and left: a corner that it points to, or ~ an apex that it points away
                        from */
    int32_t parent;  /* by which the beam entered, or -1 if the apex is in the closed triangle */
    int32_t next;    /* of the same triangle, or -1 */
} poly_window;

/* One map after another, in the same memory. */
typedef struct poly_map {
    const poly_mesh *mesh;
    double bound; /* for poly_cross_sign_within */
    double slack; /* the share of a path's length that rounding may have added */
    POLY_ARRAY(poly_apex) apexes;
    POLY_ARRAY(poly_window) windows; /* each after its parent */
    int32_t *first_window;           /* by triangle, or -1 */
    POLY_ARRAY(int32_t) triangles;   /* those that have windows */
    POLY_ARRAY(int32_t) reached;     /* corners */
    bool keeps_to_part;              /* may be set; see poly_map_spread */
    bool overlaps;                   /* beams may overlap */
    bool failed;
    poly_heap waiting;
    POLY_ARRAY(struct poly_open_beam) stack;
} poly_map;

/* With `closed`, no path passes through a point where rings touch. These two return false if memory
 * ran out. Free the map in any case. */
bool poly_map_init(poly_map *map, const poly_mesh *mesh, bool closed);
/* The sources are at different places. One at a corner is in all the wedges there. With
 * `keeps_to_part` it is only in those that a path from that corner's own wedge can enter. */
bool poly_map_spread(poly_map *map, const poly_located *sources, int32_t count);
void poly_map_free(poly_map *map);

/* Two distances that differ by less than this share are equal but for rounding. */
#define POLY_MAP_TIE 0x1p-48

typedef struct poly_reach {
    double distance; /* infinite if no path leads there */
    int32_t source;  /* the first of the nearest */
    int32_t apex;    /* at which a shortest path bends last */
} poly_reach;

/* The shorter of two paths. If their lengths are tied, it gets the first of their sources. */
static inline poly_reach poly_nearer(poly_reach a, poly_reach b)
{
    bool b_wins = b.distance < a.distance * (1 - POLY_MAP_TIE);
    bool b_ties = b.distance * (1 - POLY_MAP_TIE) <= a.distance;
    poly_reach nearer = b.distance < a.distance ? b : a;
    nearer.source = b_wins || (b_ties && b.source < a.source) ? b.source : a.source;
    return nearer;
}

/* At a corner, it is for that corner's own wedge. */
poly_reach poly_map_look_up(const poly_map *map, poly_located place);

/* A direction, as two points, so that signs are exact. */
typedef struct poly_way {
    poly_point from, to;
} poly_way;

static inline poly_way poly_way_along(const poly_mesh *mesh, int32_t half)
{
    const poly_point *at = mesh->shape->at;
    return (poly_way){at[mesh->corner[half]], at[mesh->corner[poly_half_next(half)]]};
}

/* The direction of a side of a beam, as poly_window names it. */
static inline poly_way poly_way_of(const poly_map *map, int32_t apex, int32_t side)
{
    const poly_apex *all = map->apexes.items;
    return side >= 0 ? (poly_way){all[apex].at, all[side].at}
                     : (poly_way){all[~side].at, all[apex].at};
}

/* Whether a place of a window's triangle is in its closed beam. */
static inline bool poly_window_covers(const poly_map *map, const poly_window *w, poly_point p)
{
    poly_point apex = map->apexes.items[w->apex].at;
    poly_way right = poly_way_of(map, w->apex, w->side[0]);
    poly_way left = poly_way_of(map, w->apex, w->side[1]);
    return poly_cross_sign_within(map->bound, right.from, right.to, apex, p) >= 0 &&
           poly_cross_sign_within(map->bound, left.from, left.to, apex, p) <= 0;
}

/* Where a side of a beam crosses a half-edge, from 0 at its start to 1 at its end. */
static inline double poly_crossing(const poly_map *map, int32_t apex, int32_t side, int32_t half)
{
    int32_t start = map->mesh->corner[half];
    int32_t end = map->mesh->corner[poly_half_next(half)];
    if (side == start)
        return 0;
    if (side == end)
        return 1;
    const poly_point *at = map->mesh->shape->at;
    poly_way way = poly_way_of(map, apex, side);
    double before = fabs(poly_cross(way.from, way.to, way.from, at[start]));
    double after = fabs(poly_cross(way.from, way.to, way.from, at[end]));
    return before > 0 ? before / (before + after) : 0;
}

/* Whether all of a beam, where it crosses a half-edge from `right` to `left`, is clearly further
 * than a path by way of one end of that half-edge. */
bool poly_is_beaten(const poly_map *map, const poly_apex *apex, int32_t half, double right,
                    double left);

#endif
