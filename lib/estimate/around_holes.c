/* The mean distance around holes: the straight-line mean, which is exact, plus the detour, which is
 * sampled in rounds of growing size that are pooled. poly(7) says why the interval holds. Once a
 * round shows that maps will be cheaper, cubature.c takes over. */
#include "base/error.h"
#include "base/jobs.h"
#include "base/random.h"
#include "estimate/cubature.h"
#include "estimate/detours.h"
#include "estimate/estimate.h"
#include "estimate/importance.h"
#include "integral/marginals.h"
#include "integral/straight.h"
#include "mesh/dead_ends.h"

/* The sizes of the rounds. All were chosen by trial, on floor plans and seas. */
#define LEAST_SIZE ((poly_sample_size){4, 32})
#define MOST_FIRST_TARGETS 256
/* Of the targets, from one round to the next; the sources grow by its root. The first round is too
 * rough to be trusted with more than a small step. */
#define FIRST_GROWTH 4
#define MOST_GROWTH 32
#define LEAST_GROWTH 0.5
#define AIM 0.9 /* of the tolerance */
/* The shares of a round's error that are left to each cause; their squares add up to 1. The error
 * of the targets falls more slowly, so they get more. */
#define FOR_SOURCES 0.65
#define FOR_TARGETS 0.75

/* A tolerance is out of reach if it needs more than these, in one replicate. */
#define MOST_ROUNDS 20
#define MOST_TARGETS 4e6
#define MOST_SOURCES 8192
#define LARGEST_TABLE 2e7 /* distances that one sample holds */
#define MOST_PAIRS 8e9

/* The nanoseconds of a unit of work in all the replicates, with room for a further round. */
#define UNIT_COST 300.0

/* Where no method can reach the tolerance, maps are tried if they can reach this one. */
#define LEAST_AIM_OF_MAPS 1e-5

/* The sampler gets so many cells for each target, and is made again when it has under two. */
#define CELLS 16
#define MOST_CELLS 1e5

/* The errors fall about as these powers of the sizes. */
#define SOURCE_RATE 1.5
#define TARGET_RATE 0.9

/* An error that sampling cannot lessen may take this share of the tolerance. The straight line's
 * integral is asked for a quarter of that. */
#define NEGLIGIBLE 10
#define STRAIGHT_AIM 40

/* No tighter tolerance makes a shape be refused for the rounding of its samples. */
#define LEAST_REFUSING_TOLERANCE 1e-6

/* A sample within this share of its coordinates from an edge may be moved across it: four
 * roundings. An integral round a part's boundary may be off by 32 roundings, times the part's
 * thinness. */
#define SAMPLE_BLUR 0x1p-51
#define BOUNDARY_ROUNDING 0x1p-48

/* What n draws all miss, with a chance of 5%, has a probability of at most this over n. */
#define UNSEEN 3

typedef struct sampling {
    poly_detours detours;
    poly_estimate known; /* the integral of the straight line */
    /* Over all parts, the most that one target's weighted detours, and one weighted pair, are
     * likely to add up to, for a sample of one. */
    double worst_target, worst_pair;
    double step_cost, search_cost; /* of a target and of a source, in units of two pairs */

    poly_sample_size size;
    double cells;
    uint64_t seed;
    poly_detour_sums sums, pooled; /* of this round, and of all */

    bool tried_maps; /* or they do not apply */
    bool by_maps;    /* they have given the better estimate */
    const poly_options *options;
} sampling;

/* Samples are doubles. This is the share of the pairs in which one is so near the boundary, in
 * units in the last place, that rounding has moved it or made the sampler reject it. */
static double share_moved_by_rounding(const poly_shape *shape)
{
    double blurred = 0, all = 0;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        all += part->area * part->area;
        if (!poly_part_has_holes(part))
            continue;
        for (int32_t e = part->corners.first; e < part->corners.end; e++) {
            poly_point a = shape->at[e], b = shape->at[shape->next[e]];
            double strip = fabs(b.y - a.y) * (fabs(a.x) + fabs(b.x)) +
                           fabs(b.x - a.x) * (fabs(a.y) + fabs(b.y));
            blurred += SAMPLE_BLUR * part->area * strip;
        }
    }
    return blurred / all;
}

/* In a sliver the straight line's integral cancels too much, and the whole distance is sampled. */
static bool add_straight(sampling *s, int32_t p, double tolerance)
{
    const poly_shape *shape = s->detours.paths.mesh->shape;
    const poly_part *part = &shape->parts[p];
    poly_options quiet = poly_without_progress(s->options);
    poly_estimate own = {0, 0};
    if (s->detours.paths.rules.taxicab) {
        if (!poly_taxicab_integral(shape, part, &own.value))
            return false;
    } else if (poly_straight_integral(shape, part->corners, part->area, tolerance / STRAIGHT_AIM,
                                      &quiet, &own.value, &own.error) != POLY_OK) {
        return false;
    }
    own.error = fmax(own.error, BOUNDARY_ROUNDING * part->thinness * own.value);
    bool is_accurate = own.error <= tolerance / NEGLIGIBLE * own.value;
    s->detours.whole[p] = !is_accurate;
    if (is_accurate) {
        s->known.value += own.value;
        s->known.error += own.error;
    }
    return true;
}

/* A part's share of the samples is in proportion to its bound on the distances. */
static bool survey_part(sampling *s, int32_t p, double tolerance)
{
    poly_detours *d = &s->detours;
    const poly_part *part = &d->paths.mesh->shape->parts[p];
    poly_remoteness means;
    if (!poly_find_importance(&d->paths, &d->sampler, part, d->terrain, &means) ||
        !add_straight(s, p, tolerance))
        return false;
    d->share[p] = means.distance * part->area * part->area;
    s->worst_pair += d->share[p];
    /* A target is at either end of a path, and its detour has a third of the density. */
    s->worst_target += 2 * 3 * means.detour * part->area * part->area;
    return true;
}

static bool prepare(sampling *s, const poly_mesh *mesh, bool taxicab, double tolerance)
{
    const poly_shape *shape = mesh->shape;
    poly_detours *d = &s->detours;
    *d = (poly_detours){
        .terrain = {POLY_NEW(double, mesh->count), POLY_NEW(poly_pilot_distances, shape->count)},
        .way_out = poly_find_dead_ends(mesh),
        .share = POLY_ZEROED(double, shape->part_count),
        .whole = POLY_ZEROED(bool, shape->part_count)};
    if (!d->terrain.density || !d->terrain.from_pilot || !d->way_out || !d->share || !d->whole ||
        !poly_paths_init(&d->paths, mesh, (poly_path_rules){.taxicab = taxicab}, s->options) ||
        !poly_sampler_init(&d->sampler, mesh))
        return false;
    for (int32_t p = 0; p < shape->part_count; p++)
        if (poly_part_has_holes(&shape->parts[p]) && !survey_part(s, p, tolerance))
            return false;
    for (int32_t p = 0; p < shape->part_count && s->worst_pair > 0; p++)
        d->share[p] /= s->worst_pair;

    /* These factors were fitted to timings. */
    double nodes = d->paths.node[shape->count], arcs = (double)d->paths.arc_count;
    s->step_cost = 50 + 20 * arcs / (nodes + 1);
    s->search_cost = s->step_cost + 2 * nodes + arcs / 16;
    return true;
}

/* A replicate's targets include the sources of half of the other replicates. */
static double work_of(const sampling *s, poly_sample_size size)
{
    double targets = size.targets + (POLY_REPLICATES - 1) * size.sources / 2;
    return size.sources * s->search_cost + targets * (s->step_cost + size.sources / 2);
}

/* A round's estimate, and the shares of its error that more sources and more targets would lessen.
 */
typedef struct outcome {
    poly_estimate estimate;
    double by_sources, by_targets;
} outcome;

/* `size` has the sources of one round, and the targets of all the rounds that the values are from.
 */
static outcome judge(const sampling *s, const poly_detour_sums *sums, poly_sample_size size)
{
    poly_detour_estimate own = poly_combine_detours(sums);
    double value = s->known.value + own.value;
    double worst = s->worst_target + 2 * s->worst_pair / size.sources;
    double unseen = UNSEEN * worst / (POLY_REPLICATES * size.targets);
    double by_targets = hypot(own.by_targets, unseen);
    double error =
        hypot(own.by_sources, by_targets) + s->known.error + POLY_ESTIMATE_ROUNDING * fabs(value);
    return (outcome){{value, error}, own.by_sources, by_targets};
}

/* Draws a round, and moves the pooled sums towards its own by its weight. */
static poly_status run_round(sampling *s, double weight, const poly_options *options)
{
    poly_detours *d = &s->detours;
    if (s->cells < fmin(2 * s->size.targets, MOST_CELLS)) {
        s->cells = fmin(CELLS * s->size.targets, MOST_CELLS);
        poly_sampler_free(&d->sampler);
        if (!poly_stratify(&d->sampler, d->paths.mesh, d->terrain, d->share, s->cells))
            return POLY_NO_MEMORY;
    }
    s->seed = poly_hash(s->seed, 2);
    POLY_TRY(poly_sample_detours(d, s->size, s->seed, options, &s->sums));
    poly_detour_sums *all = &s->pooled;
    for (int i = 0; i < POLY_REPLICATES; i++) {
        all->to_targets[i] += weight * (s->sums.to_targets[i] - all->to_targets[i]);
        for (int j = 0; j < POLY_REPLICATES; j++)
            all->between[i][j] += weight * (s->sums.between[i][j] - all->between[i][j]);
    }
    return POLY_OK;
}

/* No round can succeed before the allowance for unseen regions is small enough. */
static poly_sample_size first_size(const sampling *s, double wanted)
{
    double targets = ceil(2 * UNSEEN * s->worst_target / (POLY_REPLICATES * wanted));
    targets = fmin(fmax(targets, LEAST_SIZE.targets), MOST_FIRST_TARGETS);
    double sources = 2 * round(sqrt(targets) / 4);
    return (poly_sample_size){fmax(sources, LEAST_SIZE.sources), targets};
}

/* The size of a round whose error should be `aim`. The sources are an even number. */
static poly_sample_size size_for(poly_sample_size size, outcome o, double aim)
{
    double more_sources = pow(o.by_sources / (FOR_SOURCES * aim), 1 / SOURCE_RATE);
    double more_targets = pow(o.by_targets / (FOR_TARGETS * aim), 1 / TARGET_RATE);
    return (poly_sample_size){2 * ceil(size.sources / 2 * fmax(more_sources, LEAST_GROWTH)),
                              ceil(size.targets * fmax(more_targets, LEAST_GROWTH))};
}

/* As near to the needed size as one step of growth may go. */
static poly_sample_size step_towards(poly_sample_size size, poly_sample_size needed, double growth,
                                     double most_sources)
{
    double sources = fmin(fmin(needed.sources, floor(sqrt(growth) * size.sources)), most_sources);
    double targets = fmin(needed.targets, growth * size.targets);
    return (poly_sample_size){fmax(sources, LEAST_SIZE.sources), fmax(targets, LEAST_SIZE.targets)};
}

/* The next round's weight among all, by the inverse of its expected variance. It is fixed before
 * that round is drawn. */
static double weight_of(poly_sample_size next, poly_sample_size size, outcome o,
                        double pooled_error)
{
    double expected = hypot(o.by_sources * pow(size.sources / next.sources, SOURCE_RATE),
                            o.by_targets * pow(size.targets / next.targets, TARGET_RATE));
    return pooled_error > 0 ? 1 / (1 + (expected / pooled_error) * (expected / pooled_error)) : 1;
}

/* `ahead` is the work that sampling would take.
 */
static poly_status try_maps(sampling *s, double ahead, double exact, double tolerance,
                            poly_estimate *estimate)
{
    const poly_mesh *mesh = s->detours.paths.mesh;
    double limit = fmin(UNIT_COST * ahead, POLY_CUBATURE_BUDGET);
    double aim = limit < POLY_CUBATURE_BUDGET ? tolerance : fmax(tolerance, LEAST_AIM_OF_MAPS);
    if (s->tried_maps || poly_cubature_cost(mesh, aim, limit) > limit)
        return POLY_OK;
    s->tried_maps = true;
    poly_estimate own;
    poly_status status = poly_cubature(mesh, exact, tolerance, s->options, &own);
    s->by_maps = status == POLY_OK && own.error < estimate->error;
    if (s->by_maps)
        *estimate = own;
    return status == POLY_OVER_LIMIT ? POLY_OK : status;
}

static double most_sources_of(const poly_paths *paths)
{
    double rows = paths->node[paths->mesh->shape->count] + 1;
    return fmax(fmin(LARGEST_TABLE / rows, MOST_SOURCES), LEAST_SIZE.sources);
}

/* Runs rounds until the pooled estimate is within the tolerance, or that proves to be out of reach.
 * Each round's errors tell what size the next one needs. */
static poly_status refine(sampling *s, double exact, double tolerance, poly_estimate *estimate)
{
    double most_sources = most_sources_of(&s->detours.paths);
    poly_phase phase;
    /* The first round cannot tell how many follow. */
    poly_options options = poly_without_progress(s->options);
    double weight = 1, all_targets = 0, foreseen = INFINITY, spent = 0;
    s->size = first_size(s, tolerance * (s->known.value + exact));
    for (int round = 0;; round++) {
        POLY_TRY(run_round(s, weight, &options));
        all_targets += s->size.targets;
        spent += work_of(s, s->size);
        *estimate = judge(s, &s->pooled, (poly_sample_size){s->size.sources, all_targets}).estimate;
        /* A value that is not even positive says only that the sample is far too small. */
        bool is_positive = estimate->value > 0;
        double wanted = is_positive ? tolerance * (estimate->value + exact) : s->worst_pair / 100;
        if (is_positive && estimate->error <= wanted)
            return POLY_OK;

        /* An error of the targets that is under the sources' may go unnoticed. The plan then relies
         * on what the round before foresaw. */
        outcome own = judge(s, &s->sums, s->size);
        own.by_targets = fmax(own.by_targets, fmin(foreseen, own.by_sources));
        /* The rounds so far count too, so the next may have a larger error than is wanted. */
        double gain = fmin(AIM * wanted / estimate->error, AIM);
        poly_sample_size needed = size_for(s->size, own, AIM * wanted / sqrt(1 - gain * gain));
        poly_sample_size next =
            step_towards(s->size, needed, round ? MOST_GROWTH : FIRST_GROWTH, most_sources);

        /* The first rounds are too small to tell what is out of reach. */
        bool hopeless = needed.targets > MOST_TARGETS ||
                        needed.targets * fmin(needed.sources, most_sources) > MOST_PAIRS;
        if (round >= 1)
            POLY_TRY(try_maps(s, work_of(s, needed), exact, tolerance, estimate));
        if (s->by_maps || (hopeless && round >= 2) || round == MOST_ROUNDS)
            return POLY_OK;

        weight = weight_of(next, s->size, own, estimate->error);
        foreseen = own.by_targets * pow(s->size.targets / next.targets, TARGET_RATE);
        s->size = next;
        double work = work_of(s, next);
        double ahead = work_of(s, needed) > work ? work_of(s, needed) : 0;
        double all = spent + work + ahead;
        phase = (poly_phase){s->options, spent / all, work / all};
        options = hopeless ? poly_without_progress(s->options) : poly_phase_options(&phase);
    }
}

poly_status poly_estimate_around_holes(const poly_mesh *mesh, bool taxicab, double exact,
                                       const poly_options *options, poly_estimate *estimate,
                                       bool *by_maps, poly_error *error)
{
    double tolerance =
        options && options->tolerance > 0 ? options->tolerance : POLY_DEFAULT_TOLERANCE;
    if (share_moved_by_rounding(mesh->shape) >
        fmax(tolerance, LEAST_REFUSING_TOLERANCE) / NEGLIGIBLE)
        return poly_fail(error, POLY_OVER_LIMIT,
                         "doubles are too coarse here to sample around the holes: move the shape "
                         "near the origin");
    sampling s = {.seed = options ? options->seed : 0, .tried_maps = taxicab, .options = options};
    poly_status status = prepare(&s, mesh, taxicab, tolerance)
                             ? refine(&s, exact, tolerance, estimate)
                             : POLY_NO_MEMORY;
    *by_maps = s.by_maps;
    poly_paths_free(&s.detours.paths);
    poly_sampler_free(&s.detours.sampler);
    POLY_FREE(s.detours.terrain.density, s.detours.terrain.from_pilot, s.detours.way_out,
              s.detours.share, s.detours.whole);
    return poly_explain(status, error);
}
