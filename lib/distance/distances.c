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
    if (!poly_members_init(&d->members, sites, weights,
                           poly_has_holes(sites->mesh->shape) || (weights && !taxicab)))
        return poly_no_memory(error);
    bool around = false;
    for (int32_t part = 0; part < sites->mesh->shape->part_count; part++)
        around |= has_holes(&d->members, part) && has_pairs(&d->members, part);
    poly_status status =
        !around ? POLY_OK
        : poly_paths_init(&d->paths, sites->mesh, (poly_path_rules){.taxicab = taxicab}, options)
            ? poly_around_init(&d->around, &d->members, &d->paths, options)
            : POLY_NO_MEMORY;
    return poly_around_explain(status, error);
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
    int32_t member = m->of_site[site];
    do {
        int32_t part = m->all[member].part;
        row[member] = 0;
        if (has_pairs(m, part) &&
            !(has_holes(m, part) ? poly_row_around(&d->around, member, row)
                                 : poly_row_by_funnels(scratch, m, member, d->taxicab, row)))
            return false;
    } while ((member = m->all[member].next) != m->of_site[site]);
    return true;
}

int32_t poly_nearest_member(const poly_members *members, const double *row, int32_t source,
                            int32_t target)
{
    int32_t member = members->of_site[target], nearest = -1;
    do {
        if (poly_member_in(members, source, members->all[member].part) >= 0 &&
            (nearest < 0 || row[member] < row[nearest]))
            nearest = member;
    } while ((member = members->all[member].next) != members->of_site[target]);
    return nearest;
}

typedef struct summing {
    const poly_distances *d;
    poly_distance_sums sums;
    POLY_ARRAY(poly_span) jobs; /* of sources in one part */
    double *along[2];           /* by member, for L1 */
    POLY_ARRAY(int32_t) shared; /* sites */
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
    bool ok = (s->along[1] = POLY_ZEROED(double, count)) &&
              poly_run_jobs(quiet, 2, sum_axis, s) == POLY_OK;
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
    poly_span sources = s->jobs.items[index % 2 ? s->jobs.count - 1 - index / 2 : index / 2];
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
    int32_t size = (own.end - own.first) / JOBS + 1,
            most = has_holes(m, part) ? POLY_BLOCK : MOST_SOURCES;
    size = size < most ? size : most;
    bool ok = true, needed = has_pairs(m, part) && (has_holes(m, part) || !s->d->taxicab);
    for (int32_t first = own.first; ok && needed && first < own.end; first += size)
        ok =
            POLY_PUSH(s->jobs, (poly_span){first, own.end - first < size ? own.end : first + size});
    return ok;
}

/* The sum goes to the site's first member. */
static poly_status sum_shared(void *context, size_t index)
{
    const summing *s = context;
    const poly_members *m = &s->d->members;
    int32_t site = s->shared.items[index], member = m->of_site[site];
    poly_path_tree tree = {.pockets = NULL};
    double *row = POLY_NEW(double, m->count);
    bool ok = row && poly_distance_row(s->d, &tree, site, row);
    long double sum = 0, reach = 0;
    do {
        poly_span own = poly_members_of(m, m->all[member].part);
        for (int32_t t = own.first; ok && t < own.end; t++) {
            if (poly_nearest_member(m, row, site, m->all[t].site) == t) {
                sum += m->weight[t] * row[t];
                reach += m->weight[t];
            }
        }
    } while ((member = m->all[member].next) != m->of_site[site]);
    s->sums.each[member] = (double)sum;
    s->reach[site] = reach;
    poly_path_tree_free(&tree);
    free(row);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

bool poly_sum_distances(const poly_distances *d, const poly_options *options, long double *total,
                        long double *reach, double *each)
{
    const poly_members *m = &d->members;
    const poly_sites *sites = m->sites;
    bool shares = m->count > sites->count;
    summing s = {
        d,
        {each || shares ? POLY_ZEROED(double, m->count) : NULL, POLY_ZEROED(double, m->count)},
        .reach = reach};
    poly_options quiet = poly_without_progress(options);
    bool ok = s.sums.share && (s.sums.each || !(each || shares));
    for (int32_t part = 0; ok && part < sites->mesh->shape->part_count; part++)
        ok = plan_part(&s, part);
    for (int32_t site = 0; ok && shares && site < sites->count; site++)
        ok = m->all[m->of_site[site]].next == m->of_site[site] || POLY_PUSH(s.shared, site);
    ok = ok && (!d->taxicab || sum_axes(&s, &quiet)) &&
         poly_run_jobs(options, s.jobs.count, sum_sources, &s) == POLY_OK &&
         poly_run_jobs(&quiet, s.shared.count, sum_shared, &s) == POLY_OK;
    *total = 0;
    for (int32_t site = 0; ok && site < sites->count; site++) {
        int32_t member = m->of_site[site];
        *total += (long double)m->weight[member] * (shares ? s.sums.each : s.sums.share)[member];
        if (each)
            each[site] = s.sums.each[member];
    }
    POLY_FREE(s.sums.each, s.sums.share, s.jobs.items, s.shared.items);
    return ok;
}
