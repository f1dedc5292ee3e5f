/* Options, by getopt_long, and the help that is made from their table. */
#include "options.h"

#include "output.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OPTIONS = 60, FIRST_CODE = 256 };

void forbid_together(bool first, const char *first_name, bool second, const char *second_name)
{
    if (first && second)
        usage_error("--%s and --%s cannot be used together", first_name, second_name);
}

long parse_count(const char *name, const char *value, long least, long most)
{
    char *end;
    errno = 0;
    long count = strtol(value, &end, 10);
    if (errno || end == value || *end || count < least || count > most)
        usage_error("%s takes a whole number from %ld to %ld, not \"%s\"", name, least, most,
                    value);
    return count;
}

double parse_number(const char *name, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    if (end == value || *end || !isfinite(number))
        usage_error("%s takes a number, not \"%s\"", name, value);
    return number;
}

static void parse_jobs(settings *s, const char *value)
{
    s->library.jobs = (int)parse_count("--jobs", value, 1, 1000000);
}

static void parse_seed(settings *s, const char *value)
{
    s->library.seed = (uint64_t)parse_count("--seed", value, 0, LONG_MAX);
}

static void parse_id(settings *s, const char *value)
{
    s->id_field = value;
}

static void parse_columns(settings *s, const char *value)
{
    poly_error error;
    if (poly_check_columns(s->columns = value, &error) != POLY_OK)
        usage_error("%s", error.message);
}

static void parse_layer(settings *s, const char *value)
{
    s->layer = value;
}

static void parse_room(settings *s, const char *value)
{
    char *comma, *end = NULL;
    s->room.x = strtod(value, &comma);
    if (comma > value && *comma == ',')
        s->room.y = strtod(comma + 1, &end);
    if (!end || end == comma + 1 || *end || !isfinite(s->room.x) || !isfinite(s->room.y))
        usage_error("--room takes a point as X,Y, such as 3,5, not \"%s\"", value);
    s->has_room = true;
}

FLAG_OPTION(option_keep, "keep", s->keep, "pass the geometry on, for another command");
FLAG_OPTION(option_repair, "repair", s->repair, "repair invalid shapes with GEOS");
const option option_seed = {"seed", "N", "choose other random numbers (default: 0)", parse_seed,
                            false};
static const option option_id = {"id", "FIELD", "take ids from this column or property", parse_id,
                                 false};
static const option option_columns = {
    "columns", "LIST", "name a table's columns, as in x=lon,y=lat,shape=id", parse_columns, true};
static const option option_layer = {"layer", "NAME", "read just this layer of a file", parse_layer,
                                    true};
static const option option_room = {
    "room", "X,Y", "read walls, and take the face that holds this point", parse_room, true};
static const option option_jobs = {"jobs", "N", "use N threads (default: one for each processor)",
                                   parse_jobs, false};
static const option option_help = {"help", NULL, "show this help", NULL, false};
static const option option_version = {"version", NULL, "show the version", NULL, false};

static const option *const reading_options[] = {&option_columns, &option_layer, &option_room, NULL};
static const option *const common_options[] = {&option_id, &option_jobs, &option_help,
                                               &option_version, NULL};

static const char *operands_of(const synopsis *command)
{
    return command->operands ? command->operands : "[FILE]...";
}

static bool is_optional(const option *o)
{
    return o->argument && *o->argument == '[';
}

static _Noreturn void show_help(const synopsis *command, const option *const *all)
{
    output_format("Usage: %s [OPTION]... %s\n%s\n\n", command->name, operands_of(command),
                  command->summary);
    for (; *all; all++) {
        const option *o = *all;
        const char *joint = o->argument && !is_optional(o) ? "=" : "";
        output_format("  --%s%s%-*s%s\n", o->name, joint,
                      16 - (int)(strlen(o->name) + strlen(joint)), o->argument ? o->argument : "",
                      o->help);
    }
    if (!command->operands)
        output_format(
            "\nWith no FILE, or where FILE is -, it reads standard input. Input may be GeoJSON,\n"
            "WKT, a table, a list of \"x y\" corners, a Shapefile, zip, GeoPackage, KML, DXF or\n"
            "another format of poly(5).\n");
    output_format("See 'man %s'.\n", command->name);
    exit(output_close());
}

static _Noreturn void show_version(const synopsis *command)
{
    output_format("%s (libpoly) %s\n", command->name, poly_version());
    exit(output_close());
}

/* getopt_long takes an exact name before any abbreviation. So each abbreviation that a later option
 * would make ambiguous gets an entry of its own, after the first `count`. */
static void keep_abbreviations(struct option *table, const option *const *all, int count)
{
    static char names[MOST_OPTIONS][16];
    for (int i = 0, added = 0; i < count; i++) {
        for (size_t length = 1; !all[i]->later && length < strlen(table[i].name); length++) {
            int first = 0, later = 0;
            for (int k = 0; k < count; k++)
                if (strncmp(table[k].name, table[i].name, length) == 0)
                    ++*(all[k]->later ? &later : &first);
            if (first == 1 && later && count + added < MOST_OPTIONS) {
                table[count + added] = table[i];
                table[count + added].name = memcpy(names[added], table[i].name, length);
                added++;
            }
        }
    }
}

/* Null after the last. */
static const option *next_option(int argc, char **argv, const option *const *all,
                                 const struct option *table)
{
    int code = getopt_long(argc, argv, ":hj:", table, NULL);
    if (code == ':')
        usage_error("%s needs a value", argv[optind - 1]);
    if (code == '?' && optopt >= FIRST_CODE)
        usage_error("--%s takes no value", table[optopt - FIRST_CODE].name);
    if (code == '?' && optopt)
        usage_error("unknown option -%c", optopt);
    if (code == '?')
        usage_error("unknown or ambiguous option %s", argv[optind - 1]);
    return code == -1    ? NULL
           : code == 'h' ? &option_help
           : code == 'j' ? &option_jobs
                         : all[code - FIRST_CODE];
}

settings parse_options(const synopsis *command, int argc, char **argv)
{
    output_name(command->name, operands_of(command));
    const option *all[MOST_OPTIONS + 1] = {NULL};
    struct option table[MOST_OPTIONS + 1] = {{0}};
    int count = 0;
    const option *const *lists[] = {command->options, command->operands ? NULL : reading_options,
                                    common_options};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        for (const option *const *o = lists[list]; o && *o && count < MOST_OPTIONS; o++) {
            table[count] = (struct option){(*o)->name,
                                           is_optional(*o)  ? optional_argument
                                           : (*o)->argument ? required_argument
                                                            : no_argument,
                                           NULL, FIRST_CODE + count};
            all[count++] = *o;
        }
    }
    keep_abbreviations(table, all, count);
    settings s = {0};
    opterr = 0;
    for (const option *given; (given = next_option(argc, argv, all, table));) {
        if (given == &option_help)
            show_help(command, all);
        if (given == &option_version)
            show_version(command);
        given->parse(&s, optarg);
    }
    forbid_together(s.keep, "keep", s.csv, "csv");
    s.operands = argv + optind;
    s.operand_count = argc - optind;
    return s;
}
