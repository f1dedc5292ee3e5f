/* A shape's points are chosen among candidates: a grid, the points of a file that are near the
 * shape, or those that it came with. The candidates are located; those outside are snapped, and
 * then clipped or refused. */
#include "item/placing.h"

#include "exact/predicates.h"
#include "mesh/grid.h"
#include "mesh/setting.h"
#include "mesh/snap.h"

#include <stdio.h>
#include <string.h>

typedef struct placing {
    poly_entry *e;
    const poly_request *request;
    const poly_entry *source; /* null for a grid */
    poly_positions positions; /* of the candidates in the source */
    poly_point_list places;
    poly_sites *sites;
} placing;

/* Unless both systems are known, the points are taken to be in the shape's. */
static poly_status check_units(const poly_item *shape, const poly_item *points, poly_error *error)
{
    const char *own = shape->crs.unit, *other = points->crs.unit;
    if (own && other && strcmp(own, other) != 0)
        return poly_fail(error, POLY_BAD_INPUT,
                         "the points are %s (%s), but the shape's unit is the %s (%s); give "
                         "--points to poly-project, which maps both",
                         points->degrees ? "in degrees of longitude and latitude"
                                         : "in another unit",
                         poly_excerpt(points->crs.name).text, poly_excerpt(own).text,
                         poly_excerpt(shape->crs.name).text);
    return POLY_OK;
}

static poly_status list_candidates(placing *p, poly_error *error)
{
    const poly_entry *e = p->e, *source = p->source;
    if (!source)
        return poly_grid_candidates(e->shape, p->request->grid, POLY_MAX_POINTS, &p->places, error);
    POLY_TRY(check_units(&e->item, &source->item, error));
    bool indexed = source != e && source->points.index,
         ok = !indexed ||
              poly_points_near(source->points.index, e->mesh,
                               poly_snap_reach(e->shape, p->request->snap), &p->positions);
    for (size_t i = 0; ok && !indexed && i < source->item.point_count; i++)
        ok = POLY_PUSH(p->positions, (int32_t)i);
    if (!ok || !POLY_RESERVE(p->places, p->positions.count))
        return poly_no_memory(error);
    for (size_t i = 0; i < p->positions.count; i++)
        p->places.items[p->places.count++] = source->item.points[p->positions.items[i]].at;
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
    if (!poly_sites_init(p->sites, p->e->mesh, p->places.items, count))
        return false;
    if (!p->source || p->request->snap == 0 || count_inside(p) == p->places.count)
        return true;
    if (!poly_snap_points(p->sites, p->places.items, count, p->request->snap))
        return false;
    poly_sites_free(p->sites);
    return poly_sites_init(p->sites, p->e->mesh, p->places.items, count);
}

static poly_status refuse_first_outside(const placing *p, poly_error *error)
{
    size_t i = 0;
    while (i < p->positions.count && p->positions.items[i] == (int32_t)i &&
           p->sites->of_point[i] >= 0)
        i++;
    const poly_weighted_point *point = &p->source->item.points[i];
    char line[40];
    snprintf(line, sizeof line, point->line ? ":%lld" : ": point %lld",
             (long long)(point->line ? point->line : point->index));
    return poly_fail(error, POLY_OUTSIDE, "%.200s%s: the point %s is outside the shape%s",
                     p->source->points.path ? p->source->points.path : "(standard input)", line,
                     poly_place(point->at).text,
                     p->request->snap > 0 ? ", and too far from it to snap" : "");
}

/* A file's points are not copied if the shape takes them all as they are. */
static bool keep_inside(placing *p, size_t inside)
{
    poly_entry *e = p->e;
    const poly_item *source = p->source ? &p->source->item : NULL;
    bool whole = source && inside == source->point_count;
    for (size_t i = 0; whole && i < inside; i++)
        whole = poly_same(p->places.items[i], source->points[i].at);
    if (whole && p->source == e)
        return true;
    poly_weighted_point *points = POLY_NEW(poly_weighted_point, whole ? 0 : inside);
    for (size_t i = 0, kept = 0; points && !whole && i < p->places.count; i++) {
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
    e->item.clipped += p->source == e ? source->point_count - inside : 0;
    if (!poly_point_set_adopt(&e->points, &e->item, points, whole ? 0 : inside))
        return false;
    if (whole) {
        poly_point_index_free(e->points.index);
        e->points.index = NULL;
        e->item.points = source->points;
        e->item.point_count = inside;
    }
    return true;
}

static poly_status place(placing *p, poly_error *error)
{
    POLY_TRY(poly_entry_need_mesh(p->e, error));
    POLY_TRY(list_candidates(p, error));
    POLY_TRY(poly_check_points(p->e->shape, p->places.items, p->places.count, error));
    if (!locate(p))
        return poly_no_memory(error);
    size_t inside = count_inside(p);
    if (p->source && !p->request->clip && inside < p->source->item.point_count)
        return refuse_first_outside(p, error);
    return keep_inside(p, inside) ? POLY_OK : poly_no_memory(error);
}

poly_status poly_place_points(poly_entry *e, const poly_request *request, bool travel,
                              poly_sites *sites, poly_error *error)
{
    placing p = {e, request,
                 request->points     ? (const poly_entry *)request->points
                 : request->grid > 0 ? NULL
                                     : e,
                 .sites = sites};
    *sites = (poly_sites){.count = 0};
    if (e->begun && (p.source != e || request->clip || request->snap > 0))
        return poly_fail(error, POLY_BAD_INPUT, "some of the shape has been written already");
    /* After a failure it has no points, and so no later stage measures its area instead. */
    if (p.source != e) {
        e->item.point_count = 0;
        e->item.grid = request->grid;
        e->points.as_read = false;
        e->points.path = p.source ? p.source->points.path : NULL;
    }
    e->item.has_points = travel;
    poly_status status = place(&p, error);
    free(p.positions.items);
    free(p.places.items);
    return status;
}

poly_status poly_item_place_points(poly_item *item, const poly_request *request, poly_error *error)
{
    POLY_TRY(poly_check_placing(request, error));
    POLY_TRY(poly_item_check(item, false, error));
    if (!item->shape)
        return poly_fail(error, POLY_BAD_INPUT, "the item has no shape to place points in");
    if (!request->points && request->grid == 0 && !item->has_points)
        return POLY_OK;
    poly_sites sites;
    poly_status status = poly_place_points(poly_entry_of(item), request, true, &sites, error);
    poly_sites_free(&sites);
    return status;
}

static bool is_fit(const poly_weighted_point *p, int64_t index_before)
{
    bool plain = !p->name || *p->name;
    for (const char *at = p->name; at && *at; at++)
        plain &= (unsigned char)*at > ' ' && *at != '#';
    return plain && isfinite(p->at.x) && isfinite(p->at.y) && isfinite(p->weight) &&
           p->weight >= 0 && p->index > index_before;
}

poly_status poly_item_set_points(poly_item *item, const poly_weighted_point *points, size_t count,
                                 double grid, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    if (e->begun || count > POLY_MAX_POINTS || !(grid >= 0) || isinf(grid) || item->coordinates)
        return poly_fail(error, POLY_BAD_INPUT, "the item cannot take these points");
    poly_text names = {0};
    for (size_t i = 0; i < count; i++) {
        if (!is_fit(&points[i], i ? points[i - 1].index : -1)) {
            poly_text_free(&names);
            return poly_fail(
                error, POLY_BAD_INPUT,
                "point %zu has a bad place, weight or name, or its index is out of order", i);
        }
        if (points[i].name)
            poly_text_add(&names, points[i].name, strlen(points[i].name) + 1);
    }
    poly_weighted_point *own = names.failed ? NULL : POLY_NEW(poly_weighted_point, count);
    for (size_t i = 0, at = 0; own && i < count; i++) {
        own[i] = points[i];
        own[i].name = points[i].name ? names.items + at : NULL;
        at += points[i].name ? strlen(points[i].name) + 1 : 0;
    }
    bool ok = poly_point_set_adopt(&e->points, item, own, count);
    poly_text_free(ok ? &e->points.names : &names);
    if (!ok)
        return poly_no_memory(error);
    e->points.names = names;
    e->points.path = item->path;
    item->has_points = item->shape || item->ring_count;
    item->grid = grid;
    return POLY_OK;
}
