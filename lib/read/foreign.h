/* Formats that are recognised but not read, and the command that pipes each one in. */
#ifndef POLY_READ_FOREIGN_H
#define POLY_READ_FOREIGN_H

#include "poly.h"

/* True, with a message, if a file that starts so is foreign. `name` is null for standard input. */
bool poly_refuse_foreign(const char *start, size_t size, const char *name, poly_error *error);

/* The same message, for a format that shows itself later and that GDAL reads. */
poly_status poly_advise_ogr2ogr(const char *format, const char *name, poly_error *error);

#endif
