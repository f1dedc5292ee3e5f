/* Given points, checked and located, in the triangulation that their measures work on. */
#ifndef POLY_POINTS_SETTING_H
#define POLY_POINTS_SETTING_H

#include "points/sites.h"

/* Empty when zeroed. */
typedef struct poly_setting {
    const poly_point *points;
    size_t count;
    const poly_sites *sites;

    poly_sites own_sites;
    poly_shape *straightened, *split; /* the second is cut at its pinches */
    poly_mesh *own_mesh, *split_mesh;
} poly_setting;

poly_status poly_check_points(const poly_shape *shape, const poly_point *points, size_t count,
                              poly_error *error);

/* `known` is null, or has the points located in this mesh already. Free the setting in any case. */
poly_status poly_setting_init(poly_setting *setting, const poly_mesh *mesh,
                              const poly_point *points, size_t count, const poly_sites *known,
                              poly_error *error);
void poly_setting_free(poly_setting *setting);

/* Checks and locates points that must all be in the shape, in just this mesh. Free the sites in any
 * case. */
poly_status poly_locate_all(poly_sites *sites, const poly_mesh *mesh, const poly_point *points,
                            size_t count, poly_error *error);

/* As poly_point_outside, for a "point" or a "source". */
poly_status poly_refuse_outside(const char *input, const char *noun,
                                const poly_weighted_point *point, bool snapped, poly_error *error);

/* Fails with POLY_OUTSIDE, and sets `index`, if a point is not in the shape. */
poly_status poly_need_inside(const poly_setting *setting, uint64_t *index, poly_error *error);

#endif
