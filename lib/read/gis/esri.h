/* Esri JSON, made ready for GDAL. */
#ifndef POLY_READ_GIS_ESRI_H
#define POLY_READ_GIS_ESRI_H

#include "read/gis/state.h"

/* Copies the rest of the source into the folder. */
poly_status poly_gis_copy_esri(poly_gis *gis, poly_folder *folder, poly_error *error);

#endif
