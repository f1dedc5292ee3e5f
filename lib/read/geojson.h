/* GeoJSON: geometries, features, collections, and sequences or arrays of them. */
#ifndef POLY_READ_GEOJSON_H
#define POLY_READ_GEOJSON_H

#include "read/reader.h"

void poly_read_geojson(poly_reader *reader);
/* Adds the geometry in one cell of a table to a draft. */
void poly_geojson_parse(const char *text, poly_draft *draft);

#endif
