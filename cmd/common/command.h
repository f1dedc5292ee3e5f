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

/* These are for a plan's `prepare`. Each reads a file that an option names. If that fails, it
 * publishes the failure, and returns null or false. */

/* The points, which last until the run ends. --weight applies to the file of --points, and
 * --columns to that or else to the file of --sources. */
const poly_item *read_points(const char *path);
/* Sets a list for poly_request, from --sources and --source; or null if neither is given. */
bool read_sources(const poly_item *const **sources);
/* Passes on the shapes. Each must then be checked, which repairs it if --repair is given. */
bool read_shapes(const char *path, poly_item_fn *receive, void *context);
bool check_shape_of_option(poly_item *item);
bool read_trips(const char *path, poly_row_fn *receive, void *context);
/* Plans are announced in `prepare`, and read after the inputs. `on_pause` is called whenever more
 * of them have to be waited for. */
bool expect_plans(const char *path);
bool read_plans(const char *path, poly_plan_row_fn *receive, void (*on_pause)(void));
/* A row's function may call this, which returns false. */
bool fail_row(long line, const char *format, ...) PRINTF(2, 3);
/* Publishes a fault of a whole file, and returns false. */
bool fail_file(const char *path, long line, const char *format, ...) PRINTF(3, 4);

/* Whether each input so far has been read to its end. */
bool inputs_are_whole(void);

/* The plans that the seven commands use, in measuring.c and staging.c. They take a measure of each
 * shape, or add the records of a stage to it, and return the exit status. */
int run_measure(const synopsis *command, poly_kind measure);
int run_stage(const synopsis *command, poly_stage stage);

#endif
