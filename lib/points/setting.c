/* Checking and locating given points. */
#include "points/setting.h"

#include "base/error.h"
#include "shape/straighten.h"

#include <math.h>
#include <stdio.h>

enum { STRAIGHT = 4 }; /* straight corners are dropped if one in so many is straight */

poly_status poly_check_points(const poly_shape *shape, const poly_point *points, size_t count,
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

poly_status poly_setting_init(poly_setting *setting, const poly_mesh *mesh,
                              const poly_point *points, size_t count, const poly_sites *known,
                              poly_error *error)
{
    *setting = (poly_setting){.points = points, .count = count, .sites = known};
    POLY_TRY(poly_check_points(mesh->shape, points, count, error));
    if (poly_has_holes(mesh->shape) && count) /* each site would look at each straight corner */
        POLY_TRY(poly_straighten(mesh->shape, STRAIGHT, &setting->straightened, error));
    if (setting->straightened)
        POLY_TRY(poly_triangulate(setting->straightened, &setting->own_mesh, error));
    else if (known)
        return POLY_OK;
    setting->sites = &setting->own_sites;
    return poly_sites_init(&setting->own_sites, setting->own_mesh ? setting->own_mesh : mesh,
                           points, (int32_t)count)
               ? POLY_OK
               : poly_no_memory(error);
}

void poly_setting_free(poly_setting *setting)
{
    poly_sites_free(&setting->own_sites);
    poly_mesh_free(setting->own_mesh);
    poly_shape_free(setting->straightened);
    poly_mesh_free(setting->split_mesh);
    poly_shape_free(setting->split);
}

poly_status poly_refuse_outside(const char *input, const char *noun,
                                const poly_weighted_point *point, bool snapped, poly_error *error)
{
    char where[240] = "";
    if (input)
        snprintf(where, sizeof where, point->line ? "%.200s:%lld: " : "%.200s: point %lld: ", input,
                 (long long)(point->line ? point->line : point->index));
    return poly_fail(error, POLY_OUTSIDE, "%sthe %s %s is outside the shape%s", where, noun,
                     poly_place(point->at).text, snapped ? ", and too far from it to snap" : "");
}

poly_status poly_point_outside(const char *input, const poly_weighted_point *point, bool snapped,
                               poly_error *error)
{
    return poly_refuse_outside(input, "point", point, snapped, error);
}

poly_status poly_need_inside(const poly_setting *setting, uint64_t *index, poly_error *error)
{
    for (*index = 0; *index < setting->count; ++*index)
        if (setting->sites->of_point[*index] < 0)
            return poly_point_outside(NULL, &(poly_weighted_point){.at = setting->points[*index]},
                                      false, error);
    return POLY_OK;
}

poly_status poly_locate_all(poly_sites *sites, const poly_mesh *mesh, const poly_point *points,
                            size_t count, poly_error *error)
{
    *sites = (poly_sites){.count = 0};
    POLY_TRY(poly_check_points(mesh->shape, points, count, error));
    if (!poly_sites_init(sites, mesh, points, (int32_t)count))
        return poly_no_memory(error);
    return poly_need_inside(&(poly_setting){.points = points, .count = count, .sites = sites},
                            &(uint64_t){0}, error);
}
