/* Reading an input in whatever format it has. */
#ifndef POLY_READ_DETECT_H
#define POLY_READ_DETECT_H

#include "read/reader.h"

/* Reads all of `reader->source`. A failure of the whole input is described in `reader->failure`.
 * Other errors go with their drafts. */
poly_status poly_read_any(poly_reader *reader);

#endif
