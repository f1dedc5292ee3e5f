/* GeoJSON: geometries, features, collections, and sequences or arrays of them. */
#ifndef POLY_READ_GEOJSON_H
#define POLY_READ_GEOJSON_H

#include "read/reader.h"

void poly_read_geojson(poly_reader *reader);

#endif
