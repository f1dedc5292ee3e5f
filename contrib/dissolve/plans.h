/* The table of --plans. */
#ifndef DISSOLVE_PLANS_H
#define DISSOLVE_PLANS_H

#include "dissolve/assignment.h"

/* False, once that is published, if the table cannot be read. */
bool plans_read(const char *path, assignment *a);
/* The first cell, which may be the name of the units' column that has their keys. */
const char *plans_first_cell(void);
/* Matches the keys with the units, adds the plans, and frees the table. False, once that is
 * published, if no key matches. */
bool plans_assign(assignment *a, const item_list *units);

#endif
