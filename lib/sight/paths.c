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
    poly_arcs *lists; /* by stretch of corners */
} building;

/* Whether a corner is less than a half turn counterclockwise of a reflex corner's own edge. */
static bool is_ahead(const poly_shape *shape, int32_t corner, int32_t other)
{
    return other == shape->next[corner] ||
           poly_orient(shape->at[corner], shape->at[shape->next[corner]], shape->at[other]) > 0;
}

/* The steps are listed counterclockwise. The lines that graze a reflex corner are enough to find
 * them, unless some run exactly through further corners. */
static bool add_steps(const building *b, int32_t corner, poly_pieces *pieces, poly_arcs *steps)
{
    poly_paths *paths = b->paths;
    const poly_shape *shape = paths->mesh->shape;
    poly_visibility *visibility = &pieces->visibility;
    bool grazed = paths->kind[corner] == REFLEX && poly_is_reflex(shape, corner),
         ok = !grazed || poly_find_pieces(b->tangents, corner, pieces);
    bool whole = !grazed || pieces->tied;
    visibility->seen.count = 0;
    ok = ok && (!whole || poly_visibility_from_corner(visibility, paths->mesh, corner));
    if (ok && paths->kind[corner] == TOUCHING)
        ok = POLY_PUSH(*steps, (poly_arc){0, next_twin(shape, corner)});
    size_t first = steps->count, count = whole ? visibility->seen.count : (size_t)pieces->count + 1;
    for (int ahead = grazed; ahead >= 0; ahead--) {
        paths->ahead[corner] = grazed ? (int32_t)(steps->count - first) : -1;
        for (size_t i = 0; ok && i < count; i++) {
            int32_t other = whole ? visibility->seen.items[i].corner : pieces->through[i];
            if (can_bend(paths, shape->at[corner], other) &&
                can_bend(paths, shape->at[other], corner) &&
                (!grazed || is_ahead(shape, corner, other) == ahead))
                ok = POLY_PUSH(*steps, (poly_arc){poly_paths_length(paths, shape->at[corner],
                                                                    shape->at[other]),
                                                  other});
        }
    }
    return ok;
}

/* For now, `first` counts within the stretch. */
static poly_status build_stretch(void *context, size_t index)
{
    const building *b = context;
    poly_pieces pieces = {0};
    poly_arcs steps = {0};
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
    building b = {paths, poly_tangents_new(paths->mesh), POLY_ZEROED(poly_arcs, jobs)};
    poly_options quiet = poly_without_progress(options);
    bool ok = b.tangents && b.lists && poly_run_jobs(&quiet, jobs, build_stretch, &b) == POLY_OK;
    for (size_t job = 0; b.lists && job < jobs; job++) {
        poly_arcs list = b.lists[job];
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
                          POLY_ZEROED(int32_t, shape->count),
                          POLY_ZEROED(size_t, shape->count + 1),
                          {0}};
    bool ok = paths->kind && paths->node && paths->ahead && paths->first;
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
    free(paths->ahead);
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
                                   corner, 0, -1}))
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

/* How many of some steps, counting from a wall, are not clearly past the line on from a corner. */
static inline size_t count_taut(const poly_paths *paths, poly_point before, poly_point at,
                                const poly_arc *wall, size_t count, int way)
{
    size_t low = 0;
    for (size_t middle = 0; low < count;
         middle = low + (count - low) / 2) { /* the wall comes first */
        poly_point to = paths->mesh->shape->at[wall[way * (ptrdiff_t)middle].corner];
        bool past = way > 0 ? poly_cross_exceeds(paths->bound, before, at, at, to)
                            : poly_cross_exceeds(paths->bound, at, to, before, at);
        *(past ? &count : &low) = middle + !past;
    }
    return low;
}

static inline bool relax(const poly_paths *paths, ring *r, poly_steps *queue, poly_step here,
                         size_t first, size_t end, double *distance)
{
    if (queue->count + end - first > INT32_MAX || !POLY_RESERVE(*queue, end - first))
        return false;
    const poly_arc *arcs = paths->steps.items;
    poly_step *steps = queue->items;
    size_t count = queue->count;
    /* Which steps lead nearer is hard to predict, so they are first gathered without a branch. */
    for (size_t i = first; i < end; i++) {
        steps[count].length = here.length + arcs[i].length;
        steps[count].corner = arcs[i].corner;
        count += steps[count].length < distance[arcs[i].corner];
    }
    for (; queue->count < count; queue->count++) {
        steps[queue->count].before = here.corner;
        distance[steps[queue->count].corner] = steps[queue->count].length;
        enqueue(r, steps, (int32_t)queue->count);
    }
    return true;
}

/* A shortest path is taut: it turns only towards the corner's own edges. In L1 a slack path may be
 * as short as a taut one and take its place, so there all steps are tried. */
static inline bool go_on(const poly_paths *paths, ring *r, poly_steps *queue, poly_step here,
                         double *distance)
{
    size_t first = paths->first[here.corner], end = paths->first[here.corner + 1];
    if (paths->taxicab || here.before < 0 || paths->ahead[here.corner] < 0 || first == end)
        return relax(paths, r, queue, here, first, end, distance);
    poly_point before = paths->mesh->shape->at[here.before],
               at = paths->mesh->shape->at[here.corner];
    size_t ahead = (size_t)paths->ahead[here.corner];
    return relax(paths, r, queue, here, first,
                 first + count_taut(paths, before, at, paths->steps.items + first, ahead, 1),
                 distance) &&
           relax(paths, r, queue, here,
                 end - count_taut(paths, before, at, paths->steps.items + end - 1,
                                  end - first - ahead, -1),
                 end, distance);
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
            if (here.length == distance[here.corner] && !go_on(paths, &r, queue, here, distance))
                return false;
        }
    }
    queue->count = 0;
    return true;
}
