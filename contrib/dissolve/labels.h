/* What the name of a district says. */
#ifndef DISSOLVE_LABELS_H
#define DISSOLVE_LABELS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a cell of a plan is empty, or says that it has no value. */
bool is_missing(const char *cell);

/* Whether a label is two or more Zs, as the Census Bureau's code for water is. */
bool is_water(const char *label);

/* Which of a plan's labels is the Census Bureau's ZZ, for water that is in no district; or -1. */
int find_water(const char *const *labels, size_t count);

/* Notes two of a plan's labels that differ only in spelling, once in a run. `plan` may be null. */
void note_spellings(const char *plan, const char *const *labels, size_t count);

#endif
