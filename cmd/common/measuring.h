/* What the commands that measure have in common: their options, and their plan. */
#ifndef CMD_MEASURING_H
#define CMD_MEASURING_H

#include "command.h"
#include "points.h"

extern const option option_partial, option_corners, option_shadows, option_formula, option_digits,
    option_holes, option_tolerance, option_shard, option_csv, option_each, option_pairs;

/* Exits if an option that is only for area is given with any that is for points. */
void forbid_points(const settings *s, bool given, const char *name);

/* Refuses options that exclude each other, measures the inputs, and returns the exit status. */
int run_measure(const synopsis *command, const settings *s, poly_kind measure);

#endif
