/* The work on one shape. Tasks run on any thread and print into text of their own, which the
 * shape loop writes in the order of the input. */
#ifndef CMD_TASK_H
#define CMD_TASK_H

#include "integral/chords.h"
#include "read/reader.h"
#include "sight/diagonals.h"

#include <stdatomic.h>

typedef struct task {
    const char *file;
    poly_draft *draft;
    const char *id;
    poly_options options;

    poly_shape *shape;
    poly_mesh *mesh; /* see task_mesh */

    /* What earlier stages supplied. Triangles are in `mesh`. */
    size_t rotating_count, diagonal_count;
    poly_trapezoids trapezoids[2]; /* by axis; empty if none were given */
    bool *chosen[2];               /* which of them, with --partial */

    /* For a command's take_rotating and take_diagonals to fill. */
    poly_chords chords;
    poly_sum sum;
    poly_diagonal_list diagonals;

    poly_text out;     /* geometry */
    poly_text results; /* the command's own */
    poly_text messages;
    const char *notes_once[2]; /* each is said for the first shape that sets it */
    poly_error error;
    long error_line;
    const char *hint; /* goes after the error */
    bool rejected;
    bool flushed; /* some of `out` is written */

    double weight; /* its bytes of input */
    _Atomic double share_done;
    bool finished;
} task;

/* Takes over the draft. */
task *task_new(poly_draft *draft, const char *file);
void task_run(task *t);
/* Writes what the task made, and frees it. */
void task_publish(task *t);

/* Sets `t->mesh`, by triangulating unless triangles were given. */
poly_status task_mesh(task *t);
/* Writes `out` now. Only for a task that runs by itself: see `settings.streams`. */
void task_flush(task *t);
void task_flush_if_full(task *t);
void task_note(task *t, const char *message);

/* Checks the records that earlier stages wrote, and reads those that are still to come. */
poly_status take_supplied(task *t);

/* For a command's take_diagonals: keeps them in `t->diagonals`. */
poly_status hold_diagonals(task *t, const poly_diagonal *batch, size_t count);

/* Builds `t->shape` from a draft that is invalid, and notes the change. */
poly_status repair_shape(task *t);

#endif
