/* GEOS, loaded when it is first needed, and rings to and from its geometries. */
#ifndef POLY_SHAPE_GEOS_H
#define POLY_SHAPE_GEOS_H

#include "base/plugin.h"
#include "shape/ring.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* clang-format off */
#define POLY_GEOS_FUNCTIONS(X) \
    X(GEOS_init_r) X(GEOS_finish_r) X(GEOSGeom_destroy_r) X(GEOSGeomFromWKB_buf_r) \
    X(GEOSGeomTypeId_r) X(GEOSisEmpty_r) X(GEOSGetNumGeometries_r) X(GEOSGetGeometryN_r) \
    X(GEOSGetExteriorRing_r) X(GEOSGetNumInteriorRings_r) X(GEOSGetInteriorRingN_r) \
    X(GEOSGeom_getCoordSeq_r) X(GEOSCoordSeq_getSize_r) X(GEOSCoordSeq_copyToBuffer_r) \
    X(GEOSMakeValidParams_create_r) X(GEOSMakeValidParams_destroy_r) \
    X(GEOSMakeValidParams_setMethod_r) X(GEOSMakeValidParams_setKeepCollapsed_r) \
    X(GEOSMakeValidWithParams_r) \
    X(GEOSBufferWithStyle_r) X(GEOSDifference_r) \
    X(GEOSIntersection_r) X(GEOSArea_r) X(GEOSCovers_r) X(GEOSUnaryUnion_r) X(GEOSPolygonize_full_r)
/* clang-format on */

/* The functions, and a context for one thread to call them with. */
typedef struct poly_geos {
    POLY_GEOS_FUNCTIONS(POLY_PLUGIN_FIELD)
    GEOSContextHandle_t context;
} poly_geos;

poly_status poly_geos_open(poly_geos *geos, poly_error *error);
void poly_geos_close(poly_geos *geos);

/* A multipolygon of the rings; null on failure. */
GEOSGeometry *poly_geos_polygons(const poly_geos *geos, const poly_ring *rings, size_t count);

/* The lines and the rings of a drawing, as lines; null on failure. */
GEOSGeometry *poly_geos_lines(const poly_geos *geos, const poly_ring_list *drawing);

/* Adds the rings of all the polygons in a geometry, and its lines as open rings. False if memory
 * ran out. */
bool poly_geos_add_rings(const poly_geos *geos, const GEOSGeometry *geometry, poly_ring_list *list);

#endif
