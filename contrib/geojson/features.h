/* Writing one FeatureCollection, with a feature on each line. */
#ifndef GEOJSON_FEATURES_H
#define GEOJSON_FEATURES_H

#include "common/outline.h"

typedef enum figure { POINT, LINES, POLYGONS } figure;

/* `system` is null for longitude and latitude. */
void features_begin(const char *system);
/* An empty outline gives a null geometry. */
void features_add(const poly_item *item, const poly_cell *cells, size_t count, figure kind,
                  outline *geometry);
void features_end(void);

#endif
