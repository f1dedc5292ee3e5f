/* A zip file, which may also be a workbook or KMZ. */
#ifndef POLY_READ_GIS_ARCHIVE_H
#define POLY_READ_GIS_ARCHIVE_H

#include "read/gis/state.h"

/* The folder has it, with the extension "zip". */
void poly_gis_read_archive(poly_gis *gis, poly_folder *folder);

#endif
