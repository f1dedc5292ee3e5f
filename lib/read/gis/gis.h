/* The files of a GIS, read through GDAL. This folder is built only if GDAL_LIBRARY is defined. */
#ifndef POLY_READ_GIS_GIS_H
#define POLY_READ_GIS_GIS_H

#include "read/reader.h"

/* Reads the rest of the reader's source. `read_source` reads the files and sheets inside it.
 * False, with nothing read, if GDAL cannot be loaded. */
bool poly_read_gis(poly_reader *reader, const poly_foreign *format,
                   void (*read_source)(poly_reader *reader));

#endif
