/* Building the graph of the shortest paths around holes. */
#include "distance/paths.h"

#include "base/jobs.h"
#include "exact/predicates.h"
#include "sight/tangents.h"

#include <string.h>

/* A straight corner counts as reflex, since diagonals stop at it. */
enum { CONVEX, REFLEX, TOUCHING };
enum { STRETCH = 256 }; /* the corners of one job */

/* Whether a path from a point may go on round a corner: not if its edges are clearly on opposite
 * sides. A false yes is harmless, since it only offers a longer path. */
static inline bool can_bend(const poly_paths *paths, poly_point from, int32_t corner)
{
    const poly_shape *shape = paths->mesh->shape;
    const poly_point *at = shape->at;
    if (paths->kind[corner] != REFLEX)
        return paths->kind[corner] == TOUCHING;
    double bound = paths->bound;
    poly_point before = at[shape->previous[corner]], after = at[shape->next[corner]];
    /* The bitwise operators save branches, which would be mispredicted. */
    int left = (int)poly_cross_exceeds(bound, from, at[corner], from, before) |
               poly_cross_exceeds(bound, from, at[corner], from, after);
    int right = (int)poly_cross_exceeds(bound, from, before, from, at[corner]) |
                poly_cross_exceeds(bound, from, after, from, at[corner]);
    return !(left & right);
}

typedef struct building {
    poly_paths *paths;
    poly_tangents tangents;
} building;

/* Whether a corner is less than a half turn counterclockwise of a reflex corner's own edge. */
static bool is_ahead(const poly_shape *shape, int32_t corner, int32_t other)
{
    poly_point at = shape->at[corner], next = shape->at[shape->next[corner]];
    return other == shape->next[corner] || !poly_second_half(at, next, at, shape->at[other]);
}

/* The corners to which one corner may have arcs, counterclockwise. They are either all that it
 * sees, or just those on the lines that graze it. */
typedef struct neighbours {
    const poly_visible_corner *seen;
    const int32_t *grazed;
    size_t count;
} neighbours;

/* For the first of `corners`. The lines that graze a reflex corner are enough, unless some run
 * exactly through further corners. */
static bool find_neighbours(const building *b, poly_span corners, bool is_grazed,
                            poly_pieces *pieces, neighbours *found)
{
    const poly_paths *paths = b->paths;
    if (is_grazed && !paths->rules.bends) {
        if (!poly_find_pieces(&b->tangents, corners, pieces))
            return false;
        *found = (neighbours){NULL, pieces->through, (size_t)pieces->count + 1};
        if (!pieces->tied)
            return true;
    }
    poly_visibility *visibility = &pieces->visibility;
    poly_point at = paths->mesh->shape->at[corners.first];
    visibility->seen.count = 0;
    if (!poly_visibility_from_corner(visibility, paths->mesh, corners.first))
        return false;
    if (paths->rules.bends && !poly_see_past_corners(visibility, paths->mesh, at))
        return false;
    *found = (neighbours){visibility->seen.items, NULL, visibility->seen.count};
    return true;
}

enum { BEHIND, AHEAD, EITHER_SIDE };

/* Adds the arcs to those neighbours on one side at which both ends are tangent. */
static bool add_arcs(const poly_paths *paths, int32_t corner, neighbours near, int side,
                     poly_steps *steps)
{
    const poly_shape *shape = paths->mesh->shape;
    const poly_point *at = shape->at;
    POLY_ASSERT(near.count == 0 || near.grazed || near.seen);
    for (size_t i = 0; i < near.count; i++) {
        int32_t other = near.grazed ? near.grazed[i] : near.seen[i].corner;
        if (!can_bend(paths, at[corner], other) || !can_bend(paths, at[other], corner))
            continue;
        if (side != EITHER_SIDE && is_ahead(shape, corner, other) != (side == AHEAD))
            continue;
        double length = poly_paths_length(paths, at[corner], at[other]);
        if (!POLY_PUSH(*steps, (poly_step){length, other, 0}))
            return false;
    }
    return true;
}

/* Lists the arcs from the first of `corners`. At a pinch, an arc of no length leads to the next
 * wedge.
 */
static bool add_steps(const building *b, poly_span corners, poly_pieces *pieces, poly_steps *steps)
{
    int32_t corner = corners.first;
    poly_paths *paths = b->paths;
    const poly_shape *shape = paths->mesh->shape;
    bool is_grazed = paths->kind[corner] == REFLEX && poly_is_reflex(shape, corner);
    neighbours near;
    if (!find_neighbours(b, corners, is_grazed, pieces, &near))
        return false;
    if (paths->kind[corner] == TOUCHING &&
        !POLY_PUSH(*steps, (poly_step){0, poly_next_twin(shape, corner), 0}))
        return false;
    if (!is_grazed) {
        paths->fans[corner].ahead = -1;
        return add_arcs(paths, corner, near, EITHER_SIDE, steps);
    }
    size_t first = steps->count;
    if (!add_arcs(paths, corner, near, AHEAD, steps))
        return false;
    paths->fans[corner].ahead = (int32_t)(steps->count - first);
    return add_arcs(paths, corner, near, BEHIND, steps);
}

static size_t stretch_count(const poly_paths *paths)
{
    return ((size_t)paths->mesh->shape->count + STRETCH - 1) / STRETCH;
}

static poly_span stretch_at(const poly_paths *paths, size_t index)
{
    return poly_next_span((int32_t)index * STRETCH, STRETCH, paths->mesh->shape->count);
}

static poly_status build_stretch(void *context, size_t index)
{
    const building *b = context;
    poly_span corners = stretch_at(b->paths, index);
    poly_fan *fans = b->paths->fans;
    poly_pieces pieces = {0};
    poly_steps steps = {0};
    bool ok = true;
    for (int32_t c = corners.first; ok && c < corners.end; c++) {
        size_t before = steps.count;
        if (b->paths->kind[c] != CONVEX)
            ok = add_steps(b, (poly_span){c, corners.end}, &pieces, &steps);
        fans[c].count = (int32_t)(steps.count - before);
    }
    poly_step *arcs = ok ? POLY_NEW(poly_step, steps.count) : NULL; /* with no room to spare */
    b->paths->lists[index] = (poly_steps){arcs, steps.count, steps.count};
    if (arcs && steps.count)
        memcpy(arcs, steps.items, steps.count * sizeof *arcs);
    if (arcs)
        poly_share_out_arcs(arcs, fans, corners);
    free(steps.items);
    poly_pieces_free(&pieces);
    return arcs ? POLY_OK : POLY_NO_MEMORY;
}

/* How many of some arcs, counting from a wall, are not clearly past the line on from a corner.
 * `way` is 1 or -1, for the direction in which they are counted. It is a binary search that tries
 * the wall's own arc first, since one of a corner's two sides always has none. */
static inline int32_t count_taut(const poly_paths *paths, poly_point before, poly_point at,
                                 const poly_step *wall, int32_t count, int way)
{
    int32_t low = 0, high = count;
    for (int32_t middle = 0; low < high; middle = low + (high - low) / 2) {
        poly_point to = paths->mesh->shape->at[wall[way * (ptrdiff_t)middle].corner];
        bool past = way > 0 ? poly_cross_exceeds(paths->bound, before, at, at, to)
                            : poly_cross_exceeds(paths->bound, at, to, before, at);
        if (past)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* In L1 a slack path may be as short as a taut one and take its place, so there all arcs are tried.
 */
static int32_t find_onward(const poly_paths *paths, poly_point before, int32_t corner)
{
    poly_fan fan = paths->fans[corner];
    if (paths->rules.taxicab || fan.ahead < 0 || !fan.count)
        return fan.count;
    poly_point at = paths->mesh->shape->at[corner];
    const poly_step *last_arc = fan.arcs + fan.count - 1;
    int32_t ahead = count_taut(paths, before, at, fan.arcs, fan.ahead, 1);
    int32_t behind = count_taut(paths, before, at, last_arc, fan.count - fan.ahead, -1);
    if (ahead && behind)
        return fan.count;
    return ahead ? ahead : -behind;
}

static poly_status link_stretch(void *context, size_t index)
{
    const poly_paths *paths = context;
    poly_span corners = stretch_at(paths, index);
    for (int32_t c = corners.first; c < corners.end; c++) {
        poly_fan fan = paths->fans[c];
        for (poly_step *arc = fan.arcs; arc < fan.arcs + fan.count; arc++)
            arc->onward = find_onward(paths, paths->mesh->shape->at[c], arc->corner);
    }
    return POLY_OK;
}

static bool build(poly_paths *paths, const poly_options *options)
{
    size_t jobs = stretch_count(paths);
    building b = {.paths = paths};
    poly_options quiet = poly_without_progress(options);
    bool ok = poly_tangents_init(&b.tangents, paths->mesh, options) &&
              poly_run_jobs(&quiet, jobs, build_stretch, &b) == POLY_OK &&
              poly_run_jobs(&quiet, jobs, link_stretch, paths) == POLY_OK;
    for (size_t job = 0; job < jobs; job++)
        paths->arc_count += paths->lists[job].count;
    poly_tangents_free(&b.tangents);
    return ok;
}

/* A corner at which no path may bend counts as convex. */
static unsigned char kind_of(const poly_paths *paths, int32_t c)
{
    const poly_shape *shape = paths->mesh->shape;
    const bool *bends = paths->rules.bends;
    if (!poly_paths_cover(paths, poly_part_of(shape, c)) || (bends && !bends[c]))
        return CONVEX;
    if (!paths->closed && poly_next_twin(shape, c) != c)
        return TOUCHING;
    const poly_point *at = shape->at;
    return poly_orient(at[shape->previous[c]], at[c], at[shape->next[c]]) > 0 ? CONVEX : REFLEX;
}

bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, poly_path_rules rules,
                     const poly_options *options)
{
    const poly_shape *shape = mesh->shape;
    bool closed = !rules.bends && options && options->pinches == POLY_PINCHES_CLOSED;
    *paths = (poly_paths){.mesh = mesh,
                          .rules = rules,
                          .bound = poly_shape_cross_bound(shape),
                          .kind = POLY_ZEROED(unsigned char, shape->count),
                          .node = POLY_ZEROED(int32_t, shape->count + 1),
                          .fans = POLY_ZEROED(poly_fan, shape->count),
                          .closed = closed};
    paths->lists = POLY_ZEROED(poly_steps, stretch_count(paths));
    if (!paths->kind || !paths->node || !paths->fans || !paths->lists)
        return false;
    for (int32_t c = 0; c < shape->count; c++) {
        paths->kind[c] = kind_of(paths, c);
        paths->node[c + 1] = paths->node[c] + (paths->kind[c] != CONVEX);
    }
    return build(paths, options);
}

void poly_paths_free(poly_paths *paths)
{
    POLY_FREE(paths->kind, paths->node, paths->fans);
    for (size_t i = 0; paths->lists && i < stretch_count(paths); i++)
        free(paths->lists[i].items);
    free(paths->lists);
}

bool poly_paths_add_steps(const poly_paths *paths, poly_located place, poly_visibility *visibility,
                          poly_steps *steps)
{
    poly_point from = place.at;
    /* The arcs of a pinch lead into each wedge there. */
    if (place.corner >= 0 && paths->kind[place.corner] == TOUCHING)
        return POLY_PUSH(*steps, (poly_step){0, place.corner, paths->fans[place.corner].count});
    if (paths->rules.bends && !poly_see_past_corners(visibility, paths->mesh, from))
        return false;
    for (size_t i = 0; i < visibility->seen.count; i++) {
        int32_t corner = visibility->seen.items[i].corner;
        if (!can_bend(paths, from, corner))
            continue;
        double length = poly_paths_length(paths, from, paths->mesh->shape->at[corner]);
        if (!POLY_PUSH(*steps, (poly_step){length, corner, paths->fans[corner].count}))
            return false;
    }
    return true;
}
