/* A line on the terminal that says how far the work is. It appears after a second, and only if
 * standard error is a terminal. Work is counted in bytes of input. Any thread may call these. */
#ifndef CMD_PROGRESS_H
#define CMD_PROGRESS_H

#include <stdbool.h>

/* `total` is 0 where the size of the input is unknown. Returns whether progress will be shown. */
bool progress_start(const char *name, double total);
/* Starts counting afresh, for a second stage of the work. */
void progress_restart(double total);
/* So much more has been taken on, and so much more done. */
void progress_add(double taken, double done);
void progress_erase(void);
/* Erases the line if standard output goes to the terminal too, and returns whether it does. */
bool progress_make_way(void);

#endif
