/* A Shapefile, which is several files with one stem. */
#ifndef POLY_READ_GIS_SHAPEFILE_H
#define POLY_READ_GIS_SHAPEFILE_H

#include "read/gis/state.h"

/* Adds the file with this name to the folder, if there is one. False after a failure. */
typedef bool poly_fetch_fn(poly_gis *gis, void *context, const char *name, const char *extension,
                           poly_folder *folder);

/* The folder has the .shp file, whose path is `name`. `fetch` gets the others. */
void poly_gis_read_shapefile(poly_gis *gis, poly_folder *folder, const char *name,
                             poly_fetch_fn *fetch, void *context);

/* The name of a file without its folder and its extension. */
void poly_add_stem(poly_text *text, const char *path);
/* What follows the last dot in a file's name, or "". */
const char *poly_extension(const char *path);

#endif
