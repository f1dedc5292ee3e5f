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

enum { STRETCH = 64, RUN = 512 /* targets that are summed without compensation */ };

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
    int32_t first = (int32_t)index * STRETCH,
            end = a->members->count - first < STRETCH ? a->members->count : first + STRETCH;
    poly_search search = search_in(a);
    bool ok = POLY_RESERVE(search.steps, 1);
    for (int32_t i = first; ok && i < end; i++) {
        size_t before = search.steps.count;
        ok = !poly_paths_cover(a->paths, &a->paths->mesh->shape->parts[a->members->all[i].part]) ||
             poly_search_look(&search, place_of(a->members, i));
        a->last_steps[i].count = (int32_t)(search.steps.count - before);
    }
    poly_steps steps = a->lists[index] = search.steps;
    for (int32_t i = first; ok && i < end; steps.items += a->last_steps[i++].count)
        a->last_steps[i].arcs = steps.items;
    poly_visibility_free(&search.visibility);
    size_t all = atomic_fetch_add(&l->steps, steps.count) + steps.count;
    return !ok ? POLY_NO_MEMORY : all > POLY_MOST_LAST_STEPS ? POLY_OVER_LIMIT : POLY_OK;
}

static size_t stretch_count(const poly_members *members)
{
    return ((size_t)members->count + STRETCH - 1) / STRETCH;
}

poly_status poly_around_init(poly_around *around, const poly_members *members,
                             const poly_paths *paths, const poly_options *options)
{
    const poly_mesh *mesh = members->sites->mesh;
    *around =
        (poly_around){.members = members,
                      .paths = paths,
                      .most_crossed = paths->rules.bends || paths->closed
                                          ? INT32_MAX
                                          : 4 * ((size_t)mesh->count + (size_t)members->count),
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
    if ((right && poly_cross_exceeds(bound, from, poly_box_corner(cell->box, from, *right, 1), from,
                                     *right)) ||
        (left &&
         poly_cross_exceeds(bound, from, *left, from, poly_box_corner(cell->box, from, *left, -1))))
        return;
    if (right &&
        poly_cross_exceeds(bound, from, *right, from, poly_box_corner(cell->box, from, *right, -1)))
        right = NULL;
    if (left &&
        poly_cross_exceeds(bound, from, poly_box_corner(cell->box, from, *left, 1), from, *left))
        left = NULL;
    uint32_t *seen = s->seen + (cell->items.first - s->members.first), bit = s->bit;
    if (!right && !left) {
        for (int32_t i = 0, count = cell->items.end - cell->items.first; i < count; i++)
            seen[i] |= bit;
    } else if (cell->children) {
        mark_beam(s, &m->cells.items[cell->children], right, left);
        mark_beam(s, &m->cells.items[cell->children + 1], right, left);
    } else {
        for (int32_t i = cell->items.first; i < cell->items.end; i++, seen++)
            if ((!right ||
                 poly_cross_sign_within(bound, from, *right, from, poly_member_at(m, i)) >= 0) &&
                (!left ||
                 poly_cross_sign_within(bound, from, *left, from, poly_member_at(m, i)) <= 0))
                *seen |= bit;
    }
}

/* A member at a corner belongs to just one of the triangles there, which may be in shadow. */
static void mark_seen(search *s, int32_t source)
{
    const poly_members *m = s->around->members;
    const poly_shape *shape = m->sites->mesh->shape;
    const poly_visibility *v = &s->search.visibility;
    s->seen[source - s->members.first] |= s->bit;
    for (size_t i = 0; i < v->seen.count; i++) {
        int32_t site = m->sites->at_corner[v->seen.items[i].corner];
        if (site >= 0)
            s->seen[poly_member_in(m, site, s->part) - s->members.first] |= s->bit;
    }
    for (int32_t i = s->members.first; poly_expansion_gave_up(v) && i < s->members.end; i++)
        if (i != source && m->all[i].corner < 0 &&
            poly_sweep_sees(v, shape, s->from, poly_member_at(m, i)))
            s->seen[i - s->members.first] |= s->bit;
    for (size_t i = 0; !poly_expansion_gave_up(v) && i < v->crossed.count; i++) {
        poly_crossed c = v->crossed.items[i];
        const poly_kd_node *cell = &m->cells.items[c.entry / 3];
        if (cell->items.first < cell->items.end)
            mark_beam(s, cell, c.right < 0 ? NULL : &shape->at[c.right],
                      c.right < 0 ? NULL : &shape->at[c.left]);
    }
}

/* Where paths may not bend at every corner, the lines of sight past corners need marks of their
 * own, and so do the other wedges at the source. */
static bool mark_grazing(search *s, int32_t source)
{
    const poly_members *m = s->around->members;
    const poly_mesh *mesh = m->sites->mesh;
    poly_visibility *v = &s->search.visibility;
    poly_located place = place_of(m, source);
    poly_ray_path path = {.edge = -1};
    bool ok = true;
    do {
        bool pinch = place.corner >= 0 && poly_next_twin(mesh->shape, place.corner) != place.corner;
        if (pinch &&
            (ok = poly_visibility_from(v, mesh, place) && poly_see_past_corners(v, mesh, s->from)))
            mark_seen(s, source);
        for (size_t i = 0; ok && i < v->seen.count; i++) {
            const poly_point *corner = &mesh->shape->at[v->seen.items[i].corner];
            poly_span twins = poly_corners_at(mesh->shape, v->seen.items[i].corner);
            /* Until a ray meets a second corner, it is the side of a beam. */
            bool second = i && poly_orient(s->from, mesh->shape->at[v->seen.items[i - 1].corner],
                                           *corner) == 0;
            if (!second && twins.end == twins.first + 1)
                continue;
            int32_t start =
                second && poly_same_way(s->from, mesh->shape->at[v->seen.items[i - 1].corner],
                                        s->from, *corner)
                    ? v->seen.items[i - 1].corner
                    : v->seen.items[i].corner;
            ok = poly_follow_ray(mesh, s->from, start, &path);
            for (size_t k = 0; ok && k < path.triangles.count; k++)
                mark_beam(s, &m->cells.items[path.triangles.items[k]], corner, corner);
        }
        place.corner = pinch ? poly_next_twin(mesh->shape, place.corner) : place.corner;
    } while (ok && place.corner != m->all[source].corner);
    POLY_FREE(path.corners.items, path.triangles.items);
    return ok;
}

static bool search_from(search *s, int32_t source, uint32_t bit)
{
    poly_located place = place_of(s->around->members, source);
    s->from = place.at;
    s->bit = bit;
    if (!s->seen ||
        !poly_search_from(&s->search, &s->around->paths->mesh->shape->parts[s->part], place))
        return false;
    mark_seen(s, source);
    const poly_mesh *mesh = s->around->paths->mesh;
    for (int32_t own = place.corner;
         own >= 0 && s->around->paths->closed &&
         (place.corner = poly_next_twin(mesh->shape, place.corner)) != own;
         mark_seen(s, source))
        if (!poly_visibility_from(&s->search.visibility, mesh, place))
            return false;
    return !s->around->paths->rules.bends || mark_grazing(s, source);
}

bool poly_row_around(const poly_around *around, int32_t source, double *row)
{
    search s = search_new(around, source);
    bool ok = search_from(&s, source, 1);
    for (int32_t t = s.members.first; ok && t < s.members.end; t++) {
        poly_fan fan = around->last_steps[t];
        bool seen = s.seen[t - s.members.first];
        row[t] = seen ? poly_paths_length(around->paths, s.from, poly_member_at(around->members, t))
                      : INFINITY;
        for (int32_t k = 0; !seen && k < fan.count; k++) {
            double length = s.search.distance[fan.arcs[k].corner] + fan.arcs[k].length;
            row[t] = length < row[t] ? length : row[t];
        }
    }
    search_free(&s);
    return ok;
}

static void sum_range(const poly_block *block, poly_block_kernel *kernel, poly_span targets,
                      poly_sum totals[POLY_BLOCK])
{
    for (int32_t first = targets.first; first < targets.end; first += RUN) {
        double sums[POLY_BLOCK];
        kernel(block, (poly_span){first, targets.end - first < RUN ? targets.end : first + RUN},
               sums);
        for (int k = 0; k < POLY_BLOCK; k++)
            poly_sum_add(&totals[k], sums[k]);
    }
}

bool poly_block_init(poly_block *block, const poly_around *around, const int32_t *sources,
                     int count)
{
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
    poly_span ranges[3] = {
        {sums.each ? own.first : sources.first, sources.first}, sources, {sources.end, own.end}};
    poly_sum totals[3][POLY_BLOCK] = {{{0, 0}}};
    for (int r = 0; ok && r < 3; r++)
        sum_range(&block, kernel, ranges[r], totals[r]);
    for (int32_t k = 0; k < sources.end - sources.first; k++) {
        double before = poly_sum_value(totals[0][k]), within = poly_sum_value(totals[1][k]),
               after = poly_sum_value(totals[2][k]);
        sums.share[sources.first + k] = within + 2 * after;
        if (sums.each)
            sums.each[sources.first + k] = before + within + after;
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
