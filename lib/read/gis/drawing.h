/* A DXF drawing, made ready for GDAL. */
#ifndef POLY_READ_GIS_DRAWING_H
#define POLY_READ_GIS_DRAWING_H

#include "read/gis/state.h"

/* In the copy, this stands before the name of each layer that is frozen or off. */
#define POLY_HIDDEN_MARK '*'

/* Copies the rest of the source into the folder, without the entities that are no part of the
 * model, and tells GDAL its encoding. */
poly_status poly_gis_copy_drawing(poly_gis *gis, poly_folder *folder, poly_error *error);

#endif
