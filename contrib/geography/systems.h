/* Coordinate systems, by PROJ. Its objects serve one thread.
 *
 * A system's "degrees" are longitude and latitude on its own datum, from its own prime meridian. */
#ifndef GEOGRAPHY_SYSTEMS_H
#define GEOGRAPHY_SYSTEMS_H

#include "geography/datums.h"

typedef struct crs {
    char *name, *unit;
    char *code;     /* AUTHORITY:CODE of its horizontal part; or else WKT, or null */
    double metres;  /* in the unit; 0 if that is an angle */
    double degrees; /* in the unit of the angles that `projection` takes, or else in its own */
    PJ *projection; /* null for longitude and latitude */
    datum *datum;
    area_of_use area;
    bool is_known; /* to PROJ, even if it cannot be used */
} crs;

/* Frees all the systems, datums and shifts of the run. */
void systems_end(void);

/* Null if PROJ knows no map or geographic system by this name. It lasts until the run ends, but a
 * centred map lasts only until another is named. */
const crs *crs_named(const char *name);
/* The same, and it always lasts. */
const crs *crs_kept(const char *name);
/* The same for the value of an option, which may be null. It exits with a message if that fails. */
const crs *crs_of_option(const char *flag, const char *name);
/* Why a name gave null, as the start of a sentence that the name ends. */
const char *crs_fault(const char *name);
const crs *crs_wgs84(void);

/* The equal-area map that is centred on a place of WGS 84. It lasts until the next call. */
const crs *crs_centred_on(poly_point degrees);
bool is_centred(const char *name);

/* The result is not finite if there is none. */
poly_point to_degrees(const crs *system, poly_point at);
poly_point from_degrees(const crs *system, poly_point degrees);

/* Whether the system's coordinates are its degrees. */
static inline bool is_in_degrees(const crs *system)
{
    return !system->projection && system->degrees == 1;
}

/* Whether x runs the other way round from y than east does from north, at this place. */
bool is_mirrored(const crs *system, poly_point degrees);

#endif
