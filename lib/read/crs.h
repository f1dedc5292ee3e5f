/* The coordinate systems that inputs declare. */
#ifndef POLY_READ_CRS_H
#define POLY_READ_CRS_H

#include "read/draft.h"

/* Longitude and latitude, where only the format or the names of columns say so. */
#define POLY_ASSUMED_DEGREES ((poly_crs){"OGC:CRS84", "degree", true})

/* Declares the system of an SRID, unless that is 0 or less, which means none. */
void poly_declare_srid(poly_draft *draft, long srid);

/* Replaces `name` with AUTHORITY:CODE if the text is that, or OGC's URN or URL for it. Any other
 * text is copied as it is. */
void poly_crs_name(poly_text *name, const char *text, size_t length);

/* The last answer of poly_find_unit. Empty when zeroed. */
typedef struct poly_unit_cache {
    char name[48], unit[48];
} poly_unit_cache;

/* The unit of an AUTHORITY:CODE, or null. For all but the commonest codes this loads PROJ. */
const char *poly_find_unit(poly_unit_cache *cache, const char *name);

/* Whether both systems are declared, and are not the same but for their spelling or the order of
 * their axes. If their names differ, this loads PROJ. */
bool poly_systems_differ(poly_crs a, poly_crs b);

/* A unit's name in a `crs` record, given PROJ's or GDAL's name for it. */
const char *poly_unit_name(const char *name);

#endif
