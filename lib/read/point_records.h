/* The `point` and `domain` records of the poly format. */
#ifndef POLY_READ_POINT_RECORDS_H
#define POLY_READ_POINT_RECORDS_H

#include "format/fields.h"
#include "read/draft.h"

/* Takes a line into a draft, and returns true, if it is one of those records. `at` is just after
 * its first field. */
bool poly_read_point_record(poly_draft *draft, poly_field kind, const char *at, long line);

#endif
