/* Where the border has holes, a taut path may be longer than the way round a hole's other side. So
 * a pair that is not seen counts if its shortest path that bends only at forced corners is as short
 * as its shortest path within the border.
 *
 * The two lengths are compared only to tell different ways round a hole apart, and two such ways
 * that agree to rounding are both shortest. Whether a path needs an unforced corner is decided
 * exactly, by the graph. */
#include "within/counts.h"

#include "base/error.h"
#include "base/jobs.h"
#include "base/random.h"
#include "base/set.h"
#include "points/snap.h"

/* In units of the fit's noise. A site may be so far outside a border that GEOS has snapped. */
enum { FARTHEST_SITE = 256 };

/* Two ways round a hole are equally long if their ratio is under this, which is 256 roundings. */
#define TIE (1 + 0x1p-45)

typedef struct job {
    int32_t sources[POLY_BLOCK], outer_sources[POLY_BLOCK];
    int count;
    long double total;
    POLY_ARRAY(uint64_t) shared; /* pairs of sites that are each in several parts */
} job;

typedef struct comparison {
    const poly_around *own;
    poly_sites sites; /* the same sites, in the border */
    poly_members members;
    poly_around around;
    poly_allowance allowed;
    poly_match_kernel *kernel;
    POLY_ARRAY(job) jobs;
} comparison;

/* A site's member in a part of the border, or in any for -1. It is -1 if there is none. */
static int32_t outer_member(const comparison *c, int32_t member, int32_t part)
{
    int32_t site = c->sites.of_point[c->own->members->all[member].site];
    if (site < 0)
        return -1;
    return part < 0 ? c->members.of_site[site] : poly_member_in(&c->members, site, part);
}

/* The first point that is outside the border, or -1. */
static int32_t first_outside(const comparison *c, int32_t count)
{
    for (int32_t point = 0; point < count; point++)
        if (c->sites.of_point[point] < 0)
            return point;
    return -1;
}

/* Sites that noise has put outside the border are moved in, and that is then allowed for. */
static poly_status locate_places(comparison *c, const poly_border *border, poly_point *places,
                                 double noise, poly_error *error)
{
    const poly_sites *own = c->own->members->sites;
    if (!poly_sites_init(&c->sites, border->mesh, places, own->count))
        return poly_no_memory(error);
    if (first_outside(c, own->count) < 0)
        return POLY_OK;
    if (!poly_snap_points(&c->sites, places, own->count, FARTHEST_SITE * noise))
        return poly_no_memory(error);
    c->allowed.excess += ldexp(2 * noise, own->mesh->shape->scale);
    poly_sites_free(&c->sites);
    if (!poly_sites_init(&c->sites, border->mesh, places, own->count))
        return poly_no_memory(error);
    int32_t outside = first_outside(c, own->count);
    if (outside >= 0)
        return poly_fail(error, POLY_BAD_INPUT, "the shape leaves the border at %s",
                         poly_place(places[outside]).text);
    return POLY_OK;
}

static poly_status locate(comparison *c, const poly_border *border, double noise, poly_error *error)
{
    const poly_sites *own = c->own->members->sites;
    poly_point *places = POLY_NEW(poly_point, own->count);
    if (!places)
        return poly_no_memory(error);
    for (int32_t s = 0; s < own->count; s++)
        places[s] = poly_to_given(own->mesh->shape, own->at[s]);
    poly_status status = locate_places(c, border, places, noise, error);
    free(places);
    return status;
}

static bool holds_all(const comparison *c, int32_t outer_part, poly_span members)
{
    for (int32_t i = members.first; i < members.end; i++)
        if (outer_member(c, i, outer_part) < 0)
            return false;
    return true;
}

/* The part of the border that a part of the shape is in, or -1. A site may be where two of those
 * touch. */
static int32_t outer_part(const comparison *c, poly_span members)
{
    const poly_members *outer = &c->members;
    int32_t site = outer->all[outer_member(c, members.first, -1)].site;
    POLY_EACH_MEMBER (member, outer, site)
        if (holds_all(c, outer->all[member].part, members))
            return outer->all[member].part;
    return -1;
}

/* Makes a job of each block of sources. */
static poly_status plan(comparison *c, poly_error *error)
{
    const poly_members *m = c->own->members;
    const poly_shape *shape = m->sites->mesh->shape;
    for (int32_t part = 0; part < shape->part_count; part++) {
        poly_span own = poly_members_of(m, part);
        if (own.first == own.end)
            continue;
        int32_t outer = outer_part(c, own);
        if (outer < 0)
            return poly_fail(error, POLY_BAD_INPUT,
                             "the part of the shape at %s lies in several parts of the border",
                             poly_place(shape->given[shape->parts[part].corners.first]).text);
        for (int32_t first = own.first; first < own.end; first += POLY_BLOCK) {
            job j = {.count = poly_next_span(first, POLY_BLOCK, own.end).end - first};
            for (int k = 0; k < j.count; k++) {
                j.sources[k] = first + k;
                j.outer_sources[k] = outer_member(c, first + k, outer);
            }
            if (!POLY_PUSH(c->jobs, j))
                return poly_no_memory(error);
        }
    }
    return POLY_OK;
}

/* A set of a job's sources has a bit for each. Its weight is looked up a byte at a time. */
typedef struct set_weights {
    double of_byte[POLY_BLOCK / 8][256];
} set_weights;

static void tabulate(const poly_members *m, const job *j, set_weights *weights)
{
    for (int k = 0; k < POLY_BLOCK; k++) {
        double *table = weights->of_byte[k / 8];
        double own = k < j->count ? m->weight[j->sources[k]] : 0;
        int bit = 1 << k % 8;
        table[0] = 0;
        for (int set = 0; set < bit; set++)
            table[set | bit] = table[set] + own;
    }
}

static inline double weight_of(const set_weights *weights, uint32_t set)
{
    return weights->of_byte[0][set & 255] + weights->of_byte[1][set >> 8 & 255] +
           weights->of_byte[2][set >> 16 & 255] + weights->of_byte[3][set >> 24];
}

/* Lists the pairs of a target, which is in several parts, with those of some sources that are too.
 * A pair is its two sites, with the lesser in the high half. */
static bool list_shared(const poly_members *m, job *j, int32_t target, uint32_t sources)
{
    for (; sources; sources &= sources - 1) {
        int32_t site = m->all[j->sources[__builtin_ctz(sources)]].site;
        uint64_t a = (uint64_t)m->all[target].site, b = (uint64_t)site;
        if (poly_site_is_shared(m, site) &&
            !POLY_PUSH(j->shared, a < b ? a << 32 | b : b << 32 | a))
            return false;
    }
    return true;
}

/* Each pair is met once, from its earlier member. */
static bool weigh_targets(const comparison *c, job *j, const poly_block *own,
                          const poly_block *outer)
{
    const poly_members *m = c->own->members;
    set_weights weights;
    tabulate(m, j, &weights);
    int32_t first = j->sources[0], end = poly_members_of(m, m->all[first].part).end;
    int32_t part = c->members.all[j->outer_sources[0]].part;
    for (int32_t t = first + 1; t < end; t++) {
        int32_t earlier_sources = t - first < j->count ? t - first : j->count;
        uint32_t wanted = UINT32_MAX >> (POLY_BLOCK - earlier_sources);
        uint32_t counted = own->seen[t - own->first_member];
        if (wanted & ~counted && own->last_steps[t].count)
            counted |= c->kernel(own, t, outer, outer_member(c, t, part), c->allowed);
        counted &= wanted;
        bool is_shared = m->all[t].next != t;
        if (is_shared && !list_shared(m, j, t, counted))
            return false;
        j->total += m->weight[t] * weight_of(&weights, counted);
    }
    return true;
}

/* Early jobs have more targets than late ones. Taking them from both ends keeps progress even. */
static poly_status run_job(void *context, size_t index)
{
    const comparison *c = context;
    size_t from_end = c->jobs.count - 1 - index / 2;
    job *j = &c->jobs.items[index % 2 ? from_end : index / 2];
    poly_block own = {.members = NULL}, outer = {.members = NULL};
    bool ok = poly_block_init(&own, c->own, j->sources, j->count) &&
              poly_block_init(&outer, &c->around, j->outer_sources, j->count) &&
              weigh_targets(c, j, &own, &outer);
    poly_block_free(&own);
    poly_block_free(&outer);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static double site_weight(const poly_members *m, uint64_t site)
{
    return m->weight[m->of_site[site]];
}

/* Each site is a pair with itself. A pair that has counted in two parts is taken away once. */
static bool add_up(const comparison *c, long double *total)
{
    const poly_members *m = c->own->members;
    *total = 0;
    for (uint64_t s = 0; s < (uint64_t)m->sites->count; s++)
        *total += (long double)site_weight(m, s) * site_weight(m, s);
    poly_set counted = {0};
    bool ok = true;
    for (size_t k = 0; k < c->jobs.count; k++) {
        const job *j = &c->jobs.items[k];
        *total += 2 * j->total;
        for (size_t i = 0; ok && i < j->shared.count; i++) {
            uint64_t pair = j->shared.items[i];
            bool is_repeat = false;
            ok = poly_set_add(&counted, poly_hash(0, pair), &is_repeat);
            if (is_repeat)
                *total -= 2.0L * site_weight(m, pair >> 32) * site_weight(m, pair & UINT32_MAX);
        }
    }
    free(counted.slots);
    return ok;
}

static poly_status run_comparison(comparison *c, const poly_border *border, double noise,
                                  const poly_options *options, long double *total,
                                  poly_error *error)
{
    POLY_TRY(locate(c, border, noise, error));
    if (!poly_members_init(&c->members, &c->sites, NULL, true))
        return poly_no_memory(error);
    POLY_TRY(poly_around_explain(poly_around_init(&c->around, &c->members, &border->paths, options),
                                 error));
    POLY_TRY(plan(c, error));
    if (poly_run_jobs(options, c->jobs.count, run_job, c) != POLY_OK || !add_up(c, total))
        return poly_no_memory(error);
    return POLY_OK;
}

/* The shape fits the border, but for the fit's noise. */
static poly_status compare_lengths(const poly_around *around, const poly_border *border,
                                   const poly_fit *fit, const poly_options *options,
                                   long double *total, poly_error *error)
{
    const poly_shape *shape = around->paths->mesh->shape;
    POLY_TRY(poly_border_prepare(border, options, error));
    comparison c = {around, .kernel = POLY_FOR_WIDTH(poly_match_block, poly_widest()),
                    .allowed = {ldexp(TIE, shape->scale - border->shape->scale),
                                ldexp(fit->slack, shape->scale)}};
    poly_status status = run_comparison(&c, border, fit->noise, options, total, error);
    for (size_t k = 0; k < c.jobs.count; k++)
        free(c.jobs.items[k].shared.items);
    free(c.jobs.items);
    poly_around_free(&c.around);
    poly_members_free(&c.members);
    poly_sites_free(&c.sites);
    return status;
}

poly_status poly_weigh_by_lengths(const poly_around *around, const poly_border *border,
                                  const poly_fit *fit, const poly_options *options,
                                  long double *total, poly_error *error)
{
    if (!fit->is_loose)
        return compare_lengths(around, border, fit, options, total, error);
    poly_shape *snapped = NULL;
    poly_border *own = NULL;
    POLY_TRY(poly_snap_border(border->shape, around->paths->mesh->shape, fit, &snapped, error));
    poly_status status = poly_border_new(snapped, NULL, &own, error);
    poly_fit again = {.forced = NULL};
    if (status == POLY_OK)
        status = poly_fit_in(own, around->paths->mesh->shape, &again, error);
    if (status == POLY_OK)
        status = compare_lengths(around, own, &again, options, total, error);
    poly_fit_free(&again);
    poly_border_free(own);
    poly_shape_free(snapped);
    return status;
}
