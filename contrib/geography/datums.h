/* Datums, and the one shift between each two of them that serves for the whole run. */
#ifndef GEOGRAPHY_DATUMS_H
#define GEOGRAPHY_DATUMS_H

#include <poly.h>
#include <proj.h>

/* Made when it is first needed, and kept from the network. */
PJ_CONTEXT *proj_of_the_run(void);
void datums_end(void);

/* In degrees from Greenwich. A west below -180 says that it is not known. */
typedef struct area_of_use {
    double west, south, east, north;
} area_of_use;

/* PROJ's own mark of an area that is not known. */
#define UNKNOWN_WEST (-1000)

area_of_use area_of_use_of(const PJ *object);

/* Systems on one datum get the same pointer. */
typedef struct datum datum;

/* Takes over a geographic system, which may have a shift to WGS 84 bound to it. Its unit has so
 * many degrees. */
datum *datum_of(PJ *geographic, double degrees);
/* For EPSG:4326, EPSG:4269 and EPSG:4258, without opening PROJ's database. Otherwise null. */
datum *datum_of_code(const char *code);

bool area_covers(area_of_use area, const datum *own, poly_point degrees);

typedef struct shift {
    PJ *operation;                   /* null if none is needed, or none is known */
    PJ_DIRECTION direction;          /* PJ_IDENT if none is needed */
    double from_degrees, to_degrees; /* in the operation's units */
    area_of_use area;
} shift;

bool needs_shift(const datum *from, const datum *to);
/* The first call for two datums, in either order, chooses the shift that PROJ finds best at the
 * place that it names. That is in degrees on the first datum. */
shift shift_between(const datum *from, const datum *to, poly_point near);
/* From degrees to degrees. The result is not finite if there is none. */
poly_point shifted(const shift *s, poly_point degrees);

/* Runs an operation that starts from angles, whose unit has so many degrees. Backwards, it undoes
 * the way forwards to about 1e-14 degrees. */
poly_point run_forwards(PJ *operation, double unit, poly_point degrees);
poly_point run_backwards(PJ *operation, double unit, poly_point at);

#endif
