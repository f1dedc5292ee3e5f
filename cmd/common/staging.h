/* What the commands that add geometry records have in common. */
#ifndef CMD_STAGING_H
#define CMD_STAGING_H

#include "command.h"

/* Adds the records of a stage to each shape, and returns the exit status. */
int run_stage(const synopsis *command, const settings *s, poly_stage stage);

#endif
