/* The Census Bureau's block assignment files. A block's key has 15 digits, which start with two for
 * its state and three for its county. */
#ifndef DISSOLVE_CENSUS_H
#define DISSOLVE_CENSUS_H

#include "dissolve/assignment.h"

/* Whether a column just repeats a part of each key, as STATEFP does. */
bool is_part_of_key(const char *name, const char *const *cells, const key_list *keys);

/* Districts may be numbered within each county or state. If so, this puts the code of that before
 * each label, with a note, and returns true. The new labels are kept in `texts`. */
bool qualify_labels(const char *path, const poly_plan_row *header, const char *name,
                    const key_list *keys, const join *j, const char **labels, words *texts);

#endif
