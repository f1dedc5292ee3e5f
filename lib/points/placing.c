/* A shape's points are chosen among candidates: a grid, the points of a file that are near the
 * shape, or those that it came with. The candidates are located; those outside are snapped, and
 * then clipped or refused. */
#include "points/placing.h"

#include "exact/predicates.h"
#include "points/grid.h"
#include "points/setting.h"
#include "points/snap.h"

typedef struct placing {
    const poly_mesh *mesh;
    const poly_request *request;
    const poly_point_set *source; /* null for a grid */
    poly_point_set *chosen;
    poly_sites *sites;
    poly_positions positions; /* of the candidates in the source */
    poly_point_list places;
} placing;

static poly_status list_candidates(placing *p, poly_error *error)
{
    const poly_point_set *source = p->source;
    const poly_shape *shape = p->mesh->shape;
    if (!source)
        return poly_grid_candidates(shape, p->request->grid, POLY_MAX_POINTS, &p->places, error);
    bool indexed = source != p->chosen && source->index,
         ok = !indexed || poly_points_near(source->index, p->mesh,
                                           poly_snap_reach(shape, p->request->snap), &p->positions);
    for (size_t i = 0; ok && !indexed && i < source->count; i++)
        ok = POLY_PUSH(p->positions, (int32_t)i);
    if (!ok || !POLY_RESERVE(p->places, p->positions.count))
        return poly_no_memory(error);
    for (size_t i = 0; i < p->positions.count; i++)
        p->places.items[p->places.count++] = source->points[p->positions.items[i]].at;
    return POLY_OK;
}

static size_t count_inside(const placing *p)
{
    size_t count = 0;
    for (size_t i = 0; i < p->places.count; i++)
        count += p->sites->of_point[i] >= 0;
    return count;
}

static bool locate(placing *p)
{
    int32_t count = (int32_t)p->places.count;
    if (!poly_sites_init(p->sites, p->mesh, p->places.items, count))
        return false;
    if (!p->source || p->request->snap == 0 || count_inside(p) == p->places.count)
        return true;
    if (!poly_snap_points(p->sites, p->places.items, count, p->request->snap))
        return false;
    poly_sites_free(p->sites);
    return poly_sites_init(p->sites, p->mesh, p->places.items, count);
}

static poly_status refuse_first_outside(const placing *p, poly_error *error)
{
    size_t i = 0;
    while (i < p->positions.count && p->positions.items[i] == (int32_t)i &&
           p->sites->of_point[i] >= 0)
        i++;
    const poly_weighted_point *point = &p->source->points[i];
    return poly_refuse_outside(
        point->line || p->source->path ? poly_input_name(p->source->path) : NULL,
        p->chosen->of_sources ? "source" : "point", point, p->request->snap > 0, error);
}

/* A file's points are not copied if the shape takes them all as they are. */
static bool keep_inside(placing *p, size_t inside)
{
    const poly_point_set *source = p->source;
    bool whole = source && inside == source->count;
    for (size_t i = 0; whole && i < inside; i++)
        whole = poly_same(p->places.items[i], source->points[i].at);
    if (whole && source != p->chosen) {
        poly_point_set_free(p->chosen);
        *p->chosen = (poly_point_set){source->points, inside, .path = source->path,
                                      .of_sources = p->chosen->of_sources};
    }
    if (whole)
        return true;
    poly_weighted_point *points = POLY_NEW(poly_weighted_point, inside);
    for (size_t i = 0, kept = 0; points && i < p->places.count; i++) {
        poly_point at = p->places.items[i];
        if (p->sites->of_point[i] < 0)
            continue;
        poly_weighted_point *own = &points[kept];
        *own = source ? source->points[p->positions.items[i]]
                      : (poly_weighted_point){at, 1, .index = (int64_t)kept};
        own->moved += poly_same(at, own->at) ? 0 : hypot(at.x - own->at.x, at.y - own->at.y);
        own->at = at;
        p->sites->of_point[kept++] = p->sites->of_point[i];
    }
    return poly_point_set_adopt(p->chosen, points, inside);
}

static poly_status place(placing *p, poly_error *error)
{
    POLY_TRY(list_candidates(p, error));
    POLY_TRY(poly_check_points(p->mesh->shape, p->places.items, p->places.count, error));
    if (!locate(p))
        return poly_no_memory(error);
    size_t inside = count_inside(p);
    if (p->source && !p->request->clip && inside < p->source->count)
        return refuse_first_outside(p, error);
    return keep_inside(p, inside) ? POLY_OK : poly_no_memory(error);
}

poly_status poly_choose_points(const poly_mesh *mesh, const poly_point_set *source,
                               const poly_request *request, poly_point_set *chosen,
                               poly_sites *sites, poly_error *error)
{
    placing p = {mesh, request, source, chosen, .sites = sites};
    poly_status status = place(&p, error);
    POLY_FREE(p.positions.items, p.places.items);
    return status;
}
