/* A source costs a search of the whole graph, and a target only its visibility polygon. So there
 * are few sources, in two independent sets S and S', and many targets T. Each set is stratified.
 * With D for the weighted sum of the detours between two sets, the sample is
 *
 *     D(S, T) + D(S', T) - D(S, S')
 *
 * Each term has the true integral as its mean. The detour is symmetric, so the luck of S alone is
 * the same in the first term and the last, and cancels; likewise that of S'. What is left is the
 * product of the two, and the luck of T. A region that no source falls in is therefore still
 * counted at both ends of its paths. */
#include "estimate/detours.h"

#include "base/random.h"
#include "distance/search.h"

typedef struct source {
    poly_located place;
    double weight;
    int32_t next; /* in the same triangle, from 1; or 0 */
} source;

typedef struct sample {
    const poly_detours *detours;
    const poly_part *part;
    uint64_t random;
    POLY_ARRAY(source) sources;
    int32_t *first_source; /* by triangle, from 1; or 0 */
    /* The distances: a row for each corner at which paths bend, and a column for each source. */
    POLY_ARRAY(double) table;
    POLY_ARRAY(double) nearest; /* by source */
    poly_search search;
} sample;

static source draw(sample *s, size_t cell, size_t cells)
{
    poly_located place =
        poly_sampler_draw(&s->detours->sampler, s->part,
                          ((double)cell + poly_uniform(&s->random)) / (double)cells, &s->random);
    return (source){place, s->part->area / (double)cells / s->detours->density[place.triangle], 0};
}

static double *row_of(const sample *s, int32_t corner)
{
    const int32_t *node = s->detours->paths.node;
    return s->table.items +
           (size_t)(node[corner] - node[s->part->corners.first]) * s->sources.count;
}

static bool search_from_sources(sample *s, size_t each)
{
    const poly_paths *paths = &s->detours->paths;
    poly_span corners = s->part->corners;
    s->sources.count = 0;
    if (!POLY_RESERVE(s->sources, 2 * each) || !POLY_RESERVE(s->nearest, 2 * each) ||
        !POLY_RESERVE(s->table,
                      2 * each * (size_t)(paths->node[corners.end] - paths->node[corners.first])))
        return false;
    s->sources.count = 2 * each;
    s->search.visibility.most_crossed = 0;
    for (size_t i = 0; i < 2 * each; i++) {
        source *own = &s->sources.items[i];
        *own = draw(s, i % each, each);
        own->next = s->first_source[own->place.triangle];
        s->first_source[own->place.triangle] = (int32_t)i + 1;
        if (!poly_search_from(&s->search, s->part, own->place))
            return false;
        poly_search_store(&s->search, s->part, s->table.items + i, s->sources.count);
    }
    s->search.visibility.most_crossed = INT64_MAX;
    return true;
}

/* A source in the target's visibility polygon has no path that bends. */
static void mark_seen(sample *s, poly_point from)
{
    const poly_point *at = s->detours->paths.mesh->shape->at;
    for (size_t k = 0; k < s->search.visibility.crossed.count; k++) {
        poly_crossed c = s->search.visibility.crossed.items[k];
        for (int32_t i = s->first_source[c.entry / 3]; i; i = s->sources.items[i - 1].next) {
            poly_point p = s->sources.items[i - 1].place.at;
            if (c.right < 0 ||
                (poly_orient(from, at[c.right], p) >= 0 && poly_orient(from, at[c.left], p) <= 0))
                s->nearest.items[i - 1] = INFINITY;
        }
    }
}

/* Adds the weighted detours between a target and the first `count` sources. */
static bool add_target(sample *s, source target, size_t count, poly_sum *sum)
{
    const poly_paths *paths = &s->detours->paths;
    s->search.steps.count = 0;
    if (!poly_search_look(&s->search, target.place))
        return false;
    double *restrict nearest = s->nearest.items, total = 0;
    for (size_t i = 0; i < s->sources.count; i++)
        nearest[i] = INFINITY;
    for (size_t k = 0; k < s->search.steps.count; k++) {
        const double *restrict row = row_of(s, s->search.steps.items[k].corner),
                               step = s->search.steps.items[k].length;
        for (size_t i = 0; i < s->sources.count;
             i += 2) { /* in pairs, which the compiler makes a vector */
            nearest[i] = row[i] + step < nearest[i] ? row[i] + step : nearest[i];
            nearest[i + 1] =
                row[i + 1] + step < nearest[i + 1] ? row[i + 1] + step : nearest[i + 1];
        }
    }
    mark_seen(s, target.place.at);
    bool whole = s->detours->whole[s->part - paths->mesh->shape->parts];
    for (size_t i = 0; i < count; i++) {
        if (isinf(nearest[i]) && !whole)
            continue;
        double straight = poly_paths_length(paths, s->sources.items[i].place.at, target.place.at);
        total += s->sources.items[i].weight * (isinf(nearest[i]) ? straight
                                               : whole           ? nearest[i]
                                                                 : nearest[i] - straight);
    }
    poly_sum_add(sum, target.weight * total);
    return true;
}

static bool add_part(sample *s, size_t sources, size_t targets, double values[2])
{
    poly_sum between = {0, 0};
    bool ok = search_from_sources(s, sources);
    for (size_t i = 0; ok && i < sources; i++)
        ok = add_target(s, s->sources.items[sources + i], sources, &between);
    for (int set = 0; set < 2; set++) {
        poly_sum sum = {0, 0};
        for (size_t i = 0; ok && i < targets; i++)
            ok = add_target(s, draw(s, i, targets), 2 * sources, &sum);
        values[set] += poly_sum_value(poly_sum_minus(sum, between));
    }
    return ok;
}

bool poly_sample_detours(const poly_detours *detours, poly_sample_size size, uint64_t seed,
                         double values[2])
{
    const poly_mesh *mesh = detours->paths.mesh;
    sample s = {.detours = detours,
                .random = seed,
                .first_source = POLY_ZEROED(int32_t, mesh->count),
                .search.paths = &detours->paths};
    bool ok = s.first_source != NULL;
    values[0] = values[1] = 0;
    for (int32_t p = 0; ok && p < mesh->shape->part_count; p++) {
        double share = detours->share[p];
        s.part = &mesh->shape->parts[p];
        ok = share == 0 || add_part(&s, (size_t)ceil(size.sources * sqrt(share)),
                                    (size_t)ceil(size.targets * share), values);
    }
    poly_search_free(&s.search);
    POLY_FREE(s.sources.items, s.first_source, s.table.items, s.nearest.items);
    return ok;
}
