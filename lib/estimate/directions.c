/* The Beer index and L2 as integrals over the direction of the chords, by the trapezoidal rule with
 * a random offset. Each direction costs one sweep, however many diagonals the shape has. */
#include "base/jobs.h"
#include "base/random.h"
#include "estimate/estimate.h"
#include "exact/predicates.h"
#include "integral/patch_survey.h"
#include "integral/shadows.h"
#include "integral/slices.h"

enum { FIRST_SIZE = 8, PROBES = 32 };

/* A sweep spends about as long on a corner as the exact route on so many trapezoids, patches, or
 * pieces of shadows. These were measured. */
#define SWEEP_COST 12.0
#define SWEEP_COST_IN_PATCHES 10.0
#define SWEEP_COST_IN_PIECES 10.0

/* The error of the trapezoidal rule falls as this power of the number of directions. */
#define RATE 2

typedef struct turning {
    const poly_shape *shape;
    poly_integral integral;
    size_t size;
    double offsets[POLY_REPLICATES], *values;
} turning;

static poly_status try_direction(void *context, size_t index)
{
    const turning *t = context;
    size_t replicate = index / t->size, step = index % t->size;
    double angle = M_PI * ((double)step + t->offsets[replicate]) / (double)t->size;
    poly_point direction = {cos(angle), sin(angle)};
    poly_trapezoids trapezoids;
    poly_sum sum = {0, 0};
    bool ok = poly_trapezoidate(t->shape, direction, &trapezoids, NULL) == POLY_OK;
    if (ok && t->integral == POLY_INTEGRAL_BEER)
        poly_slices_visible_pairs(t->shape, direction, &trapezoids, &sum);
    else if (ok)
        ok = poly_slices_crossing_paths(t->shape, direction, &trapezoids, NULL, &sum);
    free(trapezoids.items);
    t->values[index] = poly_sum_value(sum);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static bool try_size(turning *t, const poly_options *options, uint64_t *random,
                     poly_estimate *estimate)
{
    for (int r = 0; r < POLY_REPLICATES; r++)
        t->offsets[r] = poly_uniform(random);
    t->values = POLY_ZEROED(double, POLY_REPLICATES * t->size);
    bool ok =
        t->values && poly_run_jobs(options, POLY_REPLICATES * t->size, try_direction, t) == POLY_OK;
    double replicates[POLY_REPLICATES] = {0};
    for (size_t r = 0; ok && r < POLY_REPLICATES; r++) {
        poly_sum sum = {0, 0};
        for (size_t i = 0; i < t->size; i++)
            poly_sum_add(&sum, t->values[r * t->size + i]);
        replicates[r] = poly_sum_value(sum) * M_PI / (double)t->size;
    }
    free(t->values);
    *estimate = poly_mean_of_replicates(replicates, POLY_REPLICATES);
    return ok;
}

/* The pairs in a corridor of width w and length L lie within an angle of w / L. If that is less
 * than the spacing, every replicate may miss them, and then all agree on a wrong value. This bounds
 * the measure of such pairs. The width at an edge is taken as the height of its triangle. */
static double hidden_in_corridors(const poly_mesh *mesh, double spacing)
{
    const poly_shape *shape = mesh->shape;
    double diameter = poly_distance(shape->low, shape->high);
    double walls = 0, moment = 0; /* the length of the narrow walls, and its sum with width^2 */
    for (int32_t e = 0; e < shape->count; e++) {
        poly_point a = shape->at[e], b = shape->at[shape->next[e]];
        poly_point apex = shape->at[mesh->corner[poly_half_previous(mesh->half[e])]];
        double length = poly_distance(a, b);
        double width = poly_cross(a, b, a, apex) / length;
        if (width < spacing * diameter) {
            walls += length;
            moment += length * width * width;
        }
    }
    return moment * fmin(diameter, walls) / 2;
}

static bool count_rotating(void *context, const poly_rotating *batch, size_t count)
{
    (void)batch;
    *(double *)context += (double)count;
    return true;
}

/* The cost of the rotating trapezoids, in sweeps, judging by those of a few edges; -1 if memory ran
 * out. */
static double cost_of_trapezoids(const poly_mesh *mesh)
{
    poly_walk *walk = poly_walk_new(mesh);
    double trapezoids = 0;
    uint64_t random = 0;
    bool ok = walk != NULL;
    for (int i = 0; ok && i < PROBES; i++) {
        int32_t edge = (int32_t)((i + poly_uniform(&random)) / PROBES * (mesh->shape->count - 1));
        ok = poly_walk_edges(walk, (poly_span){edge, edge + 1},
                             &(poly_walk_sink){count_rotating, NULL, &trapezoids}) == POLY_OK;
    }
    poly_walk_free(walk);
    return ok ? trapezoids / PROBES / SWEEP_COST : -1;
}

/* The cost of the exact L2, likewise. The part with the most corners stands for all. */
static double cost_of_l2(const poly_mesh *mesh)
{
    const poly_part *parts = mesh->shape->parts, *largest = parts;
    for (const poly_part *part = parts; part < parts + mesh->shape->part_count; part++)
        if (poly_corner_count(part) > poly_corner_count(largest))
            largest = part;
    poly_patch_survey survey;
    if (!poly_survey_patches(mesh, largest, &survey))
        return -1;
    if (!survey.is_quicker)
        return cost_of_trapezoids(mesh);
    return survey.count / poly_corner_count(largest) / SWEEP_COST_IN_PATCHES;
}

bool poly_estimate_by_directions(const poly_mesh *mesh, poly_integral integral,
                                 const poly_options *options, poly_estimate *estimate)
{
    double sweeps = integral == POLY_INTEGRAL_BEER
                        ? poly_pieces_per_corner(mesh, options) / SWEEP_COST_IN_PIECES
                        : cost_of_l2(mesh);
    return poly_estimate_within(mesh, integral, options, sweeps, estimate);
}

bool poly_estimate_within(const poly_mesh *mesh, poly_integral integral,
                          const poly_options *options, double sweeps, poly_estimate *estimate)
{
    turning t = {.shape = mesh->shape, .integral = integral};
    uint64_t random = poly_hash(options->seed, 1);
    double most = mesh->shape->area * mesh->shape->area; /* a bound on the Beer integral */
    for (double size = FIRST_SIZE; POLY_REPLICATES * size <= sweeps;) {
        double hidden = integral == POLY_INTEGRAL_BEER ? hidden_in_corridors(mesh, M_PI / size) : 0;
        if (hidden > options->tolerance * most / 2) {
            size *= 2;
            continue;
        }
        t.size = (size_t)size;
        if (!try_size(&t, options, &random, estimate))
            return false;
        estimate->error += hidden;
        most = estimate->value;
        if (estimate->error <= options->tolerance * estimate->value)
            return true;
        size = poly_next_size(size, estimate->error, options->tolerance * estimate->value, RATE);
    }
    estimate->error = 0;
    return sweeps >= 0;
}
