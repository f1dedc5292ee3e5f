/* One sheet of a workbook. */
#ifndef POLY_READ_GIS_SHEETS_H
#define POLY_READ_GIS_SHEETS_H

#include "read/gis/state.h"

void poly_gis_read_sheet(poly_gis *gis, OGRLayerH sheet, const char *name, bool has_field_names);

#endif
