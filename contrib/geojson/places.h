/* From an item's coordinates to those of the output. */
#ifndef GEOJSON_PLACES_H
#define GEOJSON_PLACES_H

#include "common/outline.h"
#include "project/systems.h"
#include "task.h"

/* Set `target`, which is null for longitude and latitude, and zero the rest. */
typedef struct places {
    const crs *target;
    crs source;                  /* of the last item; empty if that had none */
    PJ *from_source, *to_target; /* both lead from WGS 84, and may be null */
    bool cuts;                   /* the output is in degrees, and is cut at the antimeridian */
} places;

/* Gets ready for an item that lies near a point. */
poly_status places_begin(places *p, task *t, poly_point near);
void places_free(places *p);

/* Not finite if the point is off the map. */
poly_point places_convert(const places *p, poly_point at);
/* Adds a ring, or a line if it is not `closed`, with as many more corners as its course needs. Its
 * longitudes go on past 180 rather than jump. False if a corner is off the map. */
bool places_follow(const places *p, poly_ring ring, bool closed, outline *out);

#endif
