/* Options, and the settings that they make. */
#ifndef CMD_OPTIONS_H
#define CMD_OPTIONS_H

#include "read/draft.h"

typedef struct command_option {
    const char *name;
    const char *argument; /* what --help calls it; null for a flag */
    const char *help;
    bool *flag;                       /* set when the option is given; may be null */
    void (*parse)(const char *value); /* may be null */
} option;

typedef struct command_settings {
    poly_options library;
    const char *id_field;
    bool keep, csv, formula, partial, repair;
    poly_want want;
    bool streams; /* output may be too large to hold, so shapes are taken one at a time */
} command_settings;

extern command_settings settings;
extern const option option_keep, option_csv, option_partial, option_seed;

/* Returns the position of the first operand. It exits after --help, --version or a mistake. */
int parse_options(int argc, char **argv);

/* These exit with a message if something is wrong. */
_Noreturn void usage_error(const char *format, ...) POLY_PRINTF(1, 2);
void forbid_together(bool first, const char *first_name, bool second, const char *second_name);
long parse_count(const char *name, const char *value, long least, long most);
double parse_number(const char *name, const char *value);

#endif
