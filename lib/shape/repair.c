/* Repair of invalid rings, by the "structure" method of GEOS: it makes each ring valid, subtracts
 * each polygon's holes from its shell, and unites the polygons.
 *
 * That would lose an island which is stored as a ring inside a hole, and a whole polygon whose
 * shell is not its first ring. So each polygon's rings are first regrouped by how they are nested.
 */
#include "shape/repair.h"

#include "base/error.h"
#include "base/sort.h"
#include "shape/geos.h"
#include "shape/nest.h"
#include "shape/shape.h"

#include <math.h>
#include <string.h>

/* Null on failure. */
static GEOSGeometry *make_valid(const poly_geos *geos, const poly_ring *rings, size_t count)
{
    GEOSContextHandle_t context = geos->context;
    GEOSMakeValidParams *how = geos->GEOSMakeValidParams_create_r(context);
    geos->GEOSMakeValidParams_setMethod_r(context, how, GEOS_MAKE_VALID_STRUCTURE);
    geos->GEOSMakeValidParams_setKeepCollapsed_r(context, how, 0);
    GEOSGeometry *given = poly_geos_polygons(geos, rings, count);
    GEOSGeometry *valid = given ? geos->GEOSMakeValidWithParams_r(context, given, how) : NULL;
    geos->GEOSGeom_destroy_r(context, given);
    geos->GEOSMakeValidParams_destroy_r(context, how);
    return valid;
}

static bool covers(const poly_geos *geos, poly_ring outer, poly_ring inner)
{
    outer.hole = inner.hole = false;
    GEOSGeometry *a = make_valid(geos, &outer, 1), *b = make_valid(geos, &inner, 1);
    bool covered = a && b && geos->GEOSCovers_r(geos->context, a, b) == 1;
    geos->GEOSGeom_destroy_r(geos->context, a);
    geos->GEOSGeom_destroy_r(geos->context, b);
    return covered;
}

typedef struct outer {
    poly_box box;
    GEOSGeometry *region;
    double area;
    int32_t ring;
} outer;

static outer outer_of(const poly_geos *geos, const poly_ring *rings, int32_t r)
{
    poly_ring ring = {rings[r].points, rings[r].count, false};
    outer own = {poly_ring_box(ring), make_valid(geos, &ring, 1), 0, r};
    if (own.region)
        geos->GEOSArea_r(geos->context, own.region, &own.area);
    return own;
}

static double common_area(const poly_geos *geos, const outer *a, const outer *b)
{
    double area = 0;
    GEOSGeometry *common = a->region && b->region && poly_boxes_meet(a->box, b->box)
                               ? geos->GEOSIntersection_r(geos->context, a->region, b->region)
                               : NULL;
    if (common)
        geos->GEOSArea_r(geos->context, common, &area);
    geos->GEOSGeom_destroy_r(geos->context, common);
    return area;
}

static bool share_area(const poly_geos *geos, const outer *shell, const poly_ring *rings, size_t r)
{
    outer own = outer_of(geos, rings, (int32_t)r);
    double common = common_area(geos, shell, &own);
    geos->GEOSGeom_destroy_r(geos->context, own.region);
    return common > 0;
}

/* A ring changes its role only if it lies wholly in another, or wholly outside the first. Any other
 * hole stays one of the first ring, even if it overlaps another hole or sticks out. */
static bool regroup(const poly_geos *geos, poly_ring *rings, size_t count, int32_t *parent)
{
    if (!poly_find_parents(rings, count, parent))
        return false;
    for (size_t r = 0; r < count; r++)
        if (parent[r] > 0 && !covers(geos, rings[parent[r]], rings[r]))
            parent[r] = -1;
    int32_t outermost = 0;
    while (parent[outermost] >= 0)
        outermost = parent[outermost];
    outer shell = {.region = NULL};
    for (size_t r = 0; r < count; r++) {
        if (parent[r] >= 0 || r == (size_t)outermost)
            continue;
        if (!shell.region)
            shell = outer_of(geos, rings, outermost);
        if (share_area(geos, &shell, rings, r))
            parent[r] = outermost;
    }
    geos->GEOSGeom_destroy_r(geos->context, shell.region);
    return poly_group_by_parents(rings, count, parent);
}

/* The rings come by decreasing area. `outers` has room for all of them. */
static void find_outer_rings(const poly_geos *geos, const poly_ring *rings, const int32_t *order,
                             size_t count, outer *outers, int32_t *parent, poly_overlaps *overlaps)
{
    size_t known = 0;
    for (const int32_t *r = order; r < order + count; r++) {
        outer own = outer_of(geos, rings, *r);
        bool crosses = false;
        parent[*r] = -1;
        for (size_t k = 0; k < known && parent[*r] < 0; k++) {
            double common = common_area(geos, &outers[k], &own);
            parent[*r] = 2 * common >= own.area && common > 0 ? outers[k].ring : -1;
            crosses |=
                common > 0 && !geos->GEOSCovers_r(geos->context, outers[k].region, own.region);
        }
        if (parent[*r] < 0)
            overlaps->parts += crosses;
        else
            overlaps->holes += crosses;
        if (parent[*r] < 0)
            outers[known++] = own;
        else
            geos->GEOSGeom_destroy_r(geos->context, own.region);
    }
    while (known)
        geos->GEOSGeom_destroy_r(geos->context, outers[--known].region);
}

poly_status poly_nest_by_area(poly_ring *rings, size_t count, poly_overlaps *overlaps,
                              poly_error *error)
{
    poly_geos geos;
    POLY_TRY(poly_check_rings(rings, count, error));
    POLY_TRY(poly_geos_open(&geos, error));
    double *key = POLY_NEW(double, count);
    int32_t *order = POLY_NEW(int32_t, count), *parent = POLY_NEW(int32_t, count);
    outer *outers = POLY_NEW(outer, count);
    bool ok = key && order && parent && outers;
    for (size_t r = 0; ok && r < count; r++)
        key[r] = -fabs(poly_ring_area(rings[r]));
    if ((ok = ok && poly_sort_keyed(order, count, key, 0, NULL, NULL)))
        find_outer_rings(&geos, rings, order, count, outers, parent, overlaps);
    ok = ok && poly_group_by_parents(rings, count, parent);
    POLY_FREE(key, order, parent, outers);
    poly_geos_close(&geos);
    return ok ? POLY_OK : poly_no_memory(error);
}

static poly_status repair(const poly_geos *geos, const poly_ring *given, size_t count,
                          poly_ring_list *repaired, poly_error *error)
{
    poly_ring *rings = POLY_NEW(poly_ring, count);
    int32_t *parent = POLY_NEW(int32_t, count);
    bool ok = rings && parent;
    for (size_t first = 0, end; ok && first < count; first = end) {
        for (end = first + 1; end < count && given[end].hole;)
            end++;
        memcpy(rings + first, given + first, (end - first) * sizeof *rings);
        ok = regroup(geos, rings + first, end - first, parent);
    }
    GEOSGeometry *valid = ok ? make_valid(geos, rings, count) : NULL;
    poly_status status = ok && !valid ? poly_fail(error, POLY_INVALID, "GEOS could not repair it")
                         : ok && poly_geos_add_rings(geos, valid, repaired) ? POLY_OK
                                                                            : poly_no_memory(error);
    geos->GEOSGeom_destroy_r(geos->context, valid);
    POLY_FREE(rings, parent);
    return status;
}

poly_status poly_shape_repair(const poly_ring *rings, size_t count, poly_shape **shape,
                              poly_error *error)
{
    poly_geos geos;
    poly_ring_list repaired = {{0}, {0}};
    *shape = NULL;
    POLY_TRY(poly_check_rings(rings, count, error));
    POLY_TRY(poly_geos_open(&geos, error));
    poly_status status = repair(&geos, rings, count, &repaired, error);
    poly_geos_close(&geos);
    if (status == POLY_OK && !repaired.rings.count)
        status = poly_fail(error, POLY_INVALID, "no area is left after repair");
    if (status == POLY_OK && (status = poly_shape_of_list(&repaired, shape, error)) == POLY_OK)
        (*shape)->renumbered = true;
    poly_ring_list_free(&repaired);
    return status;
}

poly_status poly_shape_mended(const poly_ring *rings, size_t count, poly_shape **shape,
                              poly_error *error)
{
    poly_error cause;
    poly_status status = poly_shape_new(rings, count, shape, &cause);
    if (status == POLY_INVALID)
        return poly_shape_repair(rings, count, shape, error);
    return status == POLY_OK ? POLY_OK : poly_fail(error, status, "%s", cause.message);
}
