/* What a main says about itself. The shape loop does the rest. */
#ifndef CMD_COMMAND_H
#define CMD_COMMAND_H

#include "options.h"
#include "task.h"

enum { EXIT_REJECTED = 1, EXIT_USAGE = 2 };

typedef struct command {
    const char *name;
    const char *summary;
    const char *operands;         /* for the usage line; null for files */
    const option *const *options; /* its own, ending in null */
    const char *results;          /* the kinds of result that it prints, main one first; or null */
    bool silent;                  /* it prints no records, and so passes none on */

    /* Any of these may be null. */
    /* Takes leading operands that are not files, and returns whether there is input to read. */
    bool (*take_operands)(char ***operands, int *count);
    void (*prepare)(void);           /* once the options are known */
    poly_status (*run_raw)(task *t); /* in place of `run`, on a draft that is not checked */
    poly_status (*run)(task *t);     /* on a valid shape */
    poly_status (*take_rotating)(task *t, const poly_rotating *batch, size_t count);
    poly_status (*take_diagonals)(task *t, const poly_diagonal *batch, size_t count);
    void (*before_output)(task *t); /* in the order of the input; it may change what is printed */
    void (*finish)(void);           /* after the last input */
} command;

/* The command that is running. */
extern const command *self;

/* Parses the options, reads each input, and returns the exit status. */
int run_command(const command *c, int argc, char **argv);

/* Reads one file, or standard input for "-", and reports a failure. False if there was one. */
bool read_file(poly_reader *reader, const char *path);

/* How a path is named in messages. */
const char *input_name(const char *path);

#endif
