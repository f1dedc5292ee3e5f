/* Streams a source's JSON values through yajl. */
#ifndef POLY_READ_JSON_H
#define POLY_READ_JSON_H

#include "read/source.h"

#include <yajl/yajl_parse.h>

/* Parses to the end of the input or to the first error. POLY_STOPPED means that a callback
 * returned 0. The NaN and Infinity that Python writes arrive as numbers too large for a double,
 * and POLY_JSON_NAN is the text of the first. `source->line` keeps up with the callbacks, and they
 * keep `*depth` at the number of open objects and arrays. */
poly_status poly_json_parse(poly_source *source, const yajl_callbacks *callbacks, void *context,
                            const int *depth, poly_error *error);

#define POLY_JSON_NAN "9e9999"

/* The value of a number as yajl gives it. False if it has more than 1099 characters. */
bool poly_json_number(const char *text, size_t length, double *value);

/* After an error in a sequence: moves on to a line that starts an object. False if none does. */
bool poly_json_skip_to_object(poly_source *source, long after_line);

#endif
