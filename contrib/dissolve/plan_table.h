/* A table of plans with a row for each unit. There is one in a run. */
#ifndef DISSOLVE_PLAN_TABLE_H
#define DISSOLVE_PLAN_TABLE_H

#include "dissolve/assignment.h"
#include "dissolve/held_table.h"
#include "dissolve/table_header.h"

/* Whether some column holds keys that are more than row numbers. */
bool table_has_keys(const plan_options *options);

/* Finds the header, the keys and the plans, and passes on each plan. A failure is published. */
void table_take_plans(const plan_options *options, void (*take)(const plan_rows *rows));

#endif
