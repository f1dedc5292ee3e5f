/* The state of reading one GIS file, with all its layers and all the files inside it. */
#ifndef POLY_READ_GIS_STATE_H
#define POLY_READ_GIS_STATE_H

#include "read/gis/folder.h"
#include "read/reader.h"

/* The first few of some names. */
typedef struct poly_names {
    poly_text text;
    size_t count;
} poly_names;

typedef struct poly_gis {
    poly_reader *reader;
    const poly_gdal *gdal;
    void (*read_source)(poly_reader *reader); /* in any format */
    poly_gdal_log log;
    int depth; /* of files inside files */

    poly_names all, used, skipped, hidden; /* layers */
    poly_set matched;   /* the positions of the names asked for that some layer has */
    poly_error failure; /* the first; the other layers are still read */
} poly_gis;

void poly_names_add(poly_names *names, const char *name);

/* Whether a layer with this name, which has `length` bytes, is asked for by name. */
bool poly_gis_picks(poly_gis *gis, const char *name, size_t length);
/* Whether a layer is to be read. It is listed among all the layers. */
bool poly_gis_wants(poly_gis *gis, const char *layer);
/* A failure of one file or layer. */
void poly_gis_fail(poly_gis *gis, poly_status status, const char *format, ...) POLY_PRINTF(3, 4);
/* Fails if GDAL has, and returns whether it has. */
bool poly_gis_damaged(poly_gis *gis);
/* Reads a sheet, or a file inside a zip file, in whatever format it has. If it is `picked`
 * itself, all its layers are read. */
void poly_gis_read_member(poly_gis *gis, const char *name, bool picked, poly_read_fn *read,
                          void *context);
/* Says which layers were read, and passes a failure on to the reader. */
void poly_gis_finish(poly_gis *gis);

#endif
