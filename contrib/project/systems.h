/* Coordinate systems, and the ways between them and longitude and latitude, by PROJ. */
#ifndef PROJECT_SYSTEMS_H
#define PROJECT_SYSTEMS_H

#include <poly.h>
#include <proj.h>

/* Empty when zeroed. */
typedef struct crs {
    char *name, *unit;
    double metres;                   /* in the unit; 0 if that is an angle */
    bool is_wgs84;                   /* longitude and latitude, with nothing to convert */
    PJ *ways;                        /* from WGS 84, with all the datum shifts that PROJ knows */
    double west, south, east, north; /* its area of use */
} crs;

void systems_start(void);
void systems_end(void);

/* False, with the system empty, if PROJ knows no map or geographic system by this name. */
bool crs_open(crs *system, const char *name);
/* The same for the value of an option, which may be null. It exits with a message if that fails. */
void crs_open_option(crs *system, const char *flag, const char *name);
void crs_close(crs *system);
bool crs_covers(const crs *system, poly_point degrees);

/* The one way that serves at a point, which is in degrees (PJ_FWD) or in the system (PJ_INV). Null
 * if there is none. Free it with proj_destroy. */
PJ *crs_way_at(const crs *system, PJ_DIRECTION direction, poly_point at);

/* The definition of the equal-area map that is centred on a point, and whether a name is such a
 * one. */
typedef struct centred_text {
    char text[160];
} centred_text;

centred_text centred_on(poly_point degrees);
bool is_centred(const char *name);
/* The way from degrees to that map. */
PJ *centred_way(const centred_text *definition);

/* The result is not finite if there is none. */
poly_point follow(PJ *way, PJ_DIRECTION direction, poly_point at);

#endif
