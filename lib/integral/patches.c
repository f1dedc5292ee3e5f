/* Lists the patches of a part, as poly(7) describes: those of the pieces, and those of the
 * stretches of boundary that each corner sees.
 *
 * A line from a corner c that grazes a reflex corner u hides the arc of the boundary between u and
 * the line's far end. Each line between two pieces of u is such a line. The reflex corners are
 * taken in order, so the arcs of each c come in order too, and c sees the stretches between them:
 *
 *      c+1           u      far end          u'       far end            cap          0
 *       |------------|......|----------------|........|------------------|............|
 *          stretch     arc        stretch       arc          stretch          arc
 *
 * A job takes a span of corners u, and adds the stretches between its own arcs. The stretch before
 * its first arc for each c starts where an earlier job left off, and so is added afterwards. */
#include "integral/patches.h"

#include "base/error.h"
#include "base/jobs.h"
#include "integral/patch_sum.h"

/* The estimates of the patches' errors may add up to this share of A^2.5, where the integral is
 * over A^2.5 / 2. On a real coast the errors have both signs, and most are far below their
 * estimates. With even edges, whole ranges of patches are at their limit with one sign, and so get
 * less. Both were chosen by trial, the second on gears. */
#define BUDGET 2e-13
#define EVEN_BUDGET 2e-14

/* With so many halvings for each patch, the rotating trapezoids would have taken half the time. */
#define MOST_HALVINGS 1.5

enum {
    LEAST_JOB = 256, /* corners */
    MOST_JOBS = 256, /* since each clears an array as long as the boundary */
    ROUND = 32,      /* jobs whose handovers are held at once, which bounds the memory */
};

/* What a job hands on about one corner. */
typedef struct handover {
    poly_seen_stretch before; /* its first arc; the job itself sets only `e` and `to` */
    poly_mark after;          /* the end of its last arc */
} handover;

typedef struct job {
    poly_span corners; /* of the boundary */
    POLY_ARRAY(handover) handovers;
    poly_sum sum;
} job;

typedef struct plan {
    const poly_tangents *tangents;
    const poly_patch_kernel *kernel;
    poly_boundary boundary;
    atomic_long *credit; /* of halvings */
    bool *reflex;
    poly_mark *cursors; /* for each corner, where the arcs that have been joined end */
    poly_mark *caps;    /* for each corner, where the arc that passes corner 0 starts */
    job *jobs, *round;  /* all of them, and the first of those that are running */
    size_t job_count;
} plan;

typedef struct worker {
    const plan *plan;
    job own; /* a copy, so that threads share no cache line */
    poly_patch_sum *sum;
    int32_t *handover_of; /* for each corner, 1 more than its place in the job's handovers, or 0 */
} worker;

/* Whether u is in front of the edge that leaves c. A reflex corner also sees what is behind it. */
static inline bool is_in_front(const poly_boundary *b, int32_t c, int32_t u)
{
    const poly_point *at = b->at + b->first;
    int32_t next = c + 1 < b->count ? c + 1 : 0;
    return u == next || poly_orient_untied(at[c], at[next], at[u]) > 0;
}

/* Records the arc that u hides from c. It runs on from u to `far`, or from `far` on to u. The
 * handovers have room for one more. */
static inline __attribute__((always_inline)) void hide_arc(worker *w, int32_t c, int32_t u,
                                                           poly_mark far, bool onwards)
{
    const plan *p = w->plan;
    const poly_boundary *b = &p->boundary;
    bool passes_corner_0 = !onwards && far.edge > c;
    if (u < c && !passes_corner_0)
        return; /* only the edges after c count */
    if (!is_in_front(b, c, u))
        return;
    if (u < c) {
        p->caps[c] = far; /* a corner has only one such arc, so only one job writes this */
        return;
    }
    poly_mark start = far, end = {u, 0};
    if (onwards) {
        start = (poly_mark){u - 1, 1};
        end = far.edge < c ? (poly_mark){b->count, 0} : far;
    }
    if (w->handover_of[c]) {
        handover *known = &w->own.handovers.items[w->handover_of[c] - 1];
        poly_add_stretch(w->sum, c, known->after, start);
        known->after = end;
    } else {
        POLY_ASSERT(w->own.handovers.count < w->own.handovers.capacity);
        w->own.handovers.items[w->own.handovers.count++] = (handover){{.e = c, .to = start}, end};
        w->handover_of[c] = (int32_t)w->own.handovers.count;
    }
}

/* The first line of u runs back along u's own edge, and ends at `behind`. Where an earlier edge
 * crosses that line, it loses sight of u's edge. The line also caps what that edge faces. */
static void take_first_line(worker *w, int32_t u, poly_mark behind)
{
    const plan *p = w->plan;
    if (behind.edge < u)
        poly_add_rectangle(w->sum, behind, u, true);
    else
        p->caps[u] = behind;
    hide_arc(w, (u + 1) % p->boundary.count, u, behind, false);
}

/* The last line runs on along the edge before u. An earlier edge gains sight of that edge there. */
static void take_last_line(worker *w, int32_t u, poly_mark ahead)
{
    int32_t before = u > 0 ? u - 1 : w->plan->boundary.count - 1;
    if (ahead.edge < before)
        poly_add_rectangle(w->sum, ahead, before, false);
    hide_arc(w, before, u, ahead, true);
}

static bool take_pieces(worker *w, const poly_pieces *pieces)
{
    int32_t offset = w->plan->boundary.first, u = pieces->corner - offset;
    if (!POLY_RESERVE(w->own.handovers, pieces->count + 1))
        return false;
    poly_piece_ends ends;
    for (int32_t first = 0, end; first < pieces->count; first = end) {
        end = poly_add_pieces(w->sum, pieces, first, &ends);
        for (int32_t i = first; i < end; i++) {
            poly_mark ahead = {pieces->ahead[i] - offset, ends.ahead[0][i - first]};
            poly_mark behind = {pieces->behind[i] - offset, ends.behind[0][i - first]};
            if (i == 0) {
                take_first_line(w, u, behind);
                continue;
            }
            /* The edge changes on the side of the corner that the line passes. */
            bool onwards = pieces->ahead[i] == pieces->ahead[i - 1];
            hide_arc(w, pieces->through[i] - offset, u, onwards ? ahead : behind, onwards);
        }
        if (end == pieces->count)
            take_last_line(
                w, u, (poly_mark){pieces->ahead[end - 1] - offset, ends.ahead[1][end - 1 - first]});
    }
    return true;
}

/* Adds a sum to its job, and frees it. */
static poly_status finish(poly_patch_sum *sum, job *j)
{
    bool within_limit = poly_finish_patches(sum);
    poly_sum_merge(&j->sum, sum->sum);
    free(sum);
    return within_limit ? POLY_OK : POLY_OVER_LIMIT;
}

static poly_status add_pieces(void *context, size_t index)
{
    const plan *p = context;
    const poly_boundary *b = &p->boundary;
    worker w = {p, p->round[index], poly_patch_sum_new(b, p->kernel, p->credit),
                POLY_ZEROED(int32_t, b->count)};
    poly_pieces pieces = {0};
    bool ok = w.sum && w.handover_of;
    for (int32_t u = w.own.corners.first; ok && u < w.own.corners.end && !w.sum->over_limit; u++) {
        poly_span rest = {b->first + u, b->first + w.own.corners.end};
        if (p->reflex[u])
            ok = poly_find_pieces(p->tangents, rest, &pieces) && take_pieces(&w, &pieces);
    }
    poly_status status = w.sum ? finish(w.sum, &w.own) : POLY_NO_MEMORY;
    p->round[index] = w.own;
    poly_pieces_free(&pieces);
    free(w.handover_of);
    return ok ? status : POLY_NO_MEMORY;
}

/* Starts each of the job's first stretches where the jobs before it left off. */
static void join_handovers(const plan *p, const job *j)
{
    for (size_t i = 0; i < j->handovers.count; i++) {
        handover *g = &j->handovers.items[i];
        g->before.from = p->cursors[g->before.e];
        p->cursors[g->before.e] = g->after;
    }
}

static poly_status add_first_stretches(void *context, size_t index)
{
    const plan *p = context;
    job *j = &p->round[index];
    poly_patch_sum *sum = poly_patch_sum_new(&p->boundary, p->kernel, p->credit);
    if (!sum)
        return POLY_NO_MEMORY;
    for (size_t i = 0; i < j->handovers.count; i++) {
        const poly_seen_stretch *first = &j->handovers.items[i].before;
        poly_add_stretch(sum, first->e, first->from, first->to);
    }
    POLY_EMPTY(j->handovers);
    return finish(sum, j);
}

static poly_status add_last_stretches(void *context, size_t index)
{
    const plan *p = context;
    job *j = &p->jobs[index];
    poly_patch_sum *sum = poly_patch_sum_new(&p->boundary, p->kernel, p->credit);
    if (!sum)
        return POLY_NO_MEMORY;
    for (int32_t c = j->corners.first; c < j->corners.end; c++)
        poly_add_stretch(sum, c, p->cursors[c], p->caps[c]);
    return finish(sum, j);
}

static poly_status run_rounds(plan *p, const poly_options *options)
{
    /* The progress counts each job three times: for its pieces, and its first and last stretches.
     */
    double share = 1 / (3.0 * (double)p->job_count);
    for (size_t first = 0; first < p->job_count; first += ROUND) {
        size_t count = p->job_count - first < ROUND ? p->job_count - first : ROUND;
        poly_phase pieces = {options, (double)(2 * first) * share, (double)count * share};
        poly_phase handovers = {options, pieces.start + pieces.length, pieces.length};
        p->round = p->jobs + first;
        POLY_TRY(poly_run_phase(&pieces, count, add_pieces, p));
        for (size_t i = 0; i < count; i++)
            join_handovers(p, &p->round[i]);
        POLY_TRY(poly_run_phase(&handovers, count, add_first_stretches, p));
    }
    return poly_run_phase(&(poly_phase){options, 2.0 / 3, 1.0 / 3}, p->job_count,
                          add_last_stretches, p);
}

static void lay_out(plan *p, double unit)
{
    const poly_boundary *b = &p->boundary;
    const poly_point *at = b->at + b->first;
    poly_sum twice = {0, 0};
    for (int32_t c = 0; c <= b->count + POLY_PATCH_PADDING; c++) {
        poly_point corner = at[c < b->count ? c : 0];
        b->x[c] = corner.x * unit;
        b->y[c] = corner.y * unit;
        b->swept[c] = poly_sum_value(twice) / 2 * unit * unit;
        if (c + 1 < b->count)
            poly_sum_merge(&twice, poly_cross_doubled(at[0], corner, corner, at[c + 1]));
    }
    for (int32_t c = 0; c < b->count; c++) {
        p->reflex[c] = poly_has_pieces(p->tangents, b->first + c);
        p->cursors[c] = (poly_mark){c + 1, 0};
        p->caps[c] = (poly_mark){b->count - 1, 1};
    }
    for (size_t i = 0; i < p->job_count; i++)
        p->jobs[i].corners = (poly_span){(int32_t)(i * (size_t)b->count / p->job_count),
                                         (int32_t)((i + 1) * (size_t)b->count / p->job_count)};
}

poly_status poly_patches_integrate(const poly_tangents *tangents, const poly_part *part,
                                   const poly_patch_survey *survey, const poly_patch_kernel *kernel,
                                   const poly_options *options, double *integral)
{
    POLY_ASSERT(tangents->breaks_ties && !poly_part_has_holes(part));
    int32_t count = poly_corner_count(part);
    int32_t padded = count + 1 + POLY_PATCH_PADDING;
    int32_t jobs = count / LEAST_JOB < MOST_JOBS ? count / LEAST_JOB + 1 : MOST_JOBS;
    double unit = ldexp(1, -ilogb(part->span));
    double area = part->area * unit * unit;
    double budget = survey->is_even ? EVEN_BUDGET : BUDGET;
    poly_boundary b = {.at = tangents->mesh->shape->at,
                       .first = part->corners.first,
                       .count = count,
                       .x = POLY_NEW(double, padded),
                       .y = POLY_NEW(double, padded),
                       .swept = POLY_NEW(double, padded),
                       .area = area,
                       .budget = budget * pow(area, 2.5) / survey->count};
    atomic_long credit = (long)(MOST_HALVINGS * survey->count);
    plan p = {.tangents = tangents,
              .kernel = kernel,
              .boundary = b,
              .credit = &credit,
              .reflex = POLY_NEW(bool, count),
              .cursors = POLY_NEW(poly_mark, count),
              .caps = POLY_NEW(poly_mark, count),
              .jobs = POLY_ZEROED(job, jobs),
              .job_count = (size_t)jobs};
    poly_status status = POLY_NO_MEMORY;
    if (b.x && b.y && b.swept && p.reflex && p.cursors && p.caps && p.jobs) {
        lay_out(&p, unit);
        status = run_rounds(&p, options);
    }
    poly_sum sum = {0, 0};
    for (int32_t i = 0; p.jobs && i < jobs; i++) {
        poly_sum_merge(&sum, p.jobs[i].sum);
        free(p.jobs[i].handovers.items);
    }
    *integral = ldexp(poly_sum_value(sum), 5 * ilogb(part->span));
    POLY_FREE(b.x, b.y, b.swept, p.reflex, p.cursors, p.caps, p.jobs);
    return status;
}
