/* Building the graph of the shortest paths around holes. */
#include "distance/paths.h"

#include "base/jobs.h"
#include "exact/predicates.h"
#include "sight/tangents.h"

#include <string.h>

/* A straight corner counts as reflex, since diagonals stop at it. */
enum { CONVEX, REFLEX, TOUCHING };
enum { STRETCH = 256 };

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

/* Lists the steps from the first of `corners`, counterclockwise. The lines that graze a reflex
 * corner are enough to find them, unless some run exactly through further corners. */
static bool add_steps(const building *b, poly_span corners, poly_pieces *pieces, poly_steps *steps)
{
    int32_t corner = corners.first;
    poly_paths *paths = b->paths;
    const poly_shape *shape = paths->mesh->shape;
    poly_visibility *visibility = &pieces->visibility;
    bool grazed = paths->kind[corner] == REFLEX && poly_is_reflex(shape, corner),
         whole = !grazed || paths->rules.bends,
         ok = whole || poly_find_pieces(&b->tangents, corners, pieces);
    whole |= pieces->tied;
    visibility->seen.count = 0;
    ok = ok && (!whole || (poly_visibility_from_corner(visibility, paths->mesh, corner) &&
                           (!paths->rules.bends ||
                            poly_see_past_corners(visibility, paths->mesh, shape->at[corner]))));
    if (ok && paths->kind[corner] == TOUCHING)
        ok = POLY_PUSH(*steps, (poly_step){0, poly_next_twin(shape, corner), 0});
    size_t first = steps->count, count = whole ? visibility->seen.count : (size_t)pieces->count + 1;
    for (int ahead = grazed; ahead >= 0; ahead--) {
        paths->fans[corner].ahead = grazed ? (int32_t)(steps->count - first) : -1;
        for (size_t i = 0; ok && i < count; i++) {
            int32_t other = whole ? visibility->seen.items[i].corner : pieces->through[i];
            if (can_bend(paths, shape->at[corner], other) &&
                can_bend(paths, shape->at[other], corner) &&
                (!grazed || is_ahead(shape, corner, other) == ahead))
                ok = POLY_PUSH(*steps, (poly_step){poly_paths_length(paths, shape->at[corner],
                                                                     shape->at[other]),
                                                   other, 0});
        }
    }
    return ok;
}

static size_t stretch_count(const poly_paths *paths)
{
    return ((size_t)paths->mesh->shape->count + STRETCH - 1) / STRETCH;
}

static poly_span stretch_at(const poly_paths *paths, size_t index)
{
    int32_t first = (int32_t)index * STRETCH, count = paths->mesh->shape->count;
    return (poly_span){first, count - first < STRETCH ? count : first + STRETCH};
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
        ok = b->paths->kind[c] == CONVEX ||
             add_steps(b, (poly_span){c, corners.end}, &pieces, &steps);
        fans[c].count = (int32_t)(steps.count - before);
    }
    poly_step *arcs = ok ? POLY_NEW(poly_step, steps.count) : NULL; /* with no room to spare */
    b->paths->lists[index] = (poly_steps){arcs, steps.count, steps.count};
    if (arcs && steps.count)
        memcpy(arcs, steps.items, steps.count * sizeof *arcs);
    for (int32_t c = corners.first; arcs && c < corners.end; arcs += fans[c++].count)
        fans[c].arcs = arcs;
    free(steps.items);
    poly_pieces_free(&pieces);
    return arcs ? POLY_OK : POLY_NO_MEMORY;
}

/* How many of some steps, counting from a wall, are not clearly past the line on from a corner. */
static inline int32_t count_taut(const poly_paths *paths, poly_point before, poly_point at,
                                 const poly_step *wall, int32_t count, int way)
{
    int32_t low = 0;
    for (int32_t middle = 0; low < count;
         middle = low + (count - low) / 2) { /* the wall comes first */
        poly_point to = paths->mesh->shape->at[wall[way * (ptrdiff_t)middle].corner];
        bool past = way > 0 ? poly_cross_exceeds(paths->bound, before, at, at, to)
                            : poly_cross_exceeds(paths->bound, at, to, before, at);
        *(past ? &count : &low) = middle + !past;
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
    int32_t first = count_taut(paths, before, at, fan.arcs, fan.ahead, 1),
            last =
                count_taut(paths, before, at, fan.arcs + fan.count - 1, fan.count - fan.ahead, -1);
    return first && last ? fan.count : first - last;
}

static poly_status link_stretch(void *context, size_t index)
{
    const poly_paths *paths = context;
    poly_span corners = stretch_at(paths, index);
    for (int32_t c = corners.first; c < corners.end; c++)
        for (poly_step *arc = paths->fans[c].arcs; arc < paths->fans[c].arcs + paths->fans[c].count;
             arc++)
            arc->onward = find_onward(paths, paths->mesh->shape->at[c], arc->corner);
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

bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, poly_path_rules rules,
                     const poly_options *options)
{
    const poly_shape *shape = mesh->shape;
    *paths = (poly_paths){mesh,
                          rules,
                          poly_shape_cross_bound(shape),
                          POLY_ZEROED(unsigned char, shape->count),
                          POLY_ZEROED(int32_t, shape->count + 1),
                          POLY_ZEROED(poly_fan, shape->count),
                          NULL,
                          0,
                          !rules.bends && options && options->pinches == POLY_PINCHES_CLOSED};
    paths->lists = POLY_ZEROED(poly_steps, stretch_count(paths));
    bool ok = paths->kind && paths->node && paths->fans && paths->lists;
    for (int32_t c = 0; ok && c < shape->count; c++) {
        bool convex =
            poly_orient(shape->at[shape->previous[c]], shape->at[c], shape->at[shape->next[c]]) > 0;
        if (poly_paths_cover(paths, poly_part_of(shape, c)) && (!rules.bends || rules.bends[c]))
            paths->kind[c] = !paths->closed && poly_next_twin(shape, c) != c ? TOUCHING
                             : convex                                        ? CONVEX
                                                                             : REFLEX;
        paths->node[c + 1] = paths->node[c] + (paths->kind[c] != CONVEX);
    }
    return ok && build(paths, options);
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
    if (place.corner >= 0 &&
        paths->kind[place.corner] == TOUCHING) /* its arcs lead into each wedge there */
        return POLY_PUSH(*steps, (poly_step){0, place.corner, paths->fans[place.corner].count});
    if (paths->rules.bends && !poly_see_past_corners(visibility, paths->mesh, from))
        return false;
    for (size_t i = 0; i < visibility->seen.count; i++) {
        int32_t corner = visibility->seen.items[i].corner;
        if (can_bend(paths, from, corner) &&
            !POLY_PUSH(*steps,
                       (poly_step){poly_paths_length(paths, from, paths->mesh->shape->at[corner]),
                                   corner, paths->fans[corner].count}))
            return false;
    }
    return true;
}
