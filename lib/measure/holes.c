/* The mean distance around holes, from true shortest paths between stratified samples.
 *
 * A replicate draws sources, and independently more targets, each from a cell of equal area. A
 * source costs a search of the whole graph, so it serves many targets: an evenly spread share of
 * them, with the shares taken in turn.
 *
 * Those pairs measure only the detour: how much longer a path is than the straight line. The mean
 * of the straight line varies more, and comes from a larger sample that needs no paths. */
#include "base/error.h"
#include "base/jobs.h"
#include "base/random.h"
#include "exact/predicates.h"
#include "measure/estimate.h"
#include "mesh/sampler.h"
#include "sight/paths.h"

enum {
    FIRST_SIZE = 32,
    LARGEST_SIZE = 32768, /* past this, memory is spared by running more replicates instead */
    MOST_REPLICATES = 4096,
    TARGETS_PER_SOURCE = 2,
    SHARE = 256,
    STRAIGHT_PER_SOURCE = 12,
    STRAIGHT_SHARE = 32
};

#define DEFAULT_TOLERANCE 1e-3

typedef struct sampling {
    poly_paths paths;
    poly_sampler sampler;
    double area; /* of the parts with holes */
    double size;
    uint64_t seed;
    double *values;
} sampling;

typedef struct target {
    poly_located place;
    size_t steps;   /* where its first steps end */
    size_t seen_by; /* the last source that sees it, from 1 */
} target;

/* What one replicate works with. */
typedef struct replicate {
    const sampling *sampling;
    uint64_t random;
    poly_visibility visibility;
    poly_steps queue, steps;
    POLY_ARRAY(target) targets;
    poly_span *in_triangle; /* the targets there */
    double *distance;
} replicate;

static bool find_first_steps(replicate *r, poly_located place, poly_steps *steps)
{
    const poly_paths *paths = &r->sampling->paths;
    r->visibility.seen.count = r->visibility.crossed.count = 0;
    return (place.corner >= 0
                ? poly_visibility_from_corner(&r->visibility, paths->mesh, place.corner)
                : poly_visibility_from_point(&r->visibility, paths->mesh, place.at,
                                             place.triangle)) &&
           poly_paths_first_steps(paths, place.at, &r->visibility, steps);
}

static poly_located draw(replicate *r, const poly_part *part, size_t cell, size_t cells)
{
    double position = ((double)cell + poly_uniform(&r->random)) / (double)cells;
    return poly_sampler_draw(&r->sampling->sampler, part, position, &r->random);
}

static bool draw_targets(replicate *r, const poly_part *part, size_t count)
{
    r->targets.count = r->steps.count = 0;
    r->visibility.most_crossed = 0;
    for (int32_t i = 0; (size_t)i < count; i++) {
        poly_located place = draw(r, part, (size_t)i, count);
        if (!find_first_steps(r, place, &r->steps) ||
            !POLY_PUSH(r->targets, (target){place, r->steps.count, 0}))
            return false;
        poly_span *here = &r->in_triangle[place.triangle];
        *here = (poly_span){here->end ? here->first : i, i + 1};
    }
    return true;
}

/* Marks those of the targets first, first + stride, ... that the visibility polygon contains. */
static void mark_seen(replicate *r, poly_point from, size_t source, size_t first, size_t stride)
{
    const poly_point *at = r->sampling->paths.mesh->shape->at;
    for (const poly_crossed *c = r->visibility.crossed.items;
         c < r->visibility.crossed.items + r->visibility.crossed.count; c++) {
        poly_span here = r->in_triangle[c->entry / 3];
        for (size_t i = (size_t)here.first + ((first - (size_t)here.first) & (stride - 1));
             i < (size_t)here.end; i += stride) {
            target *t = &r->targets.items[i];
            if (c->right < 0 || (poly_orient(from, at[c->right], t->place.at) >= 0 &&
                                 poly_orient(from, at[c->left], t->place.at) <= 0))
                t->seen_by = source;
        }
    }
}

/* A target that no path bends towards is visible, even if it was rounded onto a corner. */
static double detour_to(const replicate *r, poly_point from, size_t source, size_t index)
{
    const target *t = &r->targets.items[index];
    double best = INFINITY;
    for (size_t k = index ? t[-1].steps : 0; t->seen_by != source && k < t->steps; k++) {
        double length = r->distance[r->steps.items[k].corner] + r->steps.items[k].length;
        best = length < best ? length : best;
    }
    return isinf(best) ? 0 : best - poly_paths_length(&r->sampling->paths, from, t->place.at);
}

static size_t common_divisor(size_t a, size_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

/* A step that visits all of `stride` shares, such that sources near each other get shares far
 * apart. With a step of one, a source's place would predict its targets', and no size would help.
 */
static size_t golden_step(size_t stride)
{
    size_t step = (size_t)(0.618034 * (double)stride + 0.5);
    while (common_divisor(step, stride) != 1)
        step++;
    return step;
}

static bool sample_straight(replicate *r, const poly_part *part, size_t sources, double *mean)
{
    size_t stride = sources * STRAIGHT_PER_SOURCE / STRAIGHT_SHARE + 1,
           count = stride * STRAIGHT_SHARE, turn = poly_random(&r->random) % stride;
    poly_point *ends = POLY_ZEROED(poly_point, count);
    for (size_t i = 0; ends && i < count; i++)
        ends[i % stride * STRAIGHT_SHARE + i / stride] = draw(r, part, i, count).at;
    double sum = 0;
    size_t step = golden_step(stride);
    for (size_t i = 0; ends && i < count; i++) {
        poly_point from = draw(r, part, i, count).at;
        const poly_point *share = ends + (i * step + turn) % stride * STRAIGHT_SHARE;
        for (size_t k = 0; k < STRAIGHT_SHARE; k++)
            sum += poly_paths_length(&r->sampling->paths, from, share[k]);
    }
    *mean = sum / (double)(count * STRAIGHT_SHARE);
    bool ok = ends != NULL;
    free(ends);
    return ok;
}

static bool sample_part(replicate *r, const poly_part *part, double *integral)
{
    size_t sources = (size_t)(r->sampling->size * part->area / r->sampling->area) + 1, stride = 1;
    while (sources * TARGETS_PER_SOURCE / stride > 2 * (size_t)SHARE)
        stride *= 2;
    sources = (sources + stride - 1) / stride * stride;
    size_t targets = sources * TARGETS_PER_SOURCE, turn = poly_random(&r->random);
    double straight;
    if (!sample_straight(r, part, sources, &straight) || !draw_targets(r, part, targets))
        return false;
    r->visibility.most_crossed = INT64_MAX;
    poly_sum sum = {0, 0};
    for (size_t source = 1; source <= sources; source++) {
        poly_located place = draw(r, part, source - 1, sources);
        if (!find_first_steps(r, place, &r->queue) ||
            !poly_shortest_paths_from(&r->sampling->paths, part, &r->queue, r->distance))
            return false;
        size_t first = (turn + source * golden_step(stride)) & (stride - 1);
        mark_seen(r, place.at, source, first, stride);
        for (size_t i = first; i < targets; i += stride)
            poly_sum_add(&sum, detour_to(r, place.at, source, i));
    }
    *integral += (straight + poly_sum_value(sum) * (double)stride / (double)(sources * targets)) *
                 part->area * part->area;
    return true;
}

static poly_status run_replicate(void *context, size_t index)
{
    const sampling *s = context;
    const poly_mesh *mesh = s->paths.mesh;
    replicate r = {.sampling = s,
                   .random = poly_hash(s->seed, index),
                   .in_triangle = POLY_ZEROED(poly_span, mesh->count),
                   .distance = POLY_NEW(double, mesh->shape->count)};
    bool ok = r.in_triangle && r.distance;
    s->values[index] = 0;
    for (const poly_part *part = mesh->shape->parts;
         ok && part < mesh->shape->parts + mesh->shape->part_count; part++)
        ok = !poly_part_has_holes(part) || sample_part(&r, part, &s->values[index]);
    poly_visibility_free(&r.visibility);
    void *blocks[] = {r.queue.items, r.steps.items, r.targets.items, r.in_triangle, r.distance};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

/* Samples are doubles. This is the share of the pairs in which one is so near the boundary, in
 * units in the last place, that rounding has moved it or made the sampler reject it. */
static double share_moved_by_rounding(const poly_shape *shape)
{
    double blurred = 0, all = 0;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        all += part->area * part->area;
        for (int32_t e = part->corners.first; e < part->corners.end && poly_part_has_holes(part);
             e++) {
            poly_point a = shape->at[e], b = shape->at[shape->next[e]];
            blurred += 0x1p-51 * part->area *
                       (fabs(b.y - a.y) * (fabs(a.x) + fabs(b.x)) +
                        fabs(b.x - a.x) * (fabs(a.y) + fabs(b.y)));
        }
    }
    return blurred / all;
}

static poly_status refine(sampling *s, double exact, const poly_options *options,
                          poly_estimate *estimate, poly_error *error)
{
    double tolerance = options && options->tolerance > 0 ? options->tolerance : DEFAULT_TOLERANCE,
           replicates = POLY_REPLICATES;
    if (share_moved_by_rounding(s->paths.mesh->shape) > fmax(tolerance, 1e-6) / 10)
        return poly_fail(error, POLY_OVER_LIMIT,
                         "doubles are too coarse here to sample around the holes: move the shape "
                         "near the origin");
    for (;;) {
        s->seed = poly_hash(s->seed, 2);
        POLY_TRY(poly_explain(poly_run_jobs(options, (size_t)replicates, run_replicate, s), error));
        *estimate = poly_mean_of_replicates(s->values, (size_t)replicates);
        double wanted = tolerance * (estimate->value + exact);
        if (estimate->error <= wanted)
            return POLY_OK;
        if (replicates == MOST_REPLICATES ||
            estimate->error / wanted > LARGEST_SIZE / s->size * sqrt(MOST_REPLICATES / replicates))
            return poly_fail(
                error, POLY_OVER_LIMIT,
                "the tolerance is past the limit of sampling around holes, which is about 1e-6");
        if (s->size < LARGEST_SIZE)
            s->size = fmin(poly_next_size(s->size, estimate->error, wanted, 1), LARGEST_SIZE);
        else
            replicates =
                fmin(poly_next_size(replicates, estimate->error, wanted, 0.5), MOST_REPLICATES);
    }
}

poly_status poly_estimate_around_holes(const poly_mesh *mesh, bool taxicab, double exact,
                                       const poly_options *options, poly_estimate *estimate,
                                       poly_error *error)
{
    sampling s = {.area = 0x1p-1000,
                  .size = FIRST_SIZE,
                  .seed = options ? options->seed : 0,
                  .values = POLY_ZEROED(double, MOST_REPLICATES)};
    for (int32_t p = 0; p < mesh->shape->part_count; p++)
        s.area += poly_part_has_holes(&mesh->shape->parts[p]) ? mesh->shape->parts[p].area : 0;
    bool ok =
        s.values && poly_paths_init(&s.paths, mesh, taxicab) && poly_sampler_init(&s.sampler, mesh);
    poly_status status = ok ? refine(&s, exact, options, estimate, error) : poly_no_memory(error);
    poly_paths_free(&s.paths);
    poly_sampler_free(&s.sampler);
    free(s.values);
    return status;
}
