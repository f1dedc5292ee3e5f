/* Geometries and nothing else. WKT may take as many lines as it likes. */
#ifndef POLY_READ_TABLE_GEOMETRY_LINES_H
#define POLY_READ_TABLE_GEOMETRY_LINES_H

#include "read/reader.h"

void poly_read_geometry_lines(poly_reader *reader);

#endif
