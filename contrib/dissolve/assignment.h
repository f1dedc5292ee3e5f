/* Which units make up which district, in each of some plans. */
#ifndef DISSOLVE_ASSIGNMENT_H
#define DISSOLVE_ASSIGNMENT_H

#include "common/words.h"

typedef ARRAY(poly_item *) item_list;

enum { NO_LABEL = -1 };

typedef struct district {
    int32_t plan, label;
    size_t first, count; /* among `members` */
    long
        doubtful_line; /* 0, or that of a row which gives one of its keys to another district too */
} district;

/* Empty when zeroed. */
typedef struct assignment {
    words labels;
    ARRAY(char *) plan_names;  /* none if there is just one plan */
    ARRAY(district) districts; /* plan by plan */
    ARRAY(int32_t) members;    /* the units, district by district, and there in their order */
    ARRAY(int32_t) latest;     /* by label: the last district that has it */
} assignment;

void assignment_free(assignment *a);

/* The label of a cell, which is NO_LABEL if the cell is empty or says that it has no value. */
int32_t label_of(assignment *a, const char *cell);
/* The district with a label in the newest plan, or in a new one. It is added if need be. */
int32_t district_of(assignment *a, int32_t plan, int32_t label);
/* Ends a plan. `districts` has that of each unit, or -1. */
void assign_units(assignment *a, const int32_t *districts, size_t units);

/* One plan, by the units' groups; or, with no `column`, with all in one district. */
void assign_by_groups(assignment *a, const item_list *units, const char *column);

/* A few examples of something that may go wrong for many units, and their number. */
typedef struct examples {
    size_t count;
    char text[240];
} examples;

void add_example(examples *e, const char *name);

#endif
