/* GDAL's geometries and coordinate systems, as drafts have them. */
#ifndef POLY_READ_GIS_GEOMETRY_H
#define POLY_READ_GIS_GEOMETRY_H

#include "read/gis/state.h"

/* Adds the polygons, lines or points that the draft wants. With `outlines`, a closed line is a
 * polygon. */
void poly_gis_add_geometry(poly_gis *gis, OGRGeometryH geometry, bool outlines, poly_draft *draft);

/* Sets the name of a system and its unit. They are empty if `system` is null, or says nothing. */
void poly_gis_describe_system(const poly_gdal *gdal, OGRSpatialReferenceH system, poly_text *name,
                              poly_text *unit);

#endif
