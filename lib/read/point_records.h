/* The `point` and `domain` records of the poly format. */
#ifndef POLY_READ_POINT_RECORDS_H
#define POLY_READ_POINT_RECORDS_H

#include "format/fields.h"
#include "read/draft.h"

/* Takes a line into a draft, and returns true, if it is one of those records. `at` is just after
 * its first field. */
bool poly_read_point_record(poly_draft *draft, poly_field kind, const char *at, long line);

/* The same for what follows the word "source". If that is no index and place, it is a user's own
 * record. */
bool poly_read_source_record(poly_draft *draft, const char *at, long line);
/* Moves the sources that have been read into a set. Their names stay in the draft. */
void poly_draft_take_sources(poly_draft *draft, poly_point_set *set);

#endif
