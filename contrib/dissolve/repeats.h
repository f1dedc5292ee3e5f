/* For --distinct: the districts that have been written, by their units. */
#ifndef DISSOLVE_REPEATS_H
#define DISSOLVE_REPEATS_H

#include <stddef.h>
#include <stdint.h>

/* The id of an earlier district with just these units. If there is none, this one is entered, and
 * it returns null. The id lasts until repeats_free. */
const char *find_earlier(const char *name, const int32_t *members, size_t count);
void repeats_free(void);

#endif
