/* Options, and the settings that they make. */
#ifndef CMD_OPTIONS_H
#define CMD_OPTIONS_H

#include <poly.h>

/* What the command line says. It does not change once the run has begun. */
typedef struct settings {
    poly_options library;
    poly_request request; /* all but its measure and its points */
    const char *id_field, *columns, *points_path, *weight, *border_path, *sources_path;
    poly_weighted_point *sources; /* of --source */
    size_t source_count;
    const char **layers, **fields; /* each is null, or a list that ends in null */
    bool has_room;
    poly_point room;
    double gaps, arcs;
    bool keep, formula, repair;
    poly_format table;       /* the one that --csv asks for, or POLY_RESULTS */
    const char *needs_shape; /* an option that was given and that needs the shape itself, or null */
    char **operands;
    int operand_count;
} settings;

extern settings command_line;

/* One option. A list of options is a string of their names, with blanks between. */
typedef struct command_option {
    const char *name; /* a name such as "csv=points" is one value of the option "csv" */
    const char
        *argument; /* what --help calls it; if this is null, `parse` makes a value optional */
    const char *help;

    /* What it does: any of these. */
    bool *flag;
    const char **text;
    void (*parse)(const char *value);

    /* Which options it goes with. The errors and --help follow from these. */
    const char *excludes; /* a list; each pair of options is listed under just one of them */
    const char *needs;    /* one option, if the command has that */
    const char *implies;  /* one flag; a command that has that flag has this option too */
    bool needs_shape;     /* an earlier result cannot stand for what it would give */
} option;

/* The options of the seven commands and those that filters share. It ends with a null name. */
extern const option option_table[];

/* How a command is used. */
typedef struct synopsis {
    const char *name;
    const char *summary;
    const char *operands; /* null for files */
    /* A list, in which a "|" stands before the options that each later release added. An
     * abbreviation keeps the meaning that it had in the first release that had it. */
    const char *options;
    const option
        *own; /* rows for the options that only this filter has, like `option_table`; or null */
} synopsis;

/* Sets `command_line`, with the options that all commands have too. It exits after --help,
 * --version or a mistake. */
void parse_options(const synopsis *command, int argc, char **argv);
void parse_gaps(const char *value);
void parse_tolerance(const char *value);
/* Adds the names in a value, which has commas between them, to a list like `fields`. */
void parse_names(const char *option_name, const char *value, const char ***list);
/* Whether the command line has this option. */
bool has_option(const char *name);

#endif
