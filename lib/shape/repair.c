/* Repair of invalid rings, by the "structure" method of GEOS: it makes each ring valid, subtracts
 * each polygon's holes from its shell, and unites the polygons.
 *
 * That would lose an island which is stored as a ring inside a hole, and a whole polygon whose
 * shell is not its first ring. So each polygon's rings are first regrouped by how they are nested.
 */
#include "base/error.h"
#include "shape/geos.h"
#include "shape/nest.h"
#include "shape/shape.h"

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

/* A ring changes its role only if it lies wholly in another. Any other hole stays one of the first
 * ring, even if it overlaps another hole or sticks out. */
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
    for (size_t r = 0; r < count; r++)
        if (parent[r] < 0 && r != (size_t)outermost)
            parent[r] = outermost;
    return poly_group_by_parents(rings, count, parent);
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
