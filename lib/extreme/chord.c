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
    chord *longest; /* by job */
} search;

typedef struct job {
    const poly_mesh *mesh;
    poly_visibility visibility;
    poly_ray_path ray;
    chord *longest;
    bool failed;
} job;

static bool is_pinch(const poly_shape *shape, int32_t corner)
{
    poly_span twins = poly_corners_at(shape, corner);
    return twins.end > twins.first + 1;
}

static end follow_line(job *j, int32_t from, int32_t corner)
{
    j->failed |= !poly_follow_ray(j->mesh, j->mesh->shape->at[from], corner, &j->ray);
    if (j->failed)
        return (end){corner, -1};
    return (end){j->ray.corners.items[j->ray.corners.count - 1], j->ray.edge};
}

/* The end of the line from u through the corner that it sees at a position. */
static end end_ahead(job *j, int32_t u, size_t position)
{
    const poly_shape *shape = j->mesh->shape;
    const poly_point *at = shape->at;
    const poly_visible_corner *seen = j->visibility.seen.items;
    int32_t v = seen[position].corner;
    if (is_pinch(shape, v) || v == shape->next[u] || v == shape->previous[u])
        return follow_line(j, u, v);
    int before = poly_orient(at[u], at[v], at[shape->previous[v]]);
    int after = poly_orient(at[u], at[v], at[shape->next[v]]);
    if (before < 0 && after > 0)
        return (end){v, -1};
    if (before != after)
        return follow_line(j, u, v);
    int32_t edge = seen[before < 0 ? position : position - 1].eta;
    bool meets_corner = poly_orient(at[u], at[v], at[edge]) == 0 ||
                        poly_orient(at[u], at[v], at[shape->next[edge]]) == 0;
    return meets_corner ? follow_line(j, u, v) : (end){v, edge};
}

static poly_sighting sight_end(const poly_shape *shape, int32_t u, int32_t v, end e)
{
    poly_point from = shape->at[u];
    if (e.edge >= 0)
        return poly_sight_edge(shape, from, shape->at[v], e.edge);
    return (poly_sighting){shape->at[e.corner], poly_distance(from, shape->at[e.corner])};
}

static void try_corner(job *j, int32_t u)
{
    const poly_shape *shape = j->mesh->shape;
    const poly_point *at = shape->at;
    const poly_visible_corner *seen = j->visibility.seen.items;
    size_t count = j->visibility.seen.count;
    size_t back = 0; /* the last that is less than a half turn on from v, going round twice */
    for (size_t i = 0; i < count; i++) {
        int32_t v = seen[i].corner;
        if (poly_compare_points(at[u], at[v]) > 0)
            continue;
        int side = -1;
        for (back = back > i ? back : i; back + 1 < i + count; back++) {
            side = poly_orient(at[u], at[v], at[seen[(back + 1) % count].corner]);
            if (side <= 0)
                break;
        }
        end behind = {u, back == count - 1 ? -1 : seen[back % count].eta};
        if (behind.edge < 0 && is_pinch(shape, u))
            behind = follow_line(j, v, u);
        if (side == 0 || behind.corner != u) /* the line has an earlier corner */
            continue;
        poly_sighting first = sight_end(shape, u, v, behind);
        poly_sighting last = sight_end(shape, u, v, end_ahead(j, u, i));
        if (first.distance + last.distance > j->longest->length)
            *j->longest = (chord){first.distance + last.distance, {first.at, last.at}};
    }
}

static poly_status try_corners(void *context, size_t index)
{
    const search *s = context;
    job j = {.mesh = s->mesh, .ray.keeps_to_wedges = s->closed, .longest = &s->longest[index]};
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
    size_t jobs = (size_t)(part->corners.end - part->corners.first - 1) / CORNERS_IN_A_JOB + 1;
    search s = {mesh, part->corners, options->pinches == POLY_PINCHES_CLOSED,
                POLY_ZEROED(chord, jobs)};
    bool ok = s.longest && poly_run_jobs(options, jobs, try_corners, &s) == POLY_OK;
    for (size_t i = 0; ok && i < jobs; i++) {
        chord own = s.longest[i];
        if (own.length <= line->length)
            continue;
        line->length = own.length;
        line->corners.count = 0;
        ok = POLY_PUSH(line->corners, own.ends[0]) && POLY_PUSH(line->corners, own.ends[1]);
    }
    free(s.longest);
    return ok;
}
