/* Unpacks gzip as it is read, with zlib. */
#ifndef POLY_READ_GZIP_H
#define POLY_READ_GZIP_H

#include "poly.h"

typedef struct poly_gzip poly_gzip;

/* `start` is what has been read already, and `read` gives the rest. Null if memory ran out. */
poly_gzip *poly_gzip_new(const char *start, size_t size, poly_read_fn *read, void *context);
/* Like a poly_read_fn. It describes a failure of its own in `error`. */
ptrdiff_t poly_gzip_read(poly_gzip *gzip, char *buffer, size_t size, poly_error *error);
void poly_gzip_free(poly_gzip *gzip);

#endif
