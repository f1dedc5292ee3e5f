/* Shortest paths in the parts with holes. */
#include "sight/paths.h"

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

/* The next corner at the same place in the same part, going round; the corner itself if none. */
static int32_t next_twin(const poly_shape *shape, int32_t corner)
{
    poly_span twins = poly_corners_at(shape, corner);
    int32_t lowest = corner;
    for (int32_t i = twins.first; i < twins.end; i++) {
        int32_t other = shape->sweep.order[i];
        if (poly_part_of(shape, other) != poly_part_of(shape, corner))
            continue;
        if (other > corner)
            return other;
        lowest = other < lowest ? other : lowest;
    }
    return lowest;
}

typedef struct building {
    poly_paths *paths;
    poly_tangents *tangents;
    poly_steps *lists; /* by stretch of corners */
} building;

static bool add_step(const poly_paths *paths, int32_t corner, int32_t other, poly_steps *steps)
{
    const poly_point *at = paths->mesh->shape->at;
    return !can_bend(paths, at[corner], other) || !can_bend(paths, at[other], corner) ||
           POLY_PUSH(*steps,
                     (poly_step){poly_paths_length(paths, at[corner], at[other]), other, 0});
}

/* The lines that graze a reflex corner are enough, unless some run exactly through further corners.
 */
static bool add_steps(const building *b, int32_t corner, poly_pieces *pieces, poly_steps *steps)
{
    const poly_paths *paths = b->paths;
    const poly_shape *shape = paths->mesh->shape;
    bool grazed = paths->kind[corner] == REFLEX && poly_is_reflex(shape, corner),
         ok = !grazed || poly_find_pieces(b->tangents, corner, pieces);
    if (ok && grazed && !pieces->tied) {
        for (int32_t i = 0; ok && i <= pieces->count; i++)
            ok = add_step(paths, corner, pieces->through[i], steps);
        return ok;
    }
    poly_visibility *visibility = &pieces->visibility;
    visibility->seen.count = 0;
    ok = ok && poly_visibility_from_corner(visibility, paths->mesh, corner);
    if (ok && paths->kind[corner] == TOUCHING)
        ok = POLY_PUSH(*steps, (poly_step){0, next_twin(shape, corner), 0});
    for (size_t i = 0; ok && i < visibility->seen.count; i++)
        ok = add_step(paths, corner, visibility->seen.items[i].corner, steps);
    return ok;
}

/* For now, `first` counts within the stretch. */
static poly_status build_stretch(void *context, size_t index)
{
    const building *b = context;
    poly_pieces pieces = {0};
    poly_steps steps = {0};
    bool ok = true;
    for (int32_t c = (int32_t)index * STRETCH, end = c + STRETCH;
         ok && c < end && c < b->paths->mesh->shape->count; c++) {
        ok = b->paths->kind[c] == CONVEX || add_steps(b, c, &pieces, &steps);
        b->paths->first[c + 1] = steps.count;
    }
    b->lists[index] = steps;
    poly_pieces_free(&pieces);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static bool build(poly_paths *paths, const poly_options *options)
{
    size_t corners = (size_t)paths->mesh->shape->count, jobs = (corners + STRETCH - 1) / STRETCH;
    building b = {paths, poly_tangents_new(paths->mesh), POLY_ZEROED(poly_steps, jobs)};
    poly_options quiet = poly_without_progress(options);
    bool ok = b.tangents && b.lists && poly_run_jobs(&quiet, jobs, build_stretch, &b) == POLY_OK;
    for (size_t job = 0; b.lists && job < jobs; job++) {
        poly_steps list = b.lists[job];
        ok = ok && POLY_RESERVE(paths->steps, list.count);
        for (size_t c = job * STRETCH; ok && c < (job + 1) * STRETCH && c < corners; c++)
            paths->first[c + 1] += paths->steps.count;
        for (size_t i = 0; ok && i < list.count; i++)
            paths->steps.items[paths->steps.count++] = list.items[i];
        free(list.items);
    }
    free(b.lists);
    poly_tangents_free(b.tangents);
    return ok;
}

bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, bool taxicab,
                     const poly_options *options)
{
    const poly_shape *shape = mesh->shape;
    *paths = (poly_paths){mesh,
                          taxicab,
                          poly_shape_cross_bound(shape),
                          POLY_ZEROED(unsigned char, shape->count),
                          POLY_ZEROED(int32_t, shape->count + 1),
                          POLY_ZEROED(size_t, shape->count + 1),
                          {0}};
    bool ok = paths->kind && paths->node && paths->first;
    for (int32_t c = 0; ok && c < shape->count; c++) {
        bool convex =
            poly_orient(shape->at[shape->previous[c]], shape->at[c], shape->at[shape->next[c]]) > 0;
        if (poly_part_has_holes(poly_part_of(shape, c)))
            paths->kind[c] = next_twin(shape, c) != c ? TOUCHING : convex ? CONVEX : REFLEX;
        paths->node[c + 1] = paths->node[c] + (paths->kind[c] != CONVEX);
    }
    return ok && build(paths, options);
}

void poly_paths_free(poly_paths *paths)
{
    free(paths->kind);
    free(paths->node);
    free(paths->first);
    free(paths->steps.items);
}

bool poly_paths_first_steps(const poly_paths *paths, poly_located place,
                            poly_visibility *visibility, poly_steps *steps)
{
    poly_point from = place.at;
    visibility->seen.count = visibility->crossed.count = steps->count = 0;
    if (!(place.corner >= 0
              ? poly_visibility_from_corner(visibility, paths->mesh, place.corner)
              : poly_visibility_from_point(visibility, paths->mesh, from, place.triangle)))
        return false;
    for (size_t i = 0; i < visibility->seen.count; i++) {
        int32_t corner = visibility->seen.items[i].corner;
        if (can_bend(paths, from, corner) &&
            !POLY_PUSH(*steps,
                       (poly_step){poly_paths_length(paths, from, paths->mesh->shape->at[corner]),
                                   corner, 0}))
            return false;
    }
    return true;
}

/* Dijkstra's algorithm spends most of its time in its heap. Here, as in Dial's algorithm, steps
 * wait in a ring of buckets by length, each a plain queue; a corner that was taken too soon is
 * simply taken again. */
enum { BUCKETS = 1024 };

typedef struct ring {
    int32_t first[BUCKETS], last[BUCKETS];
    size_t waiting;
    double per_length;
} ring;

static inline void enqueue(ring *r, poly_step *steps, int32_t index)
{
    size_t bucket = (size_t)(int64_t)(steps[index].length * r->per_length) % BUCKETS;
    steps[index].next = -1;
    *(r->first[bucket] < 0 ? &r->first[bucket] : &steps[r->last[bucket]].next) = index;
    r->last[bucket] = index;
    r->waiting++;
}

static inline bool relax(const poly_paths *paths, ring *r, poly_steps *queue, poly_step here,
                         double *distance)
{
    size_t first = paths->first[here.corner], end = paths->first[here.corner + 1];
    if (queue->count + end - first > INT32_MAX || !POLY_RESERVE(*queue, end - first))
        return false;
    for (size_t i = first; i < end; i++) {
        poly_step next = {here.length + paths->steps.items[i].length, paths->steps.items[i].corner,
                          0};
        if (next.length < distance[next.corner]) {
            distance[next.corner] = next.length;
            queue->items[queue->count] = next;
            enqueue(r, queue->items, (int32_t)queue->count++);
        }
    }
    return true;
}

bool poly_shortest_paths_from(const poly_paths *paths, const poly_part *part, poly_steps *queue,
                              double *distance)
{
    ring r;
    memset(r.first, -1, sizeof r.first);
    r.waiting = 0;
    r.per_length = (BUCKETS - 2) / fmax(part->span, 0x1p-1000); /* no step goes right round */
    for (int32_t c = part->corners.first; c < part->corners.end; c++)
        distance[c] = INFINITY;
    for (size_t i = 0; i < queue->count; i++) {
        distance[queue->items[i].corner] = queue->items[i].length;
        enqueue(&r, queue->items, (int32_t)i);
    }
    for (size_t bucket = 0; r.waiting; bucket = (bucket + 1) % BUCKETS) {
        for (; r.first[bucket] >= 0; r.waiting--) {
            poly_step here = queue->items[r.first[bucket]];
            r.first[bucket] = here.next;
            if (here.length == distance[here.corner] && !relax(paths, &r, queue, here, distance))
                return false;
        }
    }
    queue->count = 0;
    return true;
}
