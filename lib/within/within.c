/* Which of the two counts serves. */
#include "within/within.h"

#include "base/error.h"
#include "base/jobs.h"
#include "pairs/vispairs.h"
#include "within/counts.h"

static poly_status add_visible(const poly_sites *sites, const double *weights,
                               const poly_options *options, long double *total, poly_error *error)
{
    long double *seen = POLY_NEW(long double, sites->count);
    bool ok = seen && poly_weigh_visible(sites, weights, options, seen);
    for (int32_t s = 0; ok && s < sites->count; s++)
        *total += weights[s] * seen[s];
    free(seen);
    return ok ? POLY_OK : poly_no_memory(error);
}

/* Taut paths serve unless a path may go either way round a hole. Nor do they where two sites are
 * both in two parts, since those could be counted twice. */
static poly_status weigh_pairs(const poly_around *around, const double *weights,
                               const poly_border *border, const poly_fit *fit,
                               const poly_options *options, long double *total, poly_error *error)
{
    const poly_sites *sites = around->members->sites;
    bool may_count_twice = around->members->count > sites->count + 1;
    if (!fit->round_holes && !may_count_twice) {
        poly_status status = poly_explain(poly_weigh_taut_paths(around, options, total), error);
        if (status == POLY_OK)
            return add_visible(sites, weights, options, total, error);
        if (status != POLY_HAS_HOLES)
            return status;
    }
    return poly_weigh_by_lengths(around, border, fit, options, total, error);
}

/* Builds the graph of the forced corners, and weighs the pairs in it. */
static poly_status weigh(const poly_sites *sites, const double *weights, const poly_border *border,
                         const poly_fit *fit, const poly_options *options, long double *total,
                         poly_error *error)
{
    poly_members members;
    poly_paths paths = {.mesh = NULL};
    poly_around around = {.members = NULL};
    poly_path_rules rules = {.everywhere = true, .bends = fit->forced};
    poly_status status = POLY_NO_MEMORY;
    if (poly_members_init(&members, sites, weights, fit->round_holes) &&
        poly_paths_init(&paths, sites->mesh, rules, options))
        status = poly_around_init(&around, &members, &paths, options);
    if (status == POLY_OK)
        status = weigh_pairs(&around, weights, border, fit, options, total, error);
    else
        poly_around_explain(status, error);
    poly_around_free(&around);
    poly_paths_free(&paths);
    poly_members_free(&members);
    return status;
}

poly_status poly_weigh_within(const poly_sites *sites, const double *weights,
                              const poly_border *border, const poly_options *options,
                              long double *total, poly_overhang *overhang, poly_error *error)
{
    poly_fit fit;
    poly_status status = poly_fit_in(border, sites->mesh->shape, &fit, error);
    *total = 0;
    *overhang = fit.overhang;
    if (status == POLY_OK)
        status = fit.forced_count ? weigh(sites, weights, border, &fit, options, total, error)
                                  : add_visible(sites, weights, options, total, error);
    poly_fit_free(&fit);
    return status;
}
