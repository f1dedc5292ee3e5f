/* One item's way through a command, and the plan that a command gives for it. */
#ifndef CMD_TASK_H
#define CMD_TASK_H

#include "options.h"

typedef struct task task;

/* What a run does with each item. A main fills it in, once, from its command line. */
typedef struct plan {
    const char *name;       /* of the command */
    poly_contents contents; /* that the inputs are read for */
    poly_kind measure;      /* whose results it replaces, or POLY_NONE */
    poly_format format;
    bool own_output; /* it prints no records, and so `format` plays no part */
    bool unchecked;  /* it takes shapes that are not valid, too */
    bool serial;     /* items are computed one at a time, in order, and may be written meanwhile */
    bool eager;      /* `compute` may run while the next items are read */

    /* Works on a shape, on any thread. It describes a failure in `t->error`. */
    poly_status (*compute)(task *t);
    /* The rest may be null, and are called in the order of the input. */
    /* Is called before the first input, to read other files. The run ends if it returns false. */
    bool (*prepare)(poly_input *input);
    /* Takes over each item as it is read, in place of all the steps below but `finish`. */
    poly_item_fn *collect;
    /* Takes an item that has results but no shape. POLY_NO_SHAPE says that they are no answer. */
    poly_status (*take_results)(task *t);
    /* Is shown each item just before it is written, whether or not it was rejected. */
    void (*report)(const task *t);
    /* Is called after the last input. It may pass more items to `publish`. */
    void (*finish)(poly_writer *writer, poly_item_fn *publish, void *context);
} plan;

struct task {
    const plan *plan;
    poly_item *item;
    poly_options options;
    poly_status status;
    poly_error error;
};

/* Checks and computes. */
void task_run(task *t);
/* Reports, writes and frees the item. Tasks come to this one at a time, in order. */
void task_publish(task *t);

/* Publishes the failure of a whole input. */
void task_fail_input(const plan *p, poly_writer *writer, const char *path, long line,
                     const poly_error *error);
/* After the last task: says so if items had neither a shape nor an answer. */
void task_report_shapeless(const plan *p);

/* Fails a task, for a cause that the command has found. */
poly_status task_fail(task *t, poly_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

bool has_result(const poly_item *item, poly_kind kind);

#endif
