/* One geometry in well-known text, or in well-known binary written as hexadecimal. Both may have
 * the extensions of PostGIS: an SRID, and Z and M values. */
#ifndef POLY_READ_WKT_H
#define POLY_READ_WKT_H

#include "read/draft.h"

/* The type codes of well-known binary. */
typedef enum poly_geometry {
    POLY_NOT_GEOMETRY,
    POLY_POINT,
    POLY_LINESTRING,
    POLY_POLYGON,
    POLY_MULTIPOINT,
    POLY_MULTILINESTRING,
    POLY_MULTIPOLYGON,
    POLY_COLLECTION,
    POLY_CIRCULARSTRING,
    POLY_COMPOUNDCURVE,
    POLY_CURVEPOLYGON,
    POLY_MULTICURVE,
    POLY_MULTISURFACE,
    POLY_POLYHEDRALSURFACE = 15,
    POLY_TIN
} poly_geometry;

static inline bool poly_is_line(poly_geometry type)
{
    return type == POLY_LINESTRING || type == POLY_CIRCULARSTRING || type == POLY_COMPOUNDCURVE;
}

/* The type of the geometry that seems to start at `text`. */
poly_geometry poly_wkt_starts(const char *text);
poly_geometry poly_wkb_starts(const char *text);

static inline poly_geometry poly_geometry_starts(const char *text)
{
    poly_geometry type = poly_wkt_starts(text);
    return type ? type : poly_wkb_starts(text);
}

/* Add a geometry's polygons or points to a draft, and return its end; null if they reject it. */
const char *poly_wkt_parse(const char *text, poly_draft *draft);
const char *poly_wkb_parse(const char *text, poly_draft *draft);

#endif
