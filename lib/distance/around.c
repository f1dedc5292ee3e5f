/* One search of the graph in paths.h gives a source's distance to every corner at which paths
 * bend. A target that the source does not see takes the least over the corners that it sees at a
 * tangent. Those are listed once for all sources.
 *
 * A line of sight that grazes a corner is also a path through that corner, of the same length. So
 * only the closed beams of the source's expansion need to be marked as seen. */
#include "distance/around.h"

#include "base/error.h"
#include "base/jobs.h"
#include "distance/search.h"

#include <stdatomic.h>

enum { STRETCH = 64 }; /* the members of one job */
enum { RUN = 512 };    /* the targets that are summed without compensation */

static poly_located place_of(const poly_members *members, int32_t member)
{
    return (poly_located){poly_member_at(members, member), members->all[member].triangle,
                          members->all[member].corner};
}

static poly_search search_in(const poly_around *around)
{
    return (poly_search){
        around->paths, .visibility = {.most_crossed = around->most_crossed, .follows_rays = true}};
}

typedef struct listing {
    poly_around *around;
    atomic_size_t steps;
} listing;

static poly_status list_last_steps(void *context, size_t index)
{
    listing *l = context;
    poly_around *a = l->around;
    const poly_part *parts = a->paths->mesh->shape->parts;
    poly_span own = poly_next_span((int32_t)index * STRETCH, STRETCH, a->members->count);
    poly_search search = search_in(a);
    bool ok = POLY_RESERVE(search.steps, 1);
    for (int32_t i = own.first; ok && i < own.end; i++) {
        size_t before = search.steps.count;
        if (poly_paths_cover(a->paths, &parts[a->members->all[i].part]))
            ok = poly_search_look(&search, place_of(a->members, i));
        a->last_steps[i].count = (int32_t)(search.steps.count - before);
    }
    a->lists[index] = search.steps;
    poly_visibility_free(&search.visibility);
    if (!ok)
        return POLY_NO_MEMORY;
    poly_share_out_arcs(search.steps.items, a->last_steps, own);
    size_t earlier = atomic_fetch_add(&l->steps, search.steps.count);
    return earlier + search.steps.count > POLY_MOST_LAST_STEPS ? POLY_OVER_LIMIT : POLY_OK;
}

static size_t stretch_count(const poly_members *members)
{
    return ((size_t)members->count + STRETCH - 1) / STRETCH;
}

poly_status poly_around_init(poly_around *around, const poly_members *members,
                             const poly_paths *paths, const poly_options *options)
{
    const poly_mesh *mesh = members->sites->mesh;
    bool may_sweep = !paths->rules.bends && !paths->closed;
    size_t sweep_limit = POLY_MOST_CROSSINGS * ((size_t)mesh->count + (size_t)members->count);
    *around = (poly_around){.members = members,
                            .paths = paths,
                            .most_crossed = may_sweep ? sweep_limit : INT32_MAX,
                            .last_steps = POLY_ZEROED(poly_fan, members->count),
                            .lists = POLY_ZEROED(poly_steps, stretch_count(members))};
    if (!around->last_steps || !around->lists)
        return POLY_NO_MEMORY;
    poly_options quiet = poly_without_progress(options);
    return poly_run_jobs(&quiet, stretch_count(members), list_last_steps, &(listing){around, 0});
}

void poly_around_free(poly_around *around)
{
    for (size_t i = 0; around->lists && i < stretch_count(around->members); i++)
        free(around->lists[i].items);
    POLY_FREE(around->lists, around->last_steps);
}

/* The work on one source after another, all in one part. */
typedef struct search {
    const poly_around *around;
    int32_t part;
    poly_span members;
    poly_search search;
    uint32_t *seen; /* by member of the part */
    uint32_t bit;   /* of the current source */
    poly_point from;
} search;

static search search_new(const poly_around *around, int32_t source)
{
    int32_t part = around->members->all[source].part;
    poly_span members = poly_members_of(around->members, part);
    return (search){around, part, members, search_in(around),
                    .seen = POLY_ZEROED(uint32_t, members.end - members.first)};
}

static void search_free(search *s)
{
    free(s->seen);
    poly_search_free(&s->search);
}

/* Marks the members of a cell that are on or between the rays to two corners. A null corner is no
 * constraint. */
static void mark_beam(search *s, const poly_kd_node *cell, const poly_point *right,
                      const poly_point *left)
{
    const poly_members *m = s->around->members;
    const poly_point from = s->from;
    double bound = s->around->paths->bound;
    if (right && poly_box_is_beside(bound, cell->box, from, *right, -1))
        return;
    if (left && poly_box_is_beside(bound, cell->box, from, *left, 1))
        return;
    if (right && poly_box_is_beside(bound, cell->box, from, *right, 1))
        right = NULL;
    if (left && poly_box_is_beside(bound, cell->box, from, *left, -1))
        left = NULL;

    uint32_t *seen = s->seen + (cell->items.first - s->members.first), bit = s->bit;
    int32_t count = cell->items.end - cell->items.first;
    if (!right && !left) {
        for (int32_t i = 0; i < count; i++)
            seen[i] |= bit;
    } else if (cell->children) {
        mark_beam(s, &m->cells.items[cell->children], right, left);
        mark_beam(s, &m->cells.items[cell->children + 1], right, left);
    } else {
        for (int32_t i = 0; i < count; i++) {
            poly_point p = poly_member_at(m, cell->items.first + i);
            if (right && poly_cross_sign_within(bound, from, *right, from, p) < 0)
                continue;
            if (!left || poly_cross_sign_within(bound, from, *left, from, p) <= 0)
                seen[i] |= bit;
        }
    }
}

static void mark(search *s, int32_t member)
{
    POLY_ASSERT(member >= s->members.first && member < s->members.end);
    s->seen[member - s->members.first] |= s->bit;
}

/* Marks the members in the source's visibility polygon. A member at a corner belongs to just one of
 * the triangles there, which may be in shadow. So those are marked from the corners that are seen.
 */
static void mark_seen(search *s, int32_t source)
{
    const poly_members *m = s->around->members;
    const poly_shape *shape = m->sites->mesh->shape;
    const poly_visibility *v = &s->search.visibility;
    mark(s, source);
    for (size_t i = 0; i < v->seen.count; i++) {
        int32_t site = m->sites->at_corner[v->seen.items[i].corner];
        if (site >= 0)
            mark(s, poly_member_in(m, site, s->part));
    }
    if (poly_expansion_gave_up(v)) {
        for (int32_t i = s->members.first; i < s->members.end; i++)
            if (i != source && m->all[i].corner < 0 &&
                poly_sweep_sees(v, shape, s->from, poly_member_at(m, i)))
                mark(s, i);
        return;
    }
    for (size_t i = 0; i < v->crossed.count; i++) {
        poly_crossed crossed = v->crossed.items[i];
        const poly_kd_node *cell = &m->cells.items[crossed.entry / 3];
        if (cell->items.first == cell->items.end)
            continue;
        if (crossed.right < 0)
            mark_beam(s, cell, NULL, NULL);
        else
            mark_beam(s, cell, &shape->at[crossed.right], &shape->at[crossed.left]);
    }
}

/* Marks the members on the lines of sight that pass corners. Until such a line meets a second
 * corner or a pinch, it is the side of a beam, and is marked already. */
static bool mark_rays(search *s, poly_ray_path *path)
{
    const poly_members *m = s->around->members;
    const poly_mesh *mesh = m->sites->mesh;
    const poly_point *at = mesh->shape->at;
    const poly_visibility *v = &s->search.visibility;
    for (size_t i = 0; i < v->seen.count; i++) {
        int32_t corner = v->seen.items[i].corner;
        int32_t before = i > 0 ? v->seen.items[i - 1].corner : -1;
        bool is_second = before >= 0 && poly_orient(s->from, at[before], at[corner]) == 0;
        poly_span twins = poly_corners_at(mesh->shape, corner);
        if (!is_second && twins.end == twins.first + 1)
            continue;
        bool on_one_ray = is_second && poly_same_way(s->from, at[before], s->from, at[corner]);
        if (!poly_follow_ray(mesh, s->from, on_one_ray ? before : corner, path))
            return false;
        for (size_t k = 0; k < path->triangles.count; k++)
            mark_beam(s, &m->cells.items[path->triangles.items[k]], &at[corner], &at[corner]);
    }
    return true;
}

/* Where paths may not bend at every corner, the lines of sight past corners need marks of their
 * own, and so do the other wedges at the source. */
static bool mark_grazing(search *s, int32_t source)
{
    const poly_mesh *mesh = s->around->paths->mesh;
    poly_visibility *v = &s->search.visibility;
    poly_located place = place_of(s->around->members, source);
    int32_t own = place.corner;
    poly_ray_path path = {.edge = -1};
    bool ok = true;
    if (own < 0 || poly_next_twin(mesh->shape, own) == own) {
        ok = mark_rays(s, &path);
    } else {
        do {
            ok = poly_visibility_from(v, mesh, place) && poly_see_past_corners(v, mesh, s->from);
            if (ok)
                mark_seen(s, source);
            ok = ok && mark_rays(s, &path);
            place.corner = poly_next_twin(mesh->shape, place.corner);
        } while (ok && place.corner != own);
    }
    POLY_FREE(path.corners.items, path.triangles.items);
    return ok;
}

/* A source at a closed pinch belongs to every side of it. */
static bool mark_other_wedges(search *s, int32_t source, poly_located place)
{
    const poly_mesh *mesh = s->around->paths->mesh;
    int32_t own = place.corner;
    for (place.corner = poly_next_twin(mesh->shape, own); place.corner != own;
         place.corner = poly_next_twin(mesh->shape, place.corner)) {
        if (!poly_visibility_from(&s->search.visibility, mesh, place))
            return false;
        mark_seen(s, source);
    }
    return true;
}

/* Finds a source's distances to the corners, and marks with a bit the members that it sees. */
static bool search_from(search *s, int32_t source, uint32_t bit)
{
    const poly_paths *paths = s->around->paths;
    poly_located place = place_of(s->around->members, source);
    s->from = place.at;
    s->bit = bit;
    if (!s->seen || !poly_search_from(&s->search, &paths->mesh->shape->parts[s->part], place))
        return false;
    mark_seen(s, source);
    if (paths->closed && place.corner >= 0 && !mark_other_wedges(s, source, place))
        return false;
    return !paths->rules.bends || mark_grazing(s, source);
}

static double distance_to(const search *s, int32_t target)
{
    const poly_around *around = s->around;
    if (s->seen[target - s->members.first])
        return poly_paths_length(around->paths, s->from, poly_member_at(around->members, target));
    poly_fan fan = around->last_steps[target];
    double least = INFINITY;
    for (const poly_step *last = fan.arcs; last < fan.arcs + fan.count; last++)
        least = poly_lesser(s->search.distance[last->corner] + last->length, least);
    return least;
}

bool poly_row_around(const poly_around *around, int32_t source, double *row)
{
    search s = search_new(around, source);
    bool ok = search_from(&s, source, 1);
    for (int32_t t = s.members.first; ok && t < s.members.end; t++)
        row[t] = distance_to(&s, t);
    search_free(&s);
    return ok;
}

static void sum_range(const poly_block *block, poly_block_kernel *kernel, poly_span targets,
                      poly_sum totals[POLY_BLOCK])
{
    for (int32_t first = targets.first; first < targets.end; first += RUN) {
        double sums[POLY_BLOCK];
        kernel(block, poly_next_span(first, RUN, targets.end), sums);
        for (int k = 0; k < POLY_BLOCK; k++)
            poly_sum_add(&totals[k], sums[k]);
    }
}

bool poly_block_init(poly_block *block, const poly_around *around, const int32_t *sources,
                     int count)
{
    POLY_ASSERT(count <= POLY_BLOCK);
    const int32_t *node = around->paths->node;
    search s = search_new(around, *sources);
    const poly_part *part = &around->paths->mesh->shape->parts[s.part];
    *block = (poly_block){around->members,    around->paths,
                          around->last_steps, .first_node = node[part->corners.first],
                          .seen = s.seen,     .first_member = s.members.first};
    block->table = poly_allocate_zeroed((size_t)(node[part->corners.end] - block->first_node),
                                        sizeof *block->table);
    bool ok = block->table != NULL;
    for (int k = 0; ok && k < count; k++) {
        ok = search_from(&s, sources[k], UINT32_C(1) << k);
        block->x[k] = s.from.x;
        block->y[k] = s.from.y;
        if (ok)
            poly_search_store(&s.search, part, &block->table[0][k], POLY_BLOCK);
    }
    poly_search_free(&s.search);
    return ok;
}

void poly_block_free(poly_block *block)
{
    POLY_FREE(block->table, block->seen);
}

bool poly_sum_around(const poly_around *around, poly_span sources, poly_block_kernel *kernel,
                     poly_distance_sums sums)
{
    poly_span own = poly_members_of(around->members, around->members->all[sources.first].part);
    int32_t list[POLY_BLOCK];
    for (int32_t k = 0; k < POLY_BLOCK; k++)
        list[k] = sources.first + k;
    poly_block block;
    bool ok = poly_block_init(&block, around, list, sources.end - sources.first);
    poly_sum before[POLY_BLOCK] = {0}, within[POLY_BLOCK] = {0}, after[POLY_BLOCK] = {0};
    if (ok) {
        if (sums.each)
            sum_range(&block, kernel, (poly_span){own.first, sources.first}, before);
        sum_range(&block, kernel, sources, within);
        sum_range(&block, kernel, (poly_span){sources.end, own.end}, after);
    }
    for (int32_t k = 0; k < sources.end - sources.first; k++) {
        double among = poly_sum_value(within[k]), later = poly_sum_value(after[k]);
        sums.share[sources.first + k] = among + 2 * later;
        if (sums.each)
            sums.each[sources.first + k] = poly_sum_value(before[k]) + among + later;
    }
    poly_block_free(&block);
    return ok;
}

poly_status poly_around_explain(poly_status status, poly_error *error)
{
    if (status == POLY_OVER_LIMIT)
        return poly_fail(
            error, status,
            "around the holes, the points have more than the limit of %d tangents to corners",
            POLY_MOST_LAST_STEPS);
    return poly_explain(status, error);
}
