/* The visible pairs among given points (the paper's theorem 2). */
#include "pairs/tally.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "shape/straighten.h"

enum { STRAIGHT = 4 }; /* straight corners are dropped if one in so many is straight */

static poly_status check_points(const poly_shape *shape, const poly_point *points, size_t count,
                                poly_error *error)
{
    if (count > POLY_MAX_POINTS)
        return poly_fail(error, POLY_OVER_LIMIT, "more than the limit of %d points",
                         POLY_MAX_POINTS);
    for (const poly_point *p = points; count && p < points + count; p++) {
        if (!isfinite(p->x) || !isfinite(p->y))
            return poly_fail(error, POLY_BAD_INPUT, "the point %s is not finite",
                             poly_place(*p).text);
        if (shape->scale < 0 && !poly_scales_exactly(shape, *p))
            return poly_fail(error, POLY_OVER_LIMIT, "the point %s " POLY_TOO_SMALL,
                             poly_place(*p).text);
    }
    return POLY_OK;
}

static void gather(const poly_tally *tally, size_t count, int64_t *sees, poly_pairs *result)
{
    const poly_sites *sites = tally->sites;
    uint64_t twice = 0;
    *result = (poly_pairs){0, 0};
    for (size_t i = 0; i < count; i++) {
        int32_t site = sites->of_point[i];
        int64_t seen = site < 0 ? -1 : tally->seen[site] + sites->weight[site] - 1;
        if (sees)
            sees[i] = seen;
        twice += site < 0 ? 0 : (uint64_t)seen;
        result->points += site >= 0;
    }
    result->pairs = twice / 2;
}

static poly_status count_pairs(const poly_mesh *mesh, const poly_point *points, size_t count,
                               bool clip, const poly_options *options, int64_t *sees,
                               poly_pairs *result, poly_error *error)
{
    poly_sites sites;
    poly_tally tally = {&sites, POLY_ZEROED(_Atomic int64_t, count), options};
    poly_status status = poly_sites_init(&sites, mesh, points, (int32_t)count) && tally.seen
                             ? POLY_OK
                             : poly_no_memory(error);
    for (size_t i = 0; status == POLY_OK && !clip && i < count; i++) {
        result->points = i;
        if (sites.of_point[i] < 0)
            status = poly_fail(error, POLY_OUTSIDE, "the point %s is outside the shape",
                               poly_place(points[i]).text);
    }
    /* About as many steps as a rotational sweep and its look-ups would take. */
    size_t most_crossed =
        2 * (size_t)mesh->count + (status == POLY_OK ? 2 * (size_t)sites.first[mesh->count] : 0);
    if (status == POLY_OK && !(poly_count_by_divide_and_conquer(&tally) &&
                               (!poly_has_holes(mesh->shape) ||
                                poly_count_by_per_point_visibility(&tally, most_crossed))))
        status = poly_no_memory(error);
    if (status == POLY_OK)
        gather(&tally, count, sees, result);
    poly_sites_free(&sites);
    free((void *)tally.seen);
    return status;
}

poly_status poly_vispairs(const poly_mesh *mesh, const poly_point *points, size_t count, bool clip,
                          const poly_options *options, int64_t *sees, poly_pairs *result,
                          poly_error *error)
{
    POLY_TRY(check_points(mesh->shape, points, count, error));
    poly_shape *straightened = NULL;
    poly_mesh *own = NULL;
    if (poly_has_holes(mesh->shape)) /* each site would look at each straight corner */
        POLY_TRY(poly_straighten(mesh->shape, STRAIGHT, &straightened, error));
    poly_status status = straightened ? poly_triangulate(straightened, &own, error) : POLY_OK;
    if (status == POLY_OK)
        status = count_pairs(own ? own : mesh, points, count, clip, options, sees, result, error);
    poly_mesh_free(own);
    poly_shape_free(straightened);
    return status;
}
