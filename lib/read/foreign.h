/* The formats that are not ours to parse: those that GDAL reads, and those that are refused with a
 * command line that converts them. */
#ifndef POLY_READ_FOREIGN_H
#define POLY_READ_FOREIGN_H

#include "base/text.h"

typedef struct poly_foreign {
    const char *name;    /* for messages, such as "a Shapefile" */
    const char *drivers; /* GDAL's, of which the first that it has is used; null if none reads it */
    const char *extension; /* that GDAL expects */
    const char *signature; /* how a binary format starts */
    size_t size;
    const char
        *advice; /* for one that GDAL does not read: a command with @ for the file, or a sentence */
} poly_foreign;

typedef enum poly_foreign_kind {
    POLY_SHAPEFILE,
    POLY_GEOPACKAGE,
    POLY_FLATGEOBUF,
    POLY_ZIP,
    POLY_KML,
    POLY_GML,
    POLY_DXF,
    POLY_TOPOJSON,
    POLY_ESRI_JSON,
    POLY_XLSX,
    POLY_ODS,
    POLY_DBASE,
    POLY_OSM, /* these two are refused */
    POLY_GEODATABASE
} poly_foreign_kind;

/* Those of poly_foreign_kind, then the other refused ones, and then one with a null name. */
extern const poly_foreign poly_foreign_formats[];

#define POLY_ONE_PAGE                                                                              \
    "warning: exceededTransferLimit says that this is just one page of the server's answer, and "  \
    "more features are missing; resultOffset in the query gets the others"

/* The binary format of a file that starts so, or null. */
const poly_foreign *poly_binary_format(const char *start, size_t size);
/* Whether those bytes are the start of a signature, but not all of it. */
bool poly_may_be_foreign(const char *start, size_t size);

/* Fails with the line that pipes such a file in. `path` is null for standard input. */
poly_status poly_advise(const poly_foreign *format, const char *path, poly_error *error);

#endif
