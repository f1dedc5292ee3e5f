/* A longest chord holds two corners, so it is a diagonal that is extended both ways. Each line is
 * taken once, from its first corner u, in the order of poly_compare_points.
 *
 * The visibility polygon of u gives both ends. Behind u, the line meets the edge that u sees in
 * that direction. Ahead, it stops at the next corner v, or grazes v and meets the edge that u sees
 * beside v. Only a line that holds more corners, or passes a pinch, is followed through the mesh.
 */
#include "base/jobs.h"
#include "extreme/longest.h"
#include "sight/visibility.h"

enum { CORNERS_IN_A_JOB = 256 };

/* Where a line ends: on an edge, or else at a corner. */
typedef struct end {
    int32_t corner, edge;
} end;

typedef struct chord {
    double length;
    poly_point ends[2];
} chord;

typedef struct search {
    const poly_mesh *mesh;
    poly_span corners;
    bool closed;    /* pinches */
    bool *is_pinch; /* by corner of the part */
    chord *longest; /* by job */
} search;

typedef struct job {
    const poly_mesh *mesh;
    const search *search;
    double bound; /* on the error of a cross product */
    poly_visibility visibility;
    poly_ray_path ray;
    chord *longest;
    bool failed;
} job;

/* As poly_orient. It has no branch on the sign, which could not be predicted. */
static inline int side_of(const job *j, int32_t u, int32_t v, int32_t corner)
{
    const poly_point *at = j->mesh->shape->at;
    double cross = (at[v].x - at[u].x) * (at[corner].y - at[u].y) -
                   (at[v].y - at[u].y) * (at[corner].x - at[u].x);
    if (fabs(cross) <= j->bound)
        return poly_orient(at[u], at[v], at[corner]);
    return cross > 0 ? 1 : -1;
}

static inline bool is_pinch(const job *j, int32_t corner)
{
    return j->search->is_pinch[corner - j->search->corners.first];
}

static end follow_line(job *j, int32_t from, int32_t corner)
{
    j->failed |= !poly_follow_ray(j->mesh, j->mesh->shape->at[from], corner, &j->ray);
    if (j->failed)
        return (end){corner, -1};
    return (end){j->ray.corners.items[j->ray.corners.count - 1], j->ray.edge};
}

/* The end of the line from u through the corner that it sees at a position. */
static inline end end_ahead(job *j, int32_t u, size_t position)
{
    const poly_shape *shape = j->mesh->shape;
    const poly_visible_corner *seen = j->visibility.seen.items;
    int32_t v = seen[position].corner;
    if (is_pinch(j, v) || v == shape->next[u] || v == shape->previous[u])
        return follow_line(j, u, v);
    int before = side_of(j, u, v, shape->previous[v]);
    int after = side_of(j, u, v, shape->next[v]);
    if (before != after)
        return before < 0 && after > 0 ? (end){v, -1} : follow_line(j, u, v);
    int32_t edge = seen[before < 0 ? position : position - 1].eta;
    bool meets_corner = side_of(j, u, v, edge) == 0 || side_of(j, u, v, shape->next[edge]) == 0;
    return meets_corner ? follow_line(j, u, v) : (end){v, edge};
}

static poly_sighting sight_end(const poly_shape *shape, int32_t u, int32_t v, end e)
{
    poly_point from = shape->at[u];
    if (e.edge >= 0)
        return poly_sight_edge(shape, from, shape->at[v], e.edge);
    return (poly_sighting){shape->at[e.corner], poly_distance(from, shape->at[e.corner])};
}

/* A quick bound on the distance from u to an end. */
static inline double most_distance(const poly_shape *shape, int32_t u, end e)
{
    const poly_point *at = shape->at;
    if (e.edge < 0)
        return poly_distance(at[u], at[e.corner]);
    return poly_greater(poly_distance(at[u], at[e.edge]),
                        poly_distance(at[u], at[shape->next[e.edge]]));
}

static inline void offer(job *j, int32_t u, int32_t v, end behind, end ahead)
{
    const poly_shape *shape = j->mesh->shape;
    if (most_distance(shape, u, behind) + most_distance(shape, u, ahead) <= j->longest->length)
        return;
    poly_sighting first = sight_end(shape, u, v, behind);
    poly_sighting last = sight_end(shape, u, v, ahead);
    if (first.distance + last.distance > j->longest->length)
        *j->longest = (chord){first.distance + last.distance, {first.at, last.at}};
}

static inline size_t wrapped(size_t position, size_t count)
{
    return position < count ? position : position - count;
}

static void try_corner(job *j, int32_t u)
{
    const poly_point *at = j->mesh->shape->at;
    const poly_visible_corner *seen = j->visibility.seen.items;
    size_t count = j->visibility.seen.count;
    size_t back = 0; /* the last that is less than a half turn on from v, going round twice */
    bool is_convex = side_of(j, u, seen[0].corner, seen[count - 1].corner) > 0;
    if (is_convex)
        back = count - 1;
    for (size_t i = 0; i < count; i++) {
        int32_t v = seen[i].corner;
        if (poly_compare_points(at[u], at[v]) > 0)
            continue;
        int side = -1;
        for (back = back > i ? back : i; !is_convex && back + 1 < i + count; back++) {
            side = side_of(j, u, v, seen[wrapped(back + 1, count)].corner);
            if (side <= 0)
                break;
        }
        end behind = {u, back == count - 1 ? -1 : seen[wrapped(back, count)].eta};
        if (behind.edge < 0 && is_pinch(j, u))
            behind = follow_line(j, v, u);
        bool has_earlier_corner = side == 0 || behind.corner != u;
        if (!has_earlier_corner)
            offer(j, u, v, behind, end_ahead(j, u, i));
    }
}

static poly_status try_corners(void *context, size_t index)
{
    const search *s = context;
    job j = {.mesh = s->mesh,
             .search = s,
             .bound = poly_shape_cross_bound(s->mesh->shape),
             .ray.keeps_to_wedges = s->closed,
             .longest = &s->longest[index]};
    int32_t first = s->corners.first + (int32_t)index * CORNERS_IN_A_JOB;
    for (int32_t u = first; u < first + CORNERS_IN_A_JOB && u < s->corners.end && !j.failed; u++) {
        j.failed = !poly_visibility_from(&j.visibility, s->mesh, poly_located_corner(s->mesh, u));
        if (!j.failed)
            try_corner(&j, u);
    }
    poly_visibility_free(&j.visibility);
    POLY_FREE(j.ray.corners.items, j.ray.triangles.items);
    return j.failed ? POLY_NO_MEMORY : POLY_OK;
}

bool poly_longest_chord_of(const poly_mesh *mesh, const poly_part *part,
                           const poly_options *options, poly_line *line)
{
    int32_t count = part->corners.end - part->corners.first;
    size_t jobs = (size_t)(count - 1) / CORNERS_IN_A_JOB + 1;
    search s = {mesh, part->corners, options->pinches == POLY_PINCHES_CLOSED, POLY_NEW(bool, count),
                POLY_ZEROED(chord, jobs)};
    for (int32_t i = 0; s.is_pinch && i < count; i++) {
        poly_span twins = poly_corners_at(mesh->shape, part->corners.first + i);
        s.is_pinch[i] = twins.end > twins.first + 1;
    }
    bool ok = s.is_pinch && s.longest && poly_run_jobs(options, jobs, try_corners, &s) == POLY_OK;
    for (size_t i = 0; ok && i < jobs; i++) {
        chord own = s.longest[i];
        if (own.length <= line->length)
            continue;
        line->length = own.length;
        line->corners.count = 0;
        ok = POLY_PUSH(line->corners, own.ends[0]) && POLY_PUSH(line->corners, own.ends[1]);
    }
    POLY_FREE(s.is_pinch, s.longest);
    return ok;
}
