/* Shapes go to GEOS as polygons, and come back through the usual check. */
#include "overlay/booleans.h"

#include "base/error.h"
#include "shape/geos.h"
#include "shape/repair.h"
#include "shape/shape.h"

/* Lines and points are left out. If nothing else is there, the shape stays null. */
static poly_status shape_of_areas(const poly_ring_list *all, poly_shape **shape, poly_error *error)
{
    poly_ring *rings = poly_ring_list_array(all);
    if (!rings)
        return poly_no_memory(error);
    size_t count = 0;
    for (size_t r = 0; r < all->rings.count; r++)
        if (!all->rings.items[r].open)
            rings[count++] = rings[r];
    poly_status status = count ? poly_shape_mended(rings, count, shape, error) : POLY_OK;
    free(rings);
    return status;
}

/* Takes over the geometry. GEOS judges validity with rounded signs, so its result may need repair.
 */
static poly_status shape_of(const poly_geos *geos, GEOSGeometry *geometry, poly_shape **shape,
                            poly_error *error)
{
    if (!geometry)
        return poly_fail(error, POLY_BAD_INPUT, "GEOS could not overlay the shapes");
    poly_ring_list all = {{0}, {0}};
    bool ok = poly_geos_add_rings(geos, geometry, &all);
    geos->GEOSGeom_destroy_r(geos->context, geometry);
    poly_status status = ok ? shape_of_areas(&all, shape, error) : poly_no_memory(error);
    poly_ring_list_free(&all);
    return status;
}

poly_status poly_unite_polygons(const poly_ring *rings, size_t count, poly_shape **shape,
                                poly_error *error)
{
    poly_geos geos;
    *shape = NULL;
    POLY_TRY(poly_geos_open(&geos, error));
    GEOSGeometry *apart = poly_geos_polygons(&geos, rings, count);
    poly_status status =
        apart ? shape_of(&geos, geos.GEOSUnaryUnion_r(geos.context, apart), shape, error)
              : poly_no_memory(error);
    geos.GEOSGeom_destroy_r(geos.context, apart);
    poly_geos_close(&geos);
    return status;
}

/* A ring that is clear of the box changes nothing in it, and is left out. */
static GEOSGeometry *geometry_of(const poly_geos *geos, const poly_shape *shape, poly_box box)
{
    size_t all = poly_shape_ring_count(shape), count = 0;
    poly_ring *rings = POLY_NEW(poly_ring, all);
    bool keeps_part = false;
    for (size_t r = 0; rings && r < all; r++) {
        poly_ring ring = poly_shape_ring(shape, r);
        bool is_near = (keeps_part || !ring.hole) && poly_boxes_meet(box, poly_ring_box(ring));
        if (!ring.hole)
            keeps_part = is_near;
        if (is_near)
            rings[count++] = ring;
    }
    GEOSGeometry *geometry = rings ? poly_geos_polygons(geos, rings, count) : NULL;
    free(rings);
    return geometry;
}

poly_status poly_shape_overlay(const poly_shape *first, poly_overlay how, const poly_shape *second,
                               poly_shape **shape, poly_error *error)
{
    poly_geos geos;
    *shape = NULL;
    if (!first)
        return POLY_OK;
    POLY_TRY(poly_geos_open(&geos, error));
    poly_box box = poly_ring_box((poly_ring){first->given, (size_t)first->count, false});
    GEOSGeometry *a = geometry_of(&geos, first, box);
    GEOSGeometry *b = geometry_of(&geos, second, box);
    poly_status status;
    if (!a || !b)
        status = poly_no_memory(error);
    else if (how == POLY_DIFFERENCE)
        status = shape_of(&geos, geos.GEOSDifference_r(geos.context, a, b), shape, error);
    else
        status = shape_of(&geos, geos.GEOSIntersection_r(geos.context, a, b), shape, error);
    geos.GEOSGeom_destroy_r(geos.context, a);
    geos.GEOSGeom_destroy_r(geos.context, b);
    poly_geos_close(&geos);
    return status;
}
