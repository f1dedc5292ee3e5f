/* A border is shared by many shapes and threads, and makes what they need of it just once. */
#include "within/border.h"

#include "base/error.h"

poly_status poly_border_new(const poly_shape *shape, const poly_crs *crs, poly_border **border,
                            poly_error *error)
{
    *border = NULL;
    POLY_TRY(poly_need_area(shape, error));
    poly_border *b = POLY_NEW(poly_border, 1);
    if (!b)
        return poly_no_memory(error);
    *b = (poly_border){shape, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (crs)
        b->crs = *crs;
    if (!poly_edge_tree_init(&b->tree, shape->given, shape->next, shape->count)) {
        poly_border_free(b);
        return poly_no_memory(error);
    }
    *border = b;
    return POLY_OK;
}

void poly_border_free(poly_border *b)
{
    if (!b)
        return;
    poly_edge_tree_free(&b->tree);
    poly_paths_free(&b->paths);
    poly_mesh_free(b->mesh);
    free(b);
}

poly_status poly_border_prepare(const poly_border *border, const poly_options *options,
                                poly_error *error)
{
    poly_border *b = (poly_border *)border;
    pthread_mutex_lock(&b->lock);
    poly_status status = b->mesh ? POLY_OK : poly_triangulate(b->shape, &b->mesh, error);
    if (status == POLY_OK && !b->has_paths) {
        poly_paths_free(&b->paths);
        b->has_paths =
            poly_paths_init(&b->paths, b->mesh, (poly_path_rules){.everywhere = true}, options);
        status = b->has_paths ? POLY_OK : poly_no_memory(error);
    }
    pthread_mutex_unlock(&b->lock);
    return status;
}
