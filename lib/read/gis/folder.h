/* A folder that only GDAL sees. It holds open files, one for each extension, and cannot be written
 * to. So a file's name and its neighbours mean nothing to GDAL, and no file is changed or left
 * behind. */
#ifndef POLY_READ_GIS_FOLDER_H
#define POLY_READ_GIS_FOLDER_H

#include "base/text.h"
#include "read/gis/gdal.h"

/* The most that is copied from a pipe or unpacked, for one file. */
#define POLY_MAX_COPY ((uint64_t)8 << 30)

enum { POLY_FOLDER_FILES = 5 };

/* Empty when zeroed. */
typedef struct poly_folder {
    int count, descriptors[POLY_FOLDER_FILES];
    const char *extensions[POLY_FOLDER_FILES];
    char path[160];
} poly_folder;

/* Takes over an open file. */
void poly_folder_add(poly_folder *folder, const char *extension, int descriptor);
/* Adds a temporary file with all that `read` gives. If that fails, `error` gets the cause from
 * errno. */
poly_status poly_folder_copy(poly_folder *folder, const char *extension, poly_read_fn *read,
                             void *context, poly_error *error);
/* The same for a text that has been put together, which this frees. */
poly_status poly_folder_write(poly_folder *folder, const char *extension, poly_text *text,
                              poly_error *error);
bool poly_folder_has(const poly_folder *folder, const char *extension);
/* GDAL's name for the file with an extension. It lasts until the next call. */
const char *poly_folder_path(poly_folder *folder, const char *extension);
void poly_folder_close(poly_folder *folder);

#endif
