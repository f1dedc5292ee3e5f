/* Cutting geometry at the antimeridian, as RFC 7946 asks. Longitudes may go on past 180. */
#ifndef GEOJSON_SEAM_H
#define GEOJSON_SEAM_H

#include "common/outline.h"

/* Replaces rings that cross the antimeridian or go round a pole. Only rings that have been
 * `unwrapped` can go round one. */
poly_status cut_rings(outline *o, bool unwrapped, poly_error *error);
/* Replaces one line with its pieces. */
void cut_line(outline *line);

#endif
