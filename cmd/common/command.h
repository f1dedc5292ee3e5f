/* What a main includes. It parses its options, makes a plan, and runs that:
 *
 *     parse_options(&synopsis, argc, argv);
 *     return run_command(&(plan){.name = synopsis.name, .compute = ...}); */
#ifndef CMD_COMMAND_H
#define CMD_COMMAND_H

#include "notes.h"
#include "task.h"
#include "values.h"

/* Reads each input, takes its items through the plan, and returns the exit status. */
int run_command(const plan *p);

/* The same for a run that needs the points in a file first, such as those of --points. They are in
 * `*points` while it lasts. */
int run_command_with_points(const plan *p, const char *path, const poly_item **points);

/* The plans that the seven commands use, in measuring.c and staging.c. They take a measure of each
 * shape, or add the records of a stage to it, and return the exit status. */
int run_measure(const synopsis *command, poly_kind measure);
int run_stage(const synopsis *command, poly_stage stage);

#endif
