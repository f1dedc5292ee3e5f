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
    return site < 0   ? -1
           : part < 0 ? c->members.of_site[site]
                      : poly_member_in(&c->members, site, part);
}

/* Sites that noise has put outside the border are moved in, and that is then allowed for. */
static poly_status locate(comparison *c, const poly_border *border, double noise, poly_error *error)
{
    const poly_sites *own = c->own->members->sites;
    poly_point *places = POLY_NEW(poly_point, own->count);
    for (int32_t s = 0; places && s < own->count; s++)
        places[s] = (poly_point){ldexp(own->at[s].x, -own->mesh->shape->scale),
                                 ldexp(own->at[s].y, -own->mesh->shape->scale)};
    bool ok = places && poly_sites_init(&c->sites, border->mesh, places, own->count),
         outside = false;
    for (int32_t s = 0; ok && s < own->count; s++)
        outside |= c->sites.of_point[s] < 0;
    if (outside && (ok = poly_snap_points(&c->sites, places, own->count, FARTHEST_SITE * noise))) {
        c->allowed.excess += ldexp(2 * noise, own->mesh->shape->scale);
        poly_sites_free(&c->sites);
        ok = poly_sites_init(&c->sites, border->mesh, places, own->count);
    }
    poly_status status = ok ? POLY_OK : poly_no_memory(error);
    for (int32_t s = 0; status == POLY_OK && s < own->count; s++)
        if (c->sites.of_point[s] < 0)
            status = poly_fail(error, POLY_BAD_INPUT, "the shape leaves the border at %s",
                               poly_place(places[s]).text);
    free(places);
    return status;
}

/* The part of the border that a part of the shape is in. A site may be where two of those touch. */
static int32_t outer_part(const comparison *c, poly_span members)
{
    int32_t first = outer_member(c, members.first, -1), outer = first;
    do {
        int32_t i = members.first, part = c->members.all[outer].part;
        while (i < members.end && outer_member(c, i, part) >= 0)
            i++;
        if (i == members.end)
            return part;
    } while ((outer = c->members.all[outer].next) != first);
    return -1;
}

static poly_status plan(comparison *c, poly_error *error)
{
    const poly_members *m = c->own->members;
    for (int32_t part = 0; part < m->sites->mesh->shape->part_count; part++) {
        poly_span own = poly_members_of(m, part);
        int32_t outer = own.first < own.end ? outer_part(c, own) : 0;
        if (outer < 0)
            return poly_fail(
                error, POLY_BAD_INPUT,
                "the part of the shape at %s lies in several parts of the border",
                poly_place(
                    m->sites->mesh->shape->given[m->sites->mesh->shape->parts[part].corners.first])
                    .text);
        for (int32_t i = own.first; i < own.end; i++) {
            if ((i - own.first) % POLY_BLOCK == 0 && !POLY_PUSH(c->jobs, (job){.count = 0}))
                return poly_no_memory(error);
            job *j = &c->jobs.items[c->jobs.count - 1];
            j->sources[j->count] = i;
            j->outer_sources[j->count++] = outer_member(c, i, outer);
        }
    }
    return POLY_OK;
}

/* Sets the weight of each set of eight sources. Returns a bit for each source that is in several
 * parts. */
static uint32_t tabulate(const poly_members *m, const job *j, double weights[POLY_BLOCK / 8][256])
{
    uint32_t shared = 0;
    for (int k = 0; k < POLY_BLOCK; k++) {
        double *table = weights[k / 8], own = k < j->count ? m->weight[j->sources[k]] : 0;
        shared |= (uint32_t)(k < j->count && m->all[j->sources[k]].next != j->sources[k]) << k;
        table[0] = 0;
        for (int set = 0; set < 1 << k % 8; set++)
            table[set | 1 << k % 8] = table[set] + own;
    }
    return shared;
}

/* Each pair is met once, from its earlier member. */
static bool weigh_targets(const comparison *c, job *j, const poly_block blocks[2])
{
    const poly_members *m = c->own->members;
    double weights[POLY_BLOCK / 8][256];
    uint32_t shared = tabulate(m, j, weights);
    int32_t first = *j->sources, part = c->members.all[*j->outer_sources].part;
    for (int32_t t = first + 1; t < m->first[m->all[first].part + 1]; t++) {
        uint32_t wanted =
                     UINT32_MAX >> (POLY_BLOCK - (t - first < j->count ? t - first : j->count)),
                 good = blocks->seen[t - blocks->first_member];
        if (wanted & ~good && blocks->last_steps[t].count)
            good |= c->kernel(blocks, t, blocks + 1, outer_member(c, t, part), c->allowed);
        good &= wanted;
        for (uint32_t both = m->all[t].next != t ? good & shared : 0; both; both &= both - 1) {
            uint64_t a = (uint64_t)m->all[t].site,
                     b = (uint64_t)m->all[first + __builtin_ctz(both)].site;
            if (!POLY_PUSH(j->shared, a < b ? a << 32 | b : b << 32 | a))
                return false;
        }
        j->total += m->weight[t] * (weights[0][good & 255] + weights[1][good >> 8 & 255] +
                                    weights[2][good >> 16 & 255] + weights[3][good >> 24]);
    }
    return true;
}

static poly_status run_job(void *context, size_t index)
{
    const comparison *c = context;
    job *j = &c->jobs.items[index % 2 ? c->jobs.count - 1 - index / 2 : index / 2];
    poly_block blocks[2] = {{.members = NULL}, {.members = NULL}};
    bool ok = poly_block_init(&blocks[0], c->own, j->sources, j->count) &&
              poly_block_init(&blocks[1], &c->around, j->outer_sources, j->count) &&
              weigh_targets(c, j, blocks);
    poly_block_free(&blocks[0]);
    poly_block_free(&blocks[1]);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

/* A pair that has counted in two parts is taken away once. */
static bool add_up(const comparison *c, long double *total)
{
    const poly_members *m = c->own->members;
    poly_set counted = {0};
    bool ok = true, known = false;
    *total = 0;
    for (int32_t s = 0; s < m->sites->count; s++)
        *total += (long double)m->weight[m->of_site[s]] * m->weight[m->of_site[s]];
    for (size_t k = 0; k < c->jobs.count; k++) {
        const job *j = &c->jobs.items[k];
        *total += 2 * j->total;
        for (size_t i = 0; ok && i < j->shared.count; i++)
            if ((ok = poly_set_add(&counted, poly_hash(0, j->shared.items[i]), &known)) && known)
                *total -= 2.0L * m->weight[m->of_site[j->shared.items[i] >> 32]] *
                          m->weight[m->of_site[j->shared.items[i] & UINT32_MAX]];
    }
    free(counted.slots);
    return ok;
}

/* The shape fits the border, but for the fit's noise. */
static poly_status compare_lengths(const poly_around *around, const poly_border *border,
                                   const poly_fit *fit, const poly_options *options,
                                   long double *total, poly_error *error)
{
    const poly_shape *shape = around->paths->mesh->shape;
    POLY_TRY(poly_border_prepare(border, options, error));
    comparison c = {around, .kernel = POLY_FOR_WIDTH(poly_match_block, poly_widest()),
                    .allowed = {ldexp(1 + 0x1p-45, shape->scale - border->shape->scale),
                                ldexp(fit->slack, shape->scale)}};
    poly_status status = locate(&c, border, fit->noise, error);
    if (status == POLY_OK)
        status = poly_around_explain(
            poly_members_init(&c.members, &c.sites, NULL, true)
                ? poly_around_init(&c.around, &c.members, &border->paths, options)
                : POLY_NO_MEMORY,
            error);
    if (status == POLY_OK)
        status = plan(&c, error);
    if (status == POLY_OK &&
        (poly_run_jobs(options, c.jobs.count, run_job, &c) != POLY_OK || !add_up(&c, total)))
        status = poly_no_memory(error);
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
