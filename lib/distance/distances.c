/* Sums and rows of distances, part by part.
 *
 * Two sites can share more than one part, where those touch twice. They are still one pair, whose
 * distance is the shorter. So a site that is in several parts is summed again from its row. */
#include "distance/distances.h"

#include "base/error.h"
#include "base/jobs.h"
#include "distance/taxicab.h"

/* A part has at least so many jobs if it has the members, and a job at most so many sources. */
enum { JOBS = 32, MOST_SOURCES = 256 };

static bool has_holes(const poly_members *members, int32_t part)
{
    return poly_part_has_holes(&members->sites->mesh->shape->parts[part]);
}

static bool has_pairs(const poly_members *members, int32_t part)
{
    return members->first[part + 1] - members->first[part] > 1;
}

poly_status poly_distances_init(poly_distances *d, const poly_sites *sites, const double *weights,
                                bool taxicab, const poly_options *options, poly_error *error)
{
    *d = (poly_distances){.taxicab = taxicab, .width = poly_widest()};
    const poly_shape *shape = sites->mesh->shape;
    bool needs_trees = poly_has_holes(shape) || (weights && !taxicab);
    if (!poly_members_init(&d->members, sites, weights, needs_trees))
        return poly_no_memory(error);
    bool needs_graph = false;
    for (int32_t part = 0; part < shape->part_count; part++)
        needs_graph |= has_holes(&d->members, part) && has_pairs(&d->members, part);
    if (!needs_graph)
        return POLY_OK;
    if (!poly_paths_init(&d->paths, sites->mesh, (poly_path_rules){.taxicab = taxicab}, options))
        return poly_no_memory(error);
    return poly_around_explain(poly_around_init(&d->around, &d->members, &d->paths, options),
                               error);
}

void poly_distances_free(poly_distances *d)
{
    poly_around_free(&d->around);
    poly_paths_free(&d->paths);
    poly_members_free(&d->members);
}

bool poly_distance_row(const poly_distances *d, poly_path_tree *scratch, int32_t site, double *row)
{
    const poly_members *m = &d->members;
    POLY_EACH_MEMBER (member, m, site) {
        int32_t part = m->all[member].part;
        row[member] = 0;
        if (!has_pairs(m, part))
            continue;
        bool ok = has_holes(m, part) ? poly_row_around(&d->around, member, row)
                                     : poly_row_by_funnels(scratch, m, member, d->taxicab, row);
        if (!ok)
            return false;
    }
    return true;
}

int32_t poly_nearest_member(const poly_members *members, const double *row, int32_t source,
                            int32_t target)
{
    int32_t nearest = -1;
    POLY_EACH_MEMBER (member, members, target) {
        bool shares_part = poly_member_in(members, source, members->all[member].part) >= 0;
        if (shares_part && (nearest < 0 || row[member] < row[nearest]))
            nearest = member;
    }
    return nearest;
}

typedef struct summing {
    const poly_distances *d;
    poly_distance_sums sums;
    POLY_ARRAY(poly_span) jobs; /* of sources in one part */
    double *along[2];           /* by member, for L1 */
    POLY_ARRAY(int32_t) shared; /* the sites that are in several parts */
    long double *reach;
} summing;

static poly_status sum_axis(void *context, size_t axis)
{
    const summing *s = context;
    return poly_sum_along_axis(&s->d->members, (int)axis, s->along[axis]);
}

static bool sum_axes(summing *s, const poly_options *quiet)
{
    int32_t count = s->d->members.count;
    s->along[0] = s->sums.share;
    s->along[1] = POLY_ZEROED(double, count);
    bool ok = s->along[1] && poly_run_jobs(quiet, 2, sum_axis, s) == POLY_OK;
    for (int32_t i = 0; ok && i < count; i++) {
        s->sums.share[i] += s->along[1][i];
        if (s->sums.each)
            s->sums.each[i] = s->sums.share[i];
    }
    free(s->along[1]);
    return ok;
}

/* Early sources have more targets than late ones. Taking them from both ends keeps progress even.
 */
static poly_status sum_sources(void *context, size_t index)
{
    const summing *s = context;
    const poly_members *m = &s->d->members;
    size_t from_end = s->jobs.count - 1 - index / 2;
    poly_span sources = s->jobs.items[index % 2 ? from_end : index / 2];
    bool ok = has_holes(m, m->all[sources.first].part)
                  ? poly_sum_around(&s->d->around, sources,
                                    POLY_FOR_WIDTH(poly_sum_block, s->d->width), s->sums)
                  : poly_sum_by_funnels(m, sources,
                                        POLY_FOR_WIDTH(poly_sum_from_funnel, s->d->width), s->sums);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

/* Lists the jobs, and sets `reach` for the sites that are in one part. */
static bool plan_part(summing *s, int32_t part)
{
    const poly_members *m = &s->d->members;
    poly_span own = poly_members_of(m, part);
    long double weight = 0;
    for (int32_t i = own.first; i < own.end; i++)
        weight += m->weight[i];
    for (int32_t i = own.first; i < own.end; i++)
        s->reach[m->all[i].site] = weight;
    bool by_axes = s->d->taxicab && !has_holes(m, part);
    if (by_axes || !has_pairs(m, part))
        return true;
    int32_t most = has_holes(m, part) ? POLY_BLOCK : MOST_SOURCES;
    int32_t size = (own.end - own.first) / JOBS + 1;
    size = size < most ? size : most;
    for (int32_t first = own.first; first < own.end; first += size)
        if (!POLY_PUSH(s->jobs, poly_next_span(first, size, own.end)))
            return false;
    return true;
}

/* The sum goes to the site's first member. */
static poly_status sum_shared(void *context, size_t index)
{
    const summing *s = context;
    const poly_members *m = &s->d->members;
    int32_t site = s->shared.items[index];
    poly_path_tree tree = {.pockets = NULL};
    double *row = POLY_NEW(double, m->count);
    bool ok = row && poly_distance_row(s->d, &tree, site, row);
    long double sum = 0, reach = 0;
    POLY_EACH_MEMBER (member, m, site) {
        poly_span own = poly_members_of(m, m->all[member].part);
        for (int32_t t = own.first; ok && t < own.end; t++) {
            if (poly_nearest_member(m, row, site, m->all[t].site) == t) {
                sum += m->weight[t] * row[t];
                reach += m->weight[t];
            }
        }
    }
    s->sums.each[m->of_site[site]] = (double)sum;
    s->reach[site] = reach;
    poly_path_tree_free(&tree);
    free(row);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static bool run_sums(summing *s, const poly_options *options)
{
    const poly_members *m = &s->d->members;
    for (int32_t part = 0; part < m->sites->mesh->shape->part_count; part++)
        if (!plan_part(s, part))
            return false;
    for (int32_t site = 0; site < m->sites->count; site++)
        if (poly_site_is_shared(m, site) && !POLY_PUSH(s->shared, site))
            return false;
    poly_options quiet = poly_without_progress(options);
    if (s->d->taxicab && !sum_axes(s, &quiet))
        return false;
    return poly_run_jobs(options, s->jobs.count, sum_sources, s) == POLY_OK &&
           poly_run_jobs(&quiet, s->shared.count, sum_shared, s) == POLY_OK;
}

bool poly_sum_distances(const poly_distances *d, const poly_options *options, long double *total,
                        long double *reach, double *each)
{
    const poly_members *m = &d->members;
    bool has_shared = m->count > m->sites->count;
    bool needs_each = each || has_shared;
    summing s = {d, .reach = reach};
    s.sums.each = needs_each ? POLY_ZEROED(double, m->count) : NULL;
    s.sums.share = POLY_ZEROED(double, m->count);
    bool ok = s.sums.share && (s.sums.each || !needs_each) && run_sums(&s, options);
    const double *terms = has_shared ? s.sums.each : s.sums.share;
    *total = 0;
    for (int32_t site = 0; ok && site < m->sites->count; site++) {
        int32_t member = m->of_site[site];
        *total += (long double)m->weight[member] * terms[member];
        if (each)
            each[site] = s.sums.each[member];
    }
    POLY_FREE(s.sums.each, s.sums.share, s.jobs.items, s.shared.items);
    return ok;
}
