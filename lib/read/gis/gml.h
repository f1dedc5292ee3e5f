/* What GDAL would misread in GML. */
#ifndef POLY_READ_GIS_GML_H
#define POLY_READ_GIS_GML_H

#include "read/gis/state.h"

/* Rewrites a document, which may replace its root element. False if memory ran out. */
bool poly_gml_rewrite(poly_gis *gis, CPLXMLNode **root);
/* Acts on what the rewriting has noted in a feature, once the draft has its geometry. */
void poly_gml_follow_remarks(poly_gis *gis, OGRFeatureH feature, poly_draft *draft);

#endif
