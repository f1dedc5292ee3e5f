/* GDAL's geometries and coordinate systems, as drafts have them. */
#include "read/gis/geometry.h"

#include "exact/predicates.h"
#include "read/curves.h"

#include <string.h>
#include <strings.h>

typedef struct conversion {
    const poly_gdal *gdal;
    poly_draft *draft;
    bool outlines;
    bool takes_outlines_as_points; /* a closed line on a layer that was asked for stands for one */
    bool faces;                    /* it has met a surface, whose faces share edges */
    POLY_ARRAY(poly_point) points;
} conversion;

/* GDAL computes the ends of an arc in a polyline, and adds the given corners beside them. */
static void join_arcs(conversion *c)
{
    poly_point *p = c->points.items, last = p[c->points.count - 1];
    double noise = POLY_DRAWING_NOISE *
                   poly_box_magnitude(poly_ring_box((poly_ring){p, c->points.count, false}));
    size_t kept = 1;
    for (size_t i = 1; i < c->points.count; i++)
        if (poly_hypot(p[kept - 1], p[i]) > noise)
            p[kept++] = p[i];
    p[kept - 1] = poly_hypot(p[0], last) > noise ? last : p[0];
    c->points.count = kept;
}

static bool get_points(conversion *c, OGRGeometryH geometry)
{
    size_t count = (size_t)c->gdal->OGR_G_GetPointCount(geometry);
    c->points.count = 0;
    if (!POLY_RESERVE(c->points, count))
        return poly_draft_no_memory(c->draft);
    if (count)
        c->gdal->OGR_G_GetPoints(geometry, &c->points.items->x, sizeof(poly_point),
                                 &c->points.items->y, sizeof(poly_point), NULL, 0);
    c->points.count = count;
    if (c->outlines && count)
        join_arcs(c);
    return count > 0;
}

static void add_line(conversion *c, OGRGeometryH line)
{
    if (!(c->outlines || c->draft->takes_lines) || !get_points(c, line))
        return;
    poly_point first = c->points.items[0], last = c->points.items[c->points.count - 1];
    bool closed = c->points.count > 3 && first.x == last.x && first.y == last.y &&
                  poly_ring_area((poly_ring){c->points.items, c->points.count, false}) != 0;
    if ((closed || c->draft->takes_lines) &&
        poly_draft_add_ring(c->draft, (poly_ring){c->points.items, c->points.count, false}))
        c->draft->outline.rings.items[c->draft->outline.rings.count - 1].open = !closed;
}

static void add(conversion *c, OGRGeometryH geometry)
{
    const poly_gdal *gdal = c->gdal;
    if (gdal->OGR_G_IsEmpty(geometry))
        return;
    OGRwkbGeometryType type = gdal->OGR_GT_Flatten(gdal->OGR_G_GetGeometryType(geometry));
    bool shapes = c->draft->want == POLY_SHAPES,
         polygon = type == wkbPolygon || type == wkbTriangle;
    c->faces |= type == wkbTIN || type == wkbPolyhedralSurface;
    if (type == wkbPoint && !shapes && get_points(c, geometry))
        poly_draft_add_point(c->draft, (double[]){c->points.items->x, c->points.items->y}, 2, 0);
    if (type == wkbLineString && (shapes || c->takes_outlines_as_points))
        add_line(c, geometry);
    int count =
        type == wkbPoint || type == wkbLineString ? 0 : gdal->OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < count && c->draft->error.status == POLY_OK; i++) {
        OGRGeometryH member = gdal->OGR_G_GetGeometryRef(geometry, i);
        if (!polygon)
            add(c, member);
        else if (c->draft->want != POLY_VECTORS && get_points(c, member))
            poly_draft_add_ring(c->draft, (poly_ring){c->points.items, c->points.count, i > 0});
    }
}

void poly_gis_add_geometry(poly_gis *gis, OGRGeometryH geometry, bool outlines, poly_draft *draft)
{
    const poly_gdal *gdal = gis->gdal;
    bool curved = gdal->OGR_G_HasCurveGeometry(geometry, FALSE);
    draft->has_arcs = curved && gdal->OGR_G_HasCurveGeometry(geometry, TRUE);
    OGRGeometryH linear = curved ? gdal->OGR_G_GetLinearGeometry(geometry, 0, NULL) : geometry;
    conversion c = {gdal,     draft,
                    outlines, outlines && gis->reader->layers.first && draft->want == POLY_POINTS,
                    false,    {0}};
    if (linear)
        add(&c, linear);
    else
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "GDAL cannot replace its curves by chords");
    if (c.faces)
        poly_draft_unite(draft);
    else if (outlines) /* GDAL takes all but the first ring of a hatch for holes */
        poly_draft_nest(draft, 0);
    if (curved && linear)
        gdal->OGR_G_DestroyGeometry(linear);
    free(c.points.items);
}

void poly_gis_describe_system(const poly_gdal *gdal, OGRSpatialReferenceH system, poly_text *name,
                              poly_text *unit)
{
    name->count = unit->count = 0;
    const char *title = system ? gdal->OSRGetName(system) : NULL;
    /* A GeoPackage must give some system, and has "Undefined" ones for the purpose. */
    if (!system || gdal->OSRIsLocal(system) || (title && strncasecmp(title, "Undefined", 9) == 0))
        return;
    const char *authority = gdal->OSRGetAuthorityName(system, NULL),
               *code = gdal->OSRGetAuthorityCode(system, NULL);
    char *text = NULL;
    if (authority && code && poly_is_one_of(authority, strlen(authority), "EPSG ESRI OGC IGNF"))
        poly_text_format(name, "%s:%s", authority, code);
    else if (gdal->OSRExportToWktEx(
                 system, &text, (const char *const[]){"FORMAT=WKT2_2019", "MULTILINE=NO", NULL}) ==
             OGRERR_NONE)
        poly_text_put(name, text);
    gdal->VSIFree(text);
    text = NULL;
    (gdal->OSRIsGeographic(system) ? gdal->OSRGetAngularUnits : gdal->OSRGetLinearUnits)(system,
                                                                                         &text);
    poly_text_put(unit, text ? poly_unit_name(text) : "");
}
