/* KML and GML, made ready for GDAL. */
#ifndef POLY_READ_GIS_MARKUP_H
#define POLY_READ_GIS_MARKUP_H

#include "read/gis/state.h"

/* Copies the rest of the source into the folder, in UTF-8. */
poly_status poly_gis_copy_markup(poly_gis *gis, poly_folder *folder, const poly_foreign *format,
                                 poly_error *error);

#endif
