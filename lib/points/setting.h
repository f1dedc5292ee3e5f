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
    poly_shape *straightened;
    poly_mesh *own_mesh;
} poly_setting;

poly_status poly_check_points(const poly_shape *shape, const poly_point *points, size_t count,
                              poly_error *error);

/* `known` is null, or has the points located in this mesh already. Free the setting in any case. */
poly_status poly_setting_init(poly_setting *setting, const poly_mesh *mesh,
                              const poly_point *points, size_t count, const poly_sites *known,
                              poly_error *error);
void poly_setting_free(poly_setting *setting);

/* Fails with POLY_OUTSIDE, and sets `index`, if a point is not in the shape. */
poly_status poly_need_inside(const poly_setting *setting, uint64_t *index, poly_error *error);

#endif
