/* The terms M_u, by the recurrences of the paper's sections 5.2 and 5.3.
 *
 * M_u is the integral of the path's length over the pairs (p, q) whose shortest path bends first at
 * the reflex corner u. As a line turns about u, p lies in the triangle that it sweeps behind u, and
 * q in the region that it has passed ahead of u:
 *
 *     +-------------------/-----------+
 *     |                  /            |      The paths p-u-q1 and p-u-v-q2
 *     |                 /    q1       |      both bend first at u.
 *     |                u-------v      |
 *     |               /|#######|      |      q1 is in the fan of u, and
 *     |              p |#######|  q2  |      q2 is in the pocket behind uv.
 *     +-------------/--+#######+------+
 *
 * Seen from u, the shape is a fan of triangles, with a pocket behind each diagonal uv: the points
 * whose shortest path from u goes through v. That pocket is a range of the fan of v, from the
 * direction of uv to one of the edges at v.
 *
 * Each diagonal stores one region, the paper's P+ or P-, with its area and its integral L of the
 * distance from u. The region is the fan from one of the edges at u up to that diagonal, pockets
 * included. Diagonals less than a half turn from the edge that leaves u count from that edge, and
 * the others from the edge that arrives.
 *
 * A region depends only on smaller ones. They are computed on demand, with an explicit stack. */
#include "integral/corner_terms.h"

#include "base/jobs.h"
#include "base/sum.h"
#include "exact/predicates.h"
#include "integral/double_wedge.h"

enum { STRETCH = 256 };

typedef struct fan {
    int32_t half, count;
    int32_t low, high; /* the regions before `low` and from `high` on are known */
} fan;

/* A corner, and a position among its diagonals. */
typedef struct spoke {
    int32_t corner, index;
} spoke;

typedef struct recurrence {
    const poly_graph *graph;
    fan *fans;
    poly_region *regions; /* by diagonal */
    double *terms;
} recurrence;

static const poly_diagonal *diagonal_at(const recurrence *r, spoke s)
{
    return &r->graph->diagonals[r->graph->first[s.corner] + (size_t)s.index];
}

static poly_region *region_at(const recurrence *r, spoke s)
{
    return &r->regions[r->graph->first[s.corner] + (size_t)s.index];
}

static bool is_known(const recurrence *r, spoke s)
{
    return s.index < r->fans[s.corner].low || s.index >= r->fans[s.corner].high;
}

static poly_region plus(poly_region a, poly_region b)
{
    return (poly_region){a.area + b.area, a.distance + b.distance};
}

/* The part between two directions of the triangle that follows a diagonal. */
static poly_region triangle(const recurrence *r, const poly_diagonal *before,
                            const int32_t first[2], const int32_t last[2])
{
    return poly_integrate_double_wedge(r->graph->shape, before->from, before->eta, -1, first, last)
        .ahead;
}

/* The pocket behind a diagonal. False, with `needed` set, if it depends on an unknown region. */
static bool find_pocket(const recurrence *r, spoke s, poly_region *pocket, spoke *needed)
{
    const poly_graph *graph = r->graph;
    const poly_point *at = graph->shape->at;
    int32_t u = s.corner, v = diagonal_at(r, s)->to,
            back = graph->links[graph->first[u] + (size_t)s.index].twin;
    spoke ahead = {v, graph->links[graph->first[v] + (size_t)back].ahead};
    *pocket = (poly_region){0, 0};
    if (ahead.index < 0)
        return true;
    const poly_diagonal *next = diagonal_at(r, ahead);
    bool turns_left = back < r->fans[v].half,
         straight = poly_orient(at[u], at[v], at[next->to]) == 0 && next->to != u;
    if (!turns_left && !straight && ahead.index == 0) /* the line leaves the shape at v */
        return true;
    *needed = (spoke){v, ahead.index - (!turns_left && !straight)};
    if (!is_known(r, *needed))
        return false;
    *pocket = *region_at(r, *needed);
    const int32_t onwards[2] = {u, v};
    if (!straight && turns_left)
        *pocket = plus(*pocket, triangle(r, next - 1, onwards, (int32_t[]){v, next->to}));
    else if (!straight)
        *pocket = plus(*pocket, triangle(r, next - 1, (int32_t[]){v, next[-1].to}, onwards));
    pocket->distance += pocket->area * poly_distance(at[u], at[v]);
    return true;
}

/* Computes one more region on the way to `wanted`. False, with `needed` set, if that region
 * depends on an unknown one. */
static bool advance(const recurrence *r, spoke wanted, spoke *needed)
{
    fan *f = &r->fans[wanted.corner];
    bool rising = wanted.index < f->half;
    spoke s = {wanted.corner, rising ? f->low : f->high - 1},
          done = {s.corner, rising ? s.index - 1 : s.index + 1};
    poly_region region;
    if (!find_pocket(r, s, &region, needed))
        return false;
    if (done.index >= 0 && done.index < f->count) {
        const poly_diagonal *d = diagonal_at(r, rising ? done : s);
        region = plus(plus(region, *region_at(r, done)),
                      triangle(r, d, (int32_t[]){d->from, d->to}, (int32_t[]){d->from, d[1].to}));
    }
    *region_at(r, s) = region;
    f->low += rising;
    f->high -= !rising;
    return true;
}

/* The last diagonal of the first half that a path past u can leave along or pass. */
static int32_t last_useful(const recurrence *r, int32_t corner)
{
    return r->graph->links[r->graph->first[corner + 1] - 1].ahead - 1;
}

static bool find_regions(const recurrence *r)
{
    POLY_ARRAY(spoke) stack = {0};
    bool ok = true;
    for (int32_t u = 0; ok && u < r->graph->shape->count; u++) {
        if (poly_is_reflex(r->graph->shape, u))
            ok = POLY_PUSH(stack, (spoke){u, last_useful(r, u)}) &&
                 POLY_PUSH(stack, (spoke){u, r->fans[u].half});
        while (ok && stack.count) {
            spoke wanted = stack.items[stack.count - 1], needed;
            if (is_known(r, wanted))
                stack.count--;
            else if (!advance(r, wanted, &needed))
                ok = POLY_PUSH(stack, needed);
        }
    }
    free(stack.items);
    return ok;
}

/* Turns a whole line about u while both its ends are inside the shape. A path from one side bends
 * at u if it goes to the other side, beyond the line. */
static double term_of(const recurrence *r, int32_t u)
{
    const poly_shape *shape = r->graph->shape;
    const poly_diagonal *around = diagonal_at(r, (spoke){u, 0});
    const poly_region *regions = region_at(r, (spoke){u, 0});
    const poly_point *at = shape->at;
    int32_t i = 0, j = r->fans[u].half, first[2] = {u, around->to};
    j += poly_orient(at[u], at[around->to], at[around[j].to]) == 0;
    /* What the line has swept ahead of u since it met diagonal i, and since it met j - 1. */
    poly_region ahead = {0, 0}, swept = {0, 0};
    poly_sum sum = {0, 0};
    while (j < r->fans[u].count) {
        int order = i + 1 < r->fans[u].half
                        ? poly_orient(at[u], at[around[j].to], at[around[i + 1].to])
                        : -1;
        int32_t last[2] = {order >= 0 ? u : around[j].to, order >= 0 ? around[i + 1].to : u};
        poly_double_wedge wedge =
            poly_integrate_double_wedge(shape, u, around[i].eta, around[j - 1].eta, first, last);
        poly_region passed = plus(regions[i], ahead), coming = regions[j];
        poly_sum_add(&sum, 2 * wedge.within + wedge.ahead.distance * coming.area +
                               wedge.ahead.area * coming.distance);
        /* Paths from `swept` reach the piece behind too, and regions[j] has left that out. */
        passed = plus(passed, swept);
        poly_sum_add(&sum,
                     wedge.behind.distance * passed.area + wedge.behind.area * passed.distance);
        ahead = order >= 0 ? (poly_region){0, 0} : plus(ahead, wedge.ahead);
        swept = order <= 0 ? (poly_region){0, 0} : plus(swept, wedge.ahead);
        i += order >= 0;
        j += order <= 0;
        first[0] = last[0];
        first[1] = last[1];
    }
    return poly_sum_value(sum);
}

static poly_status find_terms(void *context, size_t index)
{
    const recurrence *r = context;
    const poly_shape *shape = r->graph->shape;
    for (int32_t u = (int32_t)index * STRETCH, end = u + STRETCH; u < end && u < shape->count; u++)
        r->terms[u] = poly_is_reflex(shape, u) ? term_of(r, u) : 0;
    return POLY_OK;
}

bool poly_corner_terms(const poly_graph *graph, const poly_options *options, double *terms)
{
    int32_t corners = graph->shape->count;
    recurrence r = {graph, POLY_ZEROED(fan, corners),
                    POLY_ZEROED(poly_region, graph->first[corners]), terms};
    for (int32_t u = 0; r.fans && u < corners; u++) {
        int32_t count = (int32_t)(graph->first[u + 1] - graph->first[u]);
        r.fans[u] = (fan){poly_first_half(graph->shape, diagonal_at(&r, (spoke){u, 0}), count),
                          count, 0, count};
    }
    bool ok = r.fans && r.regions && find_regions(&r) &&
              poly_run_jobs(options, ((size_t)corners + STRETCH - 1) / STRETCH, find_terms, &r) ==
                  POLY_OK;
    POLY_FREE(r.fans, r.regions);
    return ok;
}
