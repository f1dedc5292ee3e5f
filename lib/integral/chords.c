/* Feeds the walk's trapezoids to the kernels, with one job for each stretch of edges. */
#include "integral/chords.h"

#include "base/jobs.h"
#include "exact/predicates.h"
#include "sight/rotating.h"

bool poly_chords_init(poly_chords *chords, const poly_shape *shape, poly_integral integral)
{
    *chords = (poly_chords){{shape, integral, NULL}, poly_kernel_for(poly_widest()), NULL};
    if (integral != POLY_INTEGRAL_L2)
        return true;
    poly_sum *swept = chords->integrand.swept = POLY_NEW(poly_sum, shape->count);
    for (int32_t p = 0; swept && p < shape->part_count; p++) {
        poly_span corners = shape->parts[p].corners;
        poly_sum twice = {0, 0};
        for (int32_t c = corners.first; c < corners.end; c++) {
            swept[c] = poly_two_sum(twice.high / 2, twice.low / 2);
            poly_sum_merge(&twice, poly_cross_doubled(shape->at[corners.first], shape->at[c],
                                                      shape->at[c], shape->at[shape->next[c]]));
        }
    }
    return swept != NULL;
}

void poly_chords_free(poly_chords *chords)
{
    free(chords->integrand.swept);
    chords->integrand.swept = NULL;
}

static bool is_tuned(const poly_chords *chords, const poly_part *part)
{
    return chords->kernel && !poly_part_is_thin(part);
}

static bool is_left_out(const poly_chords *chords, const poly_part *part)
{
    return (chords->integrand.integral == POLY_INTEGRAL_L2 && poly_part_has_holes(part)) ||
           (chords->left_out && chords->left_out[part - chords->integrand.shape->parts]);
}

static void add_batch(const poly_chords *chords, const poly_rotating *batch, size_t count,
                      poly_sum *sum)
{
    const poly_integrand *integrand = &chords->integrand;
    uint16_t left_over[POLY_KERNEL_BATCH];
    bool tuned = is_tuned(chords, poly_part_of(integrand->shape, batch->bottom));
    if (tuned)
        count = chords->kernel->rotating(integrand, batch, count, sum, left_over);
    for (size_t i = 0; i < count; i++)
        poly_sum_add(sum, poly_kernel_plain(integrand, &batch[tuned ? left_over[i] : i]));
}

static void add_facing(const poly_chords *chords, const poly_facing *batch, size_t count,
                       poly_sum *sum)
{
    uint16_t left_over[POLY_KERNEL_BATCH];
    poly_rotating pieces[POLY_KERNEL_BATCH];
    size_t left = chords->kernel->facing(&chords->integrand, batch, count, sum, left_over),
           made = 0;
    for (size_t i = 0; i < left; i++) {
        made += (size_t)poly_facing_trapezoids(chords->integrand.shape, batch[left_over[i]],
                                               pieces + made);
        if (i + 1 == left || made + 3 > POLY_KERNEL_BATCH) {
            add_batch(chords, pieces, made, sum);
            made = 0;
        }
    }
}

/* Adds the first trapezoids, as long as they are of one part, and returns how many. The three
 * trapezoids of two facing edges are integrated as one item. */
static size_t add_run(const poly_chords *chords, const poly_rotating *batch, size_t count,
                      poly_sum *sum)
{
    const poly_part *part = poly_part_of(chords->integrand.shape, batch->bottom);
    poly_rotating single[POLY_KERNEL_BATCH];
    poly_facing facing[POLY_KERNEL_BATCH];
    size_t i = 0, singles = 0, facings = 0;
    bool tuned = is_tuned(chords, part);
    for (; i < count && i < POLY_KERNEL_BATCH && batch[i].bottom >= part->corners.first &&
           batch[i].bottom < part->corners.end;
         i++) {
        if (tuned && i + 2 < count && poly_are_facing(chords->integrand.shape, &batch[i])) {
            facing[facings++] = (poly_facing){batch[i].bottom, batch[i].top};
            i += 2;
        } else {
            single[singles++] = batch[i];
        }
    }
    if (singles && !is_left_out(chords, part))
        add_batch(chords, single, singles, sum);
    if (facings && !is_left_out(chords, part))
        add_facing(chords, facing, facings, sum);
    return i;
}

void poly_chords_add(const poly_chords *chords, const poly_rotating *batch, size_t count,
                     poly_sum *sum)
{
    for (size_t done = 0; done < count;)
        done += add_run(chords, batch + done, count - done, sum);
}

typedef struct job {
    const poly_chords *chords;
    poly_span edges;
    poly_sum sum;
} job;

static bool take_rotating(void *context, const poly_rotating *batch, size_t count)
{
    job *j = context;
    add_batch(j->chords, batch, count, &j->sum);
    return true;
}

static bool take_facing(void *context, const poly_facing *batch, size_t count)
{
    job *j = context;
    add_facing(j->chords, batch, count, &j->sum);
    return true;
}

static bool take_any(void *context, const poly_rotating *batch, size_t count)
{
    job *j = context;
    poly_chords_add(j->chords, batch, count, &j->sum);
    return true;
}

typedef struct plan {
    poly_walk *walk;
    POLY_ARRAY(job) jobs;
} plan;

static poly_status run_job(void *context, size_t index)
{
    plan *p = context;
    job own = p->jobs.items[index]; /* a copy, so that threads share no cache line */
    bool tuned = is_tuned(own.chords, poly_part_of(own.chords->integrand.shape, own.edges.first));
    poly_status status = poly_walk_edges(
        p->walk, own.edges, &(poly_walk_sink){take_rotating, tuned ? take_facing : NULL, &own});
    p->jobs.items[index] = own;
    return status;
}

/* Shares take stretches in turn, and each needs many for the work to even out. */
static bool plan_jobs(plan *p, const poly_chords *chords, poly_share share)
{
    const poly_shape *shape = chords->integrand.shape;
    int32_t length = share.count == 1 ? 64 : shape->count / share.count / 256, turn = 0;
    length = length < 1 ? 1 : length > 64 ? 64 : length;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        for (int32_t first = part->corners.first;
             first < part->corners.end && !is_left_out(chords, part); first += length) {
            poly_span edges = {first, part->corners.end - first < length ? part->corners.end
                                                                         : first + length};
            if (turn++ % share.count == share.index &&
                !POLY_PUSH(p->jobs, (job){chords, edges, {0, 0}}))
                return false;
        }
    }
    return true;
}

poly_status poly_chords_integrate(const poly_chords *chords, const poly_mesh *mesh,
                                  poly_share share, const poly_options *options, poly_sum *sum)
{
    plan p = {poly_walk_new(mesh), {0}};
    job all = {.chords = chords};
    bool walks_round_holes = chords->integrand.integral != POLY_INTEGRAL_L2 && share.count == 1;
    poly_status status = !p.walk             ? POLY_NO_MEMORY
                         : walks_round_holes ? poly_walk_try(p.walk, options)
                                             : POLY_OK;
    if (status == POLY_OK)
        status = plan_jobs(&p, chords, share) ? poly_run_jobs(options, p.jobs.count, run_job, &p)
                                              : POLY_NO_MEMORY;
    else if (status == POLY_OVER_LIMIT)
        status = poly_rotating_by_diagonals(mesh, options, take_any, &all);
    *sum = all.sum;
    for (size_t i = 0; i < p.jobs.count; i++)
        poly_sum_merge(sum, p.jobs.items[i].sum);
    poly_walk_free(p.walk);
    free(p.jobs.items);
    return status;
}
