/* The features in the layers of one dataset. */
#ifndef POLY_READ_GIS_LAYERS_H
#define POLY_READ_GIS_LAYERS_H

#include "read/gis/state.h"

/* `name` stands for the layer's in a format that has only one, and gives it no name. */
void poly_gis_read_layers(poly_gis *gis, poly_folder *folder, const poly_foreign *format,
                          const char *name);

#endif
