/* Repair of invalid rings, by GEOS. */
#include "base/error.h"
#include "shape/geos.h"
#include "shape/shape.h"

/* The "structure" method unites the shells and subtracts the holes, as their maker meant. */
static poly_status make_valid(const poly_geos *geos, const poly_ring *rings, size_t count,
                              poly_ring_list *repaired, poly_error *error)
{
    GEOSContextHandle_t context = geos->context;
    GEOSMakeValidParams *how = geos->GEOSMakeValidParams_create_r(context);
    geos->GEOSMakeValidParams_setMethod_r(context, how, GEOS_MAKE_VALID_STRUCTURE);
    geos->GEOSMakeValidParams_setKeepCollapsed_r(context, how, 0);
    GEOSGeometry *given = poly_geos_polygons(geos, rings, count);
    GEOSGeometry *valid = given ? geos->GEOSMakeValidWithParams_r(context, given, how) : NULL;
    poly_status status = !valid ? poly_fail(error, POLY_INVALID, "GEOS could not repair it")
                         : poly_geos_add_rings(geos, valid, repaired) ? POLY_OK
                                                                      : poly_no_memory(error);
    geos->GEOSGeom_destroy_r(context, valid);
    geos->GEOSGeom_destroy_r(context, given);
    geos->GEOSMakeValidParams_destroy_r(context, how);
    return status;
}

poly_status poly_shape_repair(const poly_ring *rings, size_t count, poly_shape **shape,
                              poly_error *error)
{
    poly_geos geos;
    poly_ring_list repaired = {{0}, {0}};
    *shape = NULL;
    POLY_TRY(poly_geos_open(&geos, error));
    poly_status status = make_valid(&geos, rings, count, &repaired, error);
    poly_geos_close(&geos);
    if (status == POLY_OK && !repaired.rings.count)
        status = poly_fail(error, POLY_INVALID, "no area is left after repair");
    if (status == POLY_OK && (status = poly_shape_of_list(&repaired, shape, error)) == POLY_OK)
        (*shape)->renumbered = true;
    poly_ring_list_free(&repaired);
    return status;
}
