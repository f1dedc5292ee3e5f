/* Options, and the settings that they make. */
#ifndef CMD_OPTIONS_H
#define CMD_OPTIONS_H

#include <poly.h>

/* What the command line says. It does not change once that is parsed. */
typedef struct settings {
    poly_options library;
    poly_request request; /* all but its measure and its points */
    const char *id_field, *columns, *layer, *points_path, *weight;
    bool has_room;
    poly_point room;
    bool keep, csv, formula, repair;
    poly_format table; /* which --csv asks for */
    char **operands;
    int operand_count;
} settings;

typedef struct command_option {
    const char *name;
    const char *argument; /* what --help calls it; null for a flag, and in brackets if optional */
    const char *help;
    void (*parse)(settings *s, const char *value);
    bool later; /* than release 1.0, whose options keep their abbreviations */
} option;

/* Defines an option that only sets a flag, which may be a field of the settings `s`. */
#define FLAG_OPTION(variable, name, flag, help) ANY_FLAG_OPTION(variable, name, flag, help, false)
/* The same for one that is later than release 1.0. */
#define LATER_FLAG_OPTION(variable, name, flag, help)                                              \
    ANY_FLAG_OPTION(variable, name, flag, help, true)

#define ANY_FLAG_OPTION(variable, name, flag, help, later)                                         \
    static void set_##variable(settings *s, const char *value)                                     \
    {                                                                                              \
        (void)s, (void)value;                                                                      \
        (flag) = true;                                                                             \
    }                                                                                              \
    const option variable = {name, NULL, help, set_##variable, later}

/* How a command is used. */
typedef struct synopsis {
    const char *name;
    const char *summary;
    const char *operands;         /* null for files */
    const option *const *options; /* its own, ending in null; or null */
} synopsis;

extern const option option_keep, option_seed, option_repair;

/* Adds the options that all commands have. It exits after --help, --version or a mistake. */
settings parse_options(const synopsis *command, int argc, char **argv);

/* These exit with a message if something is wrong. */
void forbid_together(bool first, const char *first_name, bool second, const char *second_name);
long parse_count(const char *name, const char *value, long least, long most);
double parse_number(const char *name, const char *value);

#endif
