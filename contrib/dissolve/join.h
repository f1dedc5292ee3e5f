/* Joining the rows of a plan to the units, by keys or by position. A "row" is whatever gives one
 * district to one key: a row of a table, or a cell of a plan that has a line to itself. */
#ifndef DISSOLVE_JOIN_H
#define DISSOLVE_JOIN_H

#include "dissolve/unit_fields.h"

/* What may be the keys of the rows. */
typedef struct key_list {
    const char *const *keys;
    size_t count;
    const char *name; /* of their column; null if there is no header */
    bool is_first;    /* no column but row names stands before them */
    bool is_chosen;   /* by --key */
} key_list;

/* How well it is known that some keys are the units'. */
typedef enum evidence {
    NO_EVIDENCE,
    ROW_NUMBERS, /* they count the units, and so serve only if no other column does */
    SHARED_VALUES
} evidence;

/* What speaks for a field, among those that match equally well. */
typedef enum match_rank {
    ANY_FIELD,
    IDS,       /* it has the units' ids, which do more than count them */
    SAME_NAME, /* it has the name of the keys' column */
    ID_OPTION  /* --id names it */
} match_rank;

typedef struct match {
    evidence evidence;
    unit_field *field; /* null if the keys are positions */
    size_t matched;    /* how many different values */
    match_rank rank;
    uint64_t outcome;  /* a hash of the row that each unit gets */
    const char *rival; /* null, or a field that matches as well and gives the units other rows */
} match;

/* The best field for some keys. poly-dissolve(1) has the rules. */
match match_keys(const key_list *list);
/* Puts the better of two matches in `best`, and notes a tie. Returns whether that is `other`. */
bool take_better(match *best, match other);

/* Whether there is one row for each unit, or for each feature of the input. */
bool has_a_row_for_each(size_t rows);
/* Whether the keys count the units from 0 or from 1, each once and in any order. */
bool are_positions(const key_list *list);
/* Whether a header's cell is one that R or pandas puts above row names. */
bool names_rows(const char *name);
/* How messages call the field of a match. */
const char *field_name(const unit_field *field);

/* Empty when zeroed. */
typedef struct join {
    size_t rows;
    int32_t *row_of_unit; /* or -1 */
    int32_t *first_row;   /* by row: the first with the same unit's key, or -1 if it has no unit */
    const unit_field *field; /* that names the units in messages; or null */
} join;

/* With a null field, the keys are positions. It warns of what does not fit, unless `path` is null.
 */
join join_by_keys(const key_list *list, unit_field *field, const char *path);
/* The rows are in the units' order. */
join join_in_order(size_t rows);
void join_free(join *j);

#endif
