/* Geometry goes to GEOS as well-known binary, which leaves it nothing half built after a failure.
 */
#include "shape/geos.h"

#include "base/text.h"

#include <pthread.h>

enum { WKB_LINESTRING = 2, WKB_POLYGON = 3, WKB_MULTILINESTRING = 5, WKB_MULTIPOLYGON = 6 };

static poly_geos plugin;
static bool loaded;

static void load(void)
{
    const poly_symbol symbols[] = {POLY_GEOS_FUNCTIONS(POLY_PLUGIN_SYMBOL){NULL, NULL}};
    loaded = poly_plugin_load(GEOS_LIBRARY, symbols);
}

poly_status poly_geos_open(poly_geos *geos, poly_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!loaded)
        return poly_fail(error, POLY_BAD_INPUT,
                         "this needs GEOS 3.10 or later, and " GEOS_LIBRARY " cannot be loaded");
    *geos = plugin;
    return (geos->context = geos->GEOS_init_r()) ? POLY_OK : poly_no_memory(error);
}

void poly_geos_close(poly_geos *geos)
{
    geos->GEOS_finish_r(geos->context);
}

static void add_header(poly_text *wkb, uint32_t type, uint32_t count)
{
    const uint16_t one = 1; /* its first byte says whether this machine is little-endian */
    poly_text_add(wkb, (const char *)&one, 1);
    poly_text_add(wkb, (const char *)&type, sizeof type);
    poly_text_add(wkb, (const char *)&count, sizeof count);
}

/* Closes the ring. GEOS wants four points even in one that has collapsed. */
static void add_ring(poly_text *wkb, poly_ring ring)
{
    uint32_t count = ring.count == 0 ? 0 : ring.count < 3 ? 4 : (uint32_t)ring.count + 1;
    poly_text_add(wkb, (const char *)&count, sizeof count);
    poly_text_add(wkb, (const char *)ring.points, ring.count * sizeof *ring.points);
    for (size_t i = ring.count; i < count; i++)
        poly_text_add(wkb, (const char *)ring.points, sizeof *ring.points);
}

static GEOSGeometry *geometry_of(const poly_geos *geos, poly_text *wkb)
{
    GEOSGeometry *geometry =
        wkb->failed ? NULL
                    : geos->GEOSGeomFromWKB_buf_r(geos->context, (const unsigned char *)wkb->items,
                                                  wkb->count);
    poly_text_free(wkb);
    return geometry;
}

GEOSGeometry *poly_geos_lines(const poly_geos *geos, const poly_ring_list *drawing)
{
    poly_text wkb = {0};
    add_header(&wkb, WKB_MULTILINESTRING, (uint32_t)drawing->rings.count);
    for (size_t r = 0; r < drawing->rings.count; r++) {
        poly_ring line = poly_ring_list_at(drawing, r);
        bool closes = line.count == 1 || (line.count && !drawing->rings.items[r].open);
        add_header(&wkb, WKB_LINESTRING, (uint32_t)line.count + closes);
        poly_text_add(&wkb, (const char *)line.points, line.count * sizeof *line.points);
        poly_text_add(&wkb, (const char *)line.points, closes * sizeof *line.points);
    }
    return geometry_of(geos, &wkb);
}

GEOSGeometry *poly_geos_polygons(const poly_geos *geos, const poly_ring *rings, size_t count)
{
    poly_text wkb = {0};
    uint32_t shells = 0;
    for (size_t r = 0; r < count; r++)
        shells += !rings[r].hole;
    add_header(&wkb, WKB_MULTIPOLYGON, shells);
    for (size_t r = 0; r < count; r++) {
        uint32_t own = 1;
        while (!rings[r].hole && r + own < count && rings[r + own].hole)
            own++;
        if (!rings[r].hole)
            add_header(&wkb, WKB_POLYGON, own);
        add_ring(&wkb, rings[r]);
    }
    return geometry_of(geos, &wkb);
}

static bool copy_ring(const poly_geos *geos, const GEOSGeometry *ring, bool hole,
                      poly_ring_list *list)
{
    const GEOSCoordSequence *points = geos->GEOSGeom_getCoordSeq_r(geos->context, ring);
    unsigned count = 0;
    if (!points || !geos->GEOSCoordSeq_getSize_r(geos->context, points, &count) ||
        !POLY_RESERVE(list->corners, count) ||
        !geos->GEOSCoordSeq_copyToBuffer_r(geos->context, points,
                                           &list->corners.items[list->corners.count].x, 0, 0))
        return false;
    list->corners.count += count;
    return POLY_PUSH(list->rings, (poly_ring_end){list->corners.count, hole,
                                                  geos->GEOSGeomTypeId_r(geos->context, ring) ==
                                                      GEOS_LINESTRING});
}

bool poly_geos_add_rings(const poly_geos *geos, const GEOSGeometry *geometry, poly_ring_list *list)
{
    GEOSContextHandle_t context = geos->context;
    int type = geos->GEOSGeomTypeId_r(context, geometry);
    bool ok = true;
    if (type == GEOS_MULTIPOLYGON || type == GEOS_MULTILINESTRING ||
        type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0, count = geos->GEOSGetNumGeometries_r(context, geometry); ok && i < count;
             i++)
            ok = poly_geos_add_rings(geos, geos->GEOSGetGeometryN_r(context, geometry, i), list);
    } else if (type == GEOS_LINESTRING && !geos->GEOSisEmpty_r(context, geometry)) {
        ok = copy_ring(geos, geometry, false, list);
    } else if (type == GEOS_POLYGON && !geos->GEOSisEmpty_r(context, geometry)) {
        ok = copy_ring(geos, geos->GEOSGetExteriorRing_r(context, geometry), false, list);
        for (int i = 0, count = geos->GEOSGetNumInteriorRings_r(context, geometry); ok && i < count;
             i++)
            ok = copy_ring(geos, geos->GEOSGetInteriorRingN_r(context, geometry, i), true, list);
    }
    return ok;
}
