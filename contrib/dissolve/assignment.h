/* Which units make up which district. Plans are added one at a time, and their districts wait here
 * until they are written. */
#ifndef DISSOLVE_ASSIGNMENT_H
#define DISSOLVE_ASSIGNMENT_H

#include "dissolve/join.h"

typedef struct district {
    char *name;          /* its id, as plain text */
    size_t first, count; /* among `members` */
    char *fault;         /* null, or why it cannot be made */
} district;

/* Empty when zeroed. */
typedef struct assignment {
    ARRAY(district) districts; /* plan by plan */
    ARRAY(int32_t) members;    /* the units, district by district, and there in their order */
} assignment;

/* Empties it. */
void assignment_clear(assignment *a);

/* One plan, as the district of each row. */
typedef struct plan_rows {
    const char *name;          /* null if the ids are just the districts' labels */
    const char *const *labels; /* by row; null for no district */
    const long *lines;         /* by row; or null */
    const join *join;
    bool skips_strangers; /* a district that has none of the units is left out, and does not fail */
} plan_rows;

void add_plan(assignment *a, const plan_rows *rows);
/* Adds a plan that cannot be read, as one district that fails. */
void add_bad_plan(assignment *a, const char *name, const char *format, ...) PRINTF(3, 4);
/* Warns of the units that have no district in some plan, if more have come since the last call. */
void report_left_out(const char *path);

/* Adds one plan, by the units' groups; or, with no `column`, with all in one district. */
void assign_by_groups(assignment *a, const char *column);

void assignment_finish(void);

#endif
