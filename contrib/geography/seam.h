/* Between the globe and the plane of longitude and latitude, which is cut at the antimeridian. */
#ifndef GEOGRAPHY_SEAM_H
#define GEOGRAPHY_SEAM_H

#include "geography/course.h"

typedef struct range {
    double west, east;
} range;

/* The longitudes of an outline's corners, from `first` on. */
range range_from(const outline *o, size_t first);

/* Lays a shape flat, `east` degrees further east, which is a number of whole turns. Its longitudes
 * go on past 180 rather than jump, and a ring round a pole is closed over it. Returns whether any
 * corner got another longitude. */
bool lay_flat(const ground *g, double east, outline *out);
/* Whether the shape is valid on the globe. */
bool is_valid_when_flat(const ground *g);

/* Whether the plane would show the rings as another shape, since an edge jumps. */
bool crosses_seam(const ground *g);
/* Whether some corner is past 180 degrees. */
bool passes_seam(const outline *o);

/* Whether an item is in degrees, and must be cut before the plane shows it rightly. */
bool needs_cut(const poly_item *item);

/* Makes the shape that lies between -180 and 180 degrees, as RFC 7946 asks. That repairs it. */
poly_status cut_shape(const ground *g, poly_shape **shape, poly_error *error);
/* Replaces one line, whose longitudes do not jump, with its pieces. */
void cut_line(outline *line);

#endif
