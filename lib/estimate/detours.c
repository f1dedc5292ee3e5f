/* A source costs a search of the whole graph, and a target only its visibility polygon. So each
 * replicate has few sources S and many targets T, and each set is stratified. With D for the
 * weighted sum of the detours between two sets, the estimate is
 *
 *     2 mean D(S, T) - mean D(S, S')
 *
 * where the second mean is over all pairs of replicates. Each D has the true integral as its mean.
 * The detour is symmetric, so the luck of one S alone is the same in both terms, and cancels. What
 * is left is the luck of the targets, and the joint luck of two sets of sources, which is averaged
 * over all those pairs. A region that no source falls in is therefore still counted at both ends of
 * its paths. */
#include "estimate/detours.h"

#include "base/jobs.h"
#include "base/random.h"
#include "distance/search.h"
#include "mesh/dead_ends.h"

typedef struct source {
    poly_located place;
    double weight;
    int32_t next; /* in the same triangle, from 1; or 0 */
} source;

typedef struct sample {
    const poly_detours *detours;
    const poly_part *part;
    uint64_t seed; /* of the round and the part */
    POLY_ARRAY(source) sources;
    int32_t *first_source; /* by triangle, from 1; or 0 */
    /* The distances: a row for each corner at which paths bend, and a column for each source. */
    POLY_ARRAY(double) table;
    POLY_ARRAY(double) nearest; /* by source */
    poly_search search;
    poly_mesh pruned; /* targets look into just those dead ends that hold a source */
} sample;

/* The sets are numbered: first the sources of each replicate, and then the targets. Each point has
 * its own seed, so that another replicate can draw it again. */
static source draw(const sample *s, size_t set, size_t cell, size_t cells)
{
    uint64_t random = poly_hash(poly_hash(s->seed, set), cell);
    double position = ((double)cell + poly_uniform(&random)) / (double)cells;
    poly_located place = poly_sampler_draw(&s->detours->sampler, s->part, position, &random);
    double density = s->detours->terrain.density[place.triangle];
    return (source){place, s->part->area / (double)cells / density, 0};
}

static double *row_of(const sample *s, int32_t corner)
{
    const int32_t *node = s->detours->paths.node;
    return s->table.items +
           (size_t)(node[corner] - node[s->part->corners.first]) * s->sources.count;
}

static bool search_from_sources(sample *s, size_t set, size_t count)
{
    const poly_paths *paths = &s->detours->paths;
    poly_span corners = s->part->corners;
    size_t rows = (size_t)(paths->node[corners.end] - paths->node[corners.first]);
    s->sources.count = 0;
    if (!POLY_RESERVE(s->sources, count) || !POLY_RESERVE(s->nearest, count) ||
        !POLY_RESERVE(s->table, count * rows))
        return false;
    s->sources.count = count;
    s->search.pruned = NULL;
    for (size_t i = 0; i < count; i++) {
        source *own = &s->sources.items[i];
        *own = draw(s, set, i, count);
        own->next = s->first_source[own->place.triangle];
        s->first_source[own->place.triangle] = (int32_t)i + 1;
        poly_open_dead_end(paths->mesh, s->detours->way_out, own->place.triangle, s->pruned.twin);
        if (!poly_search_from(&s->search, s->part, own->place))
            return false;
        poly_search_store(&s->search, s->part, s->table.items + i, count);
    }
    s->search.pruned = &s->pruned;
    return true;
}

/* A source in the target's visibility polygon has no path that bends. */
static void mark_seen(sample *s, poly_point from)
{
    const poly_shape *shape = s->detours->paths.mesh->shape;
    const poly_visibility *v = &s->search.visibility;
    const source *sources = s->sources.items;
    if (poly_expansion_gave_up(v)) {
        for (size_t i = 0; i < s->sources.count; i++)
            if (sources[i].place.corner < 0 && poly_sweep_sees(v, shape, from, sources[i].place.at))
                s->nearest.items[i] = INFINITY;
        return;
    }
    for (size_t k = 0; k < v->crossed.count; k++) {
        poly_crossed crossed = v->crossed.items[k];
        for (int32_t i = s->first_source[crossed.entry / 3]; i; i = sources[i - 1].next)
            if (poly_crossed_covers(shape, crossed, from, sources[i - 1].place.at))
                s->nearest.items[i - 1] = INFINITY;
    }
}

/* Sets each source's shortest path to a target by way of a corner, from the target's first steps.
 * The sources are taken in pairs, which the compiler makes a vector. */
static void find_bent_paths(sample *s)
{
    double *restrict nearest = s->nearest.items;
    size_t count = s->sources.count;
    POLY_ASSERT(count % 2 == 0);
    for (size_t i = 0; i < count; i++)
        nearest[i] = INFINITY;
    for (size_t k = 0; k < s->search.steps.count; k++) {
        poly_step last = s->search.steps.items[k];
        const double *restrict row = row_of(s, last.corner);
        for (size_t i = 0; i < count; i += 2) {
            nearest[i] = poly_lesser(row[i] + last.length, nearest[i]);
            nearest[i + 1] = poly_lesser(row[i + 1] + last.length, nearest[i + 1]);
        }
    }
}

/* Adds the weighted detours between a target and the sources. */
static bool add_target(sample *s, source target, poly_sum *sum)
{
    const poly_paths *paths = &s->detours->paths;
    s->search.steps.count = 0;
    if (!poly_search_look(&s->search, target.place))
        return false;
    find_bent_paths(s);
    mark_seen(s, target.place.at);
    bool whole = s->detours->whole[s->part - paths->mesh->shape->parts];
    double total = 0;
    for (size_t i = 0; i < s->sources.count; i++) {
        double bent = s->nearest.items[i];
        bool is_seen = isinf(bent);
        if (is_seen && !whole)
            continue;
        double straight = poly_paths_length(paths, s->sources.items[i].place.at, target.place.at);
        double length = is_seen ? straight : bent;
        total += s->sources.items[i].weight * (whole ? length : length - straight);
    }
    poly_sum_add(sum, target.weight * total);
    return true;
}

static bool add_set(sample *s, size_t set, size_t count, double *total)
{
    poly_sum sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        if (!add_target(s, draw(s, set, i, count), &sum))
            return false;
    *total += poly_sum_value(sum);
    return true;
}

typedef struct sampling_round {
    const poly_detours *detours;
    poly_sample_size size;
    uint64_t seed;
    poly_detour_sums *sums;
} sampling_round;

/* Each pair of replicates falls to one of the two, so that all have about the same work. */
static bool takes_pair(size_t own, size_t other)
{
    bool takes_earlier = (own + other) % 2;
    return other != own && (other < own) == takes_earlier;
}

static bool add_part(sample *s, const sampling_round *round, size_t own, double share)
{
    poly_detour_sums *sums = round->sums;
    size_t sources = 2 * (size_t)ceil(round->size.sources * sqrt(share) / 2);
    size_t targets = (size_t)ceil(round->size.targets * share);
    if (!search_from_sources(s, own, sources) ||
        !add_set(s, POLY_REPLICATES + own, targets, &sums->to_targets[own]))
        return false;
    for (size_t other = 0; other < POLY_REPLICATES; other++) {
        if (!takes_pair(own, other))
            continue;
        if (!add_set(s, other, sources, &sums->between[own][other]))
            return false;
        sums->between[other][own] = sums->between[own][other];
    }
    return true;
}

static poly_status run_replicate(void *context, size_t index)
{
    const sampling_round *round = context;
    const poly_detours *detours = round->detours;
    const poly_mesh *mesh = detours->paths.mesh;
    sample s = {.detours = detours,
                .first_source = POLY_ZEROED(int32_t, mesh->count),
                .search = {&detours->paths,
                           .visibility = {.most_crossed = POLY_MOST_CROSSINGS * (size_t)mesh->count,
                                          .follows_rays = true}},
                .pruned = *mesh};
    s.pruned.twin = poly_close_dead_ends(mesh, detours->way_out);
    bool ok = s.first_source && s.pruned.twin;
    for (int32_t p = 0; ok && p < mesh->shape->part_count; p++) {
        s.part = &mesh->shape->parts[p];
        s.seed = poly_hash(round->seed, (uint64_t)p);
        ok = detours->share[p] == 0 || add_part(&s, round, index, detours->share[p]);
    }
    poly_search_free(&s.search);
    POLY_FREE(s.sources.items, s.first_source, s.table.items, s.nearest.items, s.pruned.twin);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

poly_status poly_sample_detours(const poly_detours *detours, poly_sample_size size, uint64_t seed,
                                const poly_options *options, poly_detour_sums *sums)
{
    *sums = (poly_detour_sums){{0}, {{0}}};
    return poly_run_jobs(options, POLY_REPLICATES, run_replicate,
                         &(sampling_round){detours, size, seed, sums});
}

/* With k replicates, the sums between sources are fitted by least squares as a mean, plus the luck
 * of each of the two sets, plus a residue of variance v. The residues put 2 v / (k (k - 1)) into
 * the variance of the estimate. A replicate's own value, less its fitted luck, has a variance of
 * 4 v / (k - 2) from the fit, and the rest is from its targets. */
poly_detour_estimate poly_combine_detours(const poly_detour_sums *sums)
{
    const double k = POLY_REPLICATES;
    double luck[POLY_REPLICATES] = {0}, mean = 0, own[POLY_REPLICATES], value = 0;
    for (int i = 0; i < POLY_REPLICATES; i++) {
        for (int j = 0; j < POLY_REPLICATES; j++)
            luck[i] += sums->between[i][j];
        mean += luck[i] / (k * (k - 1));
    }
    for (int i = 0; i < POLY_REPLICATES; i++) {
        luck[i] = (luck[i] - (k - 1) * mean) / (k - 2);
        own[i] = 2 * (sums->to_targets[i] - luck[i]) - mean;
        value += own[i] / k;
    }
    double residue = 0, spread = 0; /* roots of sums of squares, whose squares could overflow */
    for (int i = 0; i < POLY_REPLICATES; i++) {
        spread = hypot(spread, own[i] - value);
        for (int j = 0; j < i; j++)
            residue = hypot(residue, sums->between[i][j] - mean - luck[i] - luck[j]);
    }
    residue /= sqrt(k * (k - 3) / 2);
    spread /= sqrt(k - 1);
    double fit = fmin(2 * residue / sqrt(k - 2), spread);
    double by_sources = POLY_HALF_WIDTH * residue * sqrt(2 / (k * (k - 1)));
    double by_targets = POLY_HALF_WIDTH * sqrt(spread - fit) * sqrt((spread + fit) / k);
    return (poly_detour_estimate){value, by_sources, by_targets};
}
