/* The visible pairs among given points (the paper's theorem 2). */
#include "pairs/vispairs.h"

#include "base/error.h"
#include "base/jobs.h"
#include "pairs/tally.h"

#include <math.h>

/* The weight of the other sites that each site sees. Null if memory ran out. */
static _Atomic int64_t *count_seen(const poly_sites *sites, const poly_options *options)
{
    const poly_mesh *mesh = sites->mesh;
    poly_tally tally = {sites, POLY_ZEROED(_Atomic int64_t, sites->count), options};
    /* About as many steps as a rotational sweep and its look-ups would take. */
    size_t most_crossed = 2 * (size_t)mesh->count + 2 * (size_t)sites->first[mesh->count];
    if (tally.seen &&
        (sites->count < 2 || (poly_count_by_divide_and_conquer(&tally) &&
                              (!poly_has_holes(mesh->shape) ||
                               poly_count_by_per_point_visibility(&tally, most_crossed)))))
        return tally.seen;
    free((void *)tally.seen);
    return NULL;
}

bool poly_count_visible(const poly_setting *setting, const poly_options *options, int64_t *sees,
                        poly_pairs *result)
{
    const poly_sites *sites = setting->sites;
    _Atomic int64_t *others = count_seen(sites, options);
    if (!others)
        return false;
    uint64_t twice = 0;
    *result = (poly_pairs){0, 0};
    for (size_t i = 0; i < setting->count; i++) {
        int32_t site = sites->of_point[i];
        int64_t seen = site < 0 ? -1 : others[site] + sites->weight[site] - 1;
        if (sees)
            sees[i] = seen;
        twice += site < 0 ? 0 : (uint64_t)seen;
        result->points += site >= 0;
    }
    result->pairs = twice / 2;
    free((void *)others);
    return true;
}

poly_status poly_vispairs(const poly_mesh *mesh, const poly_point *points, size_t count, bool clip,
                          const poly_options *options, int64_t *sees, poly_pairs *result,
                          poly_error *error)
{
    poly_setting setting;
    poly_status status = poly_setting_init(&setting, mesh, points, count, NULL, error);
    if (status == POLY_OK && !clip)
        status = poly_need_inside(&setting, &result->points, error);
    if (status == POLY_OK && !poly_count_visible(&setting, options, sees, result))
        status = poly_no_memory(error);
    poly_setting_free(&setting);
    return status;
}

/* The count adds and subtracts, and so needs whole numbers. It holds up to twice their total in
 * doubles. So the weights are cut into slices of bits whose totals are under 2^SLICE, and each
 * slice is counted exactly, until the rest can change no site's result by more than NEGLIGIBLE of
 * it. Whole weights take one slice, and most others two. */
enum { SLICE = 50 };
#define NEGLIGIBLE 0x1p-53L

typedef struct slicing {
    const poly_options *options;
    int done, expected;
} slicing;

static void report_progress(void *context, double share)
{
    const slicing *s = context;
    s->options->progress(s->options->progress_context, (s->done + share) / s->expected);
}

/* Moves the next slice from `rest` to the sites' weights, in units of 2^exponent. Returns the total
 * that is left. */
static long double cut_slice(const poly_sites *slice, double *rest, int exponent)
{
    long double left = 0;
    for (int32_t s = 0; s < slice->count; s++) {
        slice->weight[s] = (int64_t)ldexp(rest[s], -exponent);
        left += rest[s] -= ldexp((double)slice->weight[s], exponent);
    }
    return left;
}

bool poly_weigh_visible(const poly_sites *sites, const double *weights, const poly_options *options,
                        long double *seen)
{
    poly_sites slice = *sites;
    slice.weight = POLY_NEW(int64_t, sites->count);
    double *rest = POLY_NEW(double, sites->count);
    bool ok = slice.weight && rest;
    long double left = 0, least = 0;
    for (int32_t s = 0; ok && s < sites->count; s++) {
        left += rest[s] = weights[s];
        seen[s] = 0;
    }
    slicing progress = {options, 0, 0};
    poly_options own = poly_without_progress(options);
    own.progress = options && options->progress ? report_progress : NULL;
    own.progress_context = &progress;
    for (; ok && left > NEGLIGIBLE * least; progress.done++) {
        int exponent = ilogbl(left) + 1 - SLICE;
        left = cut_slice(&slice, rest, exponent);
        progress.expected = progress.done + 1 + (left > 0);
        _Atomic int64_t *others = count_seen(&slice, &own);
        ok = others != NULL;
        least = INFINITY;
        for (int32_t s = 0; ok && s < sites->count; s++) {
            seen[s] += ldexpl((long double)(others[s] + slice.weight[s]), exponent);
            least = seen[s] < least ? seen[s] : least;
        }
        free((void *)others);
    }
    POLY_FREE(slice.weight, rest);
    return ok;
}
