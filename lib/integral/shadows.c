/* Feeds the pieces of the reflex corners to the kernels, with one job for each stretch of corners.
 *
 * Without holes, the pairs that see each other are all pairs less the hidden ones. With holes, each
 * ring is cut open just before its start, and no pocket passes that cut. In place of all pairs
 * there is then, for each ring, its signed area times the area that sees the cut. */
#include "integral/shadows.h"

#include "base/jobs.h"
#include "base/random.h"
#include "exact/predicates.h"

#include <float.h>

enum { STRETCH = 128, PROBES = 64 };

static long double widen(poly_sum sum)
{
    return (long double)sum.high + sum.low;
}

/* Returns twice the ring's signed area. */
static poly_sum sweep_ring(poly_pockets *pockets, int32_t start, poly_point origin)
{
    const poly_shape *shape = pockets->shape;
    poly_sum twice = {0, 0};
    int32_t c = start;
    do {
        poly_point a = shape->at[c], b = shape->at[shape->next[c]];
        pockets->edges[c] = (poly_point){b.x - a.x, b.y - a.y};
        pockets->swept[c] = twice;
        poly_sum_merge(&twice, poly_cross_doubled(origin, a, a, b));
        twice = poly_two_sum(twice.high, twice.low);
    } while ((c = shape->next[c]) != start);
    return twice;
}

bool poly_shadows_init(poly_shadows *s, const poly_mesh *mesh, const poly_options *options)
{
    const poly_shape *shape = mesh->shape;
    poly_pockets pockets = {shape, POLY_ZEROED(poly_point, shape->count),
                            POLY_NEW(poly_sum, shape->count),
                            POLY_ZEROED(poly_sum, shape->part_count)};
    *s =
        (poly_shadows){mesh,    poly_shadow_kernel_for(poly_widest()),
                       pockets, {0},
                       {0, 0},  poly_has_holes(shape) ? POLY_ZEROED(poly_sum, shape->count) : NULL};
    if (!pockets.edges || !pockets.swept || !pockets.wrap ||
        !poly_tangents_init(&s->tangents, mesh, options) ||
        (poly_has_holes(shape) && !s->ring_areas))
        return false;
    poly_bounded whole = {{0, 0}, 0};
    for (int32_t p = 0; p < shape->part_count; p++) {
        poly_span corners = shape->parts[p].corners;
        if (!s->ring_areas || !poly_part_has_holes(&shape->parts[p])) {
            pockets.wrap[p] = sweep_ring(&pockets, corners.first, shape->at[corners.first]);
            poly_bounded_add(&whole, widen(pockets.wrap[p]) * widen(pockets.wrap[p]) / 4, 0);
            continue;
        }
        for (int32_t c = corners.first; c < corners.end; c++)
            if (poly_same(pockets.edges[c], (poly_point){0, 0})) /* its ring is not swept yet */
                s->ring_areas[c] = sweep_ring(&pockets, c, shape->at[corners.first]);
    }
    s->whole = whole.value;
    return true;
}

void poly_shadows_free(poly_shadows *s)
{
    POLY_FREE(s->pockets.edges, s->pockets.swept, s->pockets.wrap, s->ring_areas);
    poly_tangents_free(&s->tangents);
}

/* The cut is seen from those points that see the ring's start and are left of the edge that ends
 * there. */
static bool add_cut(const poly_shadows *s, int32_t start, poly_visibility *visibility,
                    poly_bounded *seen)
{
    const poly_shape *shape = s->mesh->shape;
    const poly_point *at = shape->at;
    int32_t before = shape->previous[start];
    visibility->seen.count = 0;
    if (!poly_visibility_from_corner(visibility, s->mesh, start))
        return false;
    const poly_visible_corner *list = visibility->seen.items;
    long double ring = widen(s->ring_areas[start]) / 2, error;
    for (size_t i = 1; i < visibility->seen.count; i++) {
        int from = poly_orient(at[before], at[start], at[list[i - 1].corner]);
        if (from < 0 && poly_orient(at[before], at[start], at[list[i].corner]) <= 0)
            continue;
        long double term =
            ring * poly_fan_area(shape, at[start], list[i - 1].eta,
                                 from < 0 ? before : list[i - 1].corner, list[i].corner, &error);
        poly_bounded_add(seen, term, fabsl(term) * (error + LDBL_EPSILON));
    }
    return true;
}

typedef struct plan {
    const poly_shadows *shadows;
    poly_share share;
    int32_t length; /* of a stretch */
    poly_bounded *sums;
    double *hidden;
} plan;

static poly_status run_job(void *context, size_t index)
{
    const plan *p = context;
    const poly_shadows *s = p->shadows;
    const poly_shape *shape = s->mesh->shape;
    int32_t first = ((int32_t)index * p->share.count + p->share.index) * p->length,
            end = shape->count - first < p->length ? shape->count : first + p->length;
    poly_pieces pieces = {0};
    poly_bounded seen = {{0, 0}, 0};
    bool ok = true;
    for (int32_t u = first; ok && u < end; u++) {
        if (s->ring_areas && s->ring_areas[u].high != 0)
            ok = add_cut(s, u, &pieces.visibility, &seen);
        if (!ok || !poly_is_reflex(shape, u) ||
            !(ok = poly_find_pieces(&s->tangents, (poly_span){u, end}, &pieces)))
            continue;
        poly_bounded hidden = {{0, 0}, 0};
        if (s->kernel)
            s->kernel->add(&s->pockets, &pieces, &hidden);
        for (int32_t i = 0; !s->kernel && i < pieces.count; i++)
            poly_shadow_plain(&s->pockets, &pieces, i, &hidden);
        seen = (poly_bounded){poly_sum_minus(seen.value, hidden.value), seen.bound + hidden.bound};
        if (p->hidden)
            p->hidden[u] = poly_sum_value(hidden.value);
    }
    poly_pieces_free(&pieces);
    p->sums[index] = seen;
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

poly_status poly_shadows_integrate(const poly_shadows *s, poly_share share,
                                   const poly_options *options, poly_bounded *seen, double *hidden)
{
    /* Shares take stretches in turn, and each needs many for the work to even out. */
    int32_t corners = s->mesh->shape->count,
            length = share.count == 1 ? STRETCH : corners / share.count / 256;
    length = length < 1 ? 1 : length > STRETCH ? STRETCH : length;
    size_t jobs = (size_t)(((corners - 1) / length + share.count - share.index) / share.count);
    plan p = {s, share, length, POLY_ZEROED(poly_bounded, jobs), hidden};
    poly_status status = p.sums ? poly_run_jobs(options, jobs, run_job, &p) : POLY_NO_MEMORY;
    long double whole = widen(s->whole) / share.count;
    *seen = (poly_bounded){{0, 0}, 0};
    poly_bounded_add(seen, whole, 3 * LDBL_EPSILON * whole);
    for (size_t i = 0; status == POLY_OK && i < jobs; i++) {
        poly_sum_merge(&seen->value, p.sums[i].value);
        seen->bound += p.sums[i].bound;
    }
    free(p.sums);
    return status;
}

double poly_pieces_per_corner(const poly_mesh *mesh, const poly_options *options)
{
    poly_tangents tangents;
    poly_pieces pieces = {0};
    uint64_t random = 0;
    double count = 0;
    bool ok = poly_tangents_init(&tangents, mesh, options);
    for (int i = 0; ok && i < PROBES; i++) {
        int32_t corner = (int32_t)((i + poly_uniform(&random)) / PROBES * (mesh->shape->count - 1));
        if (poly_is_reflex(mesh->shape, corner) &&
            (ok = poly_find_pieces(&tangents, (poly_span){corner, corner + 1}, &pieces)))
            count += pieces.count;
    }
    poly_pieces_free(&pieces);
    poly_tangents_free(&tangents);
    return ok ? count / PROBES : -1;
}
