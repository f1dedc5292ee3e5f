/* Shortest paths in the parts with holes. */
#include "sight/paths.h"

#include "exact/predicates.h"

#include <string.h>

/* A straight corner counts as reflex, since diagonals stop at it. */
enum { CONVEX, REFLEX, TOUCHING };

double poly_paths_length(const poly_paths *paths, poly_point a, poly_point b)
{
    return paths->taxicab ? fabs(a.x - b.x) + fabs(a.y - b.y) : poly_distance(a, b);
}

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

static bool add_steps(poly_paths *paths, int32_t corner, poly_visibility *visibility)
{
    const poly_point *at = paths->mesh->shape->at;
    visibility->seen.count = 0;
    bool ok = poly_visibility_from_corner(visibility, paths->mesh, corner);
    if (ok && paths->kind[corner] == TOUCHING)
        ok = POLY_PUSH(paths->steps, (poly_step){0, next_twin(paths->mesh->shape, corner), 0});
    for (size_t i = 0; ok && i < visibility->seen.count; i++) {
        int32_t other = visibility->seen.items[i].corner;
        if (can_bend(paths, at[corner], other) && can_bend(paths, at[other], corner))
            ok = POLY_PUSH(paths->steps,
                           (poly_step){poly_paths_length(paths, at[corner], at[other]), other, 0});
    }
    return ok;
}

bool poly_paths_init(poly_paths *paths, const poly_mesh *mesh, bool taxicab)
{
    const poly_shape *shape = mesh->shape;
    *paths = (poly_paths){mesh,
                          taxicab,
                          poly_shape_cross_bound(shape),
                          POLY_ZEROED(unsigned char, shape->count),
                          POLY_ZEROED(size_t, shape->count + 1),
                          {0}};
    bool ok = paths->kind && paths->first;
    for (int32_t c = 0; ok && c < shape->count; c++) {
        bool convex =
            poly_orient(shape->at[shape->previous[c]], shape->at[c], shape->at[shape->next[c]]) > 0;
        if (poly_part_has_holes(poly_part_of(shape, c)))
            paths->kind[c] = next_twin(shape, c) != c ? TOUCHING : convex ? CONVEX : REFLEX;
    }
    poly_visibility visibility = {0};
    for (int32_t c = 0; ok && c < shape->count; c++) {
        ok = paths->kind[c] == CONVEX || add_steps(paths, c, &visibility);
        paths->first[c + 1] = paths->steps.count;
    }
    poly_visibility_free(&visibility);
    return ok;
}

void poly_paths_free(poly_paths *paths)
{
    free(paths->kind);
    free(paths->first);
    free(paths->steps.items);
}

bool poly_paths_first_steps(const poly_paths *paths, poly_point from,
                            const poly_visibility *visibility, poly_steps *steps)
{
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
