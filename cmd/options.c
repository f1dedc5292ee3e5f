/* Options, by getopt_long, and the help that is made from their table. */
#include "command.h"
#include "output.h"

#include "base/decimal.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_OPTIONS = 24, FIRST_CODE = 256 };

command_settings settings;

static const option *all[MOST_OPTIONS];

void usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", self->name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nUsage: %s [OPTION]... %s\nTry '%s --help', or 'man %s'.\n", self->name,
            self->operands ? self->operands : "[FILE]...", self->name, self->name);
    exit(EXIT_USAGE);
}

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
    double number;
    const char *end = poly_parse_double(value, &number);
    if (!end || *end || !isfinite(number))
        usage_error("%s takes a number, not \"%s\"", name, value);
    return number;
}

static void parse_jobs(const char *value)
{
    settings.library.jobs = (int)parse_count("--jobs", value, 1, 1000000);
}

static void parse_seed(const char *value)
{
    settings.library.seed = (uint64_t)parse_count("--seed", value, 0, LONG_MAX);
}

static void parse_id(const char *value)
{
    settings.id_field = value;
}

static void show_help(const char *unused)
{
    (void)unused;
    poly_text text = {0};
    poly_text_format(&text, "Usage: %s [OPTION]... %s\n%s\n\n", self->name,
                     self->operands ? self->operands : "[FILE]...", self->summary);
    for (const option **o = all; *o; o++) {
        size_t start = text.count;
        poly_text_format(&text, "  --%s%s%s", (*o)->name, (*o)->argument ? "=" : "",
                         (*o)->argument ? (*o)->argument : "");
        poly_text_format(&text, "%*s%s\n", 20 - (int)(text.count - start), "", (*o)->help);
    }
    if (!self->operands)
        poly_text_put(
            &text,
            "\nWith no FILE, or where FILE is -, it reads standard input. Input may be GeoJSON,\n"
            "WKT, hex WKB, a CSV or TSV table, a list of \"x y\" corners, or the poly format.\n");
    poly_text_format(&text, "See 'man %s'.\n", self->name);
    output_text(&text);
    poly_text_free(&text);
    exit(output_close());
}

static void show_version(const char *unused)
{
    (void)unused;
    printf("%s (libpoly) %s\n", self->name, poly_version());
    exit(output_close());
}

const option option_keep = {"keep", NULL, "pass the geometry on, for another command",
                            &settings.keep, NULL};
const option option_csv = {"csv", NULL, "print a table, with a row for each shape", &settings.csv,
                           NULL};
const option option_partial = {"partial", NULL, "sum just the trapezoids that are given",
                               &settings.partial, NULL};
const option option_seed = {"seed", "N", "choose other random numbers (default: 0)", NULL,
                            parse_seed};
static const option option_repair = {"repair", NULL, "mend invalid shapes with GEOS",
                                     &settings.repair, NULL};
static const option option_id = {"id", "FIELD", "take ids from this column or property", NULL,
                                 parse_id};
static const option option_jobs = {"jobs", "N", "use N threads (default: one a processor)", NULL,
                                   parse_jobs};
static const option option_help = {"help", NULL, "show this help", NULL, show_help};
static const option option_version = {"version", NULL, "show the version", NULL, show_version};

int parse_options(int argc, char **argv)
{
    int count = 0;
    for (; self->options && self->options[count]; count++)
        all[count] = self->options[count];
    if (self->run)
        all[count++] = &option_repair;
    all[count++] = &option_id;
    all[count++] = &option_jobs;
    all[count++] = &option_help;
    all[count++] = &option_version;
    struct option table[MOST_OPTIONS] = {{0}};
    for (int i = 0; i < count; i++)
        table[i] = (struct option){all[i]->name, all[i]->argument ? required_argument : no_argument,
                                   NULL, FIRST_CODE + i};

    opterr = 0;
    for (int code; (code = getopt_long(argc, argv, ":hj:", table, NULL)) != -1;) {
        if (code == ':')
            usage_error("%s needs a value", argv[optind - 1]);
        if (code == '?' && optopt >= FIRST_CODE)
            usage_error("--%s takes no value", table[optopt - FIRST_CODE].name);
        if (code == '?' && optopt)
            usage_error("unknown option -%c", optopt);
        if (code == '?')
            usage_error("unknown or ambiguous option %s", argv[optind - 1]);
        const option *given = code == 'h'   ? &option_help
                              : code == 'j' ? &option_jobs
                                            : all[code - FIRST_CODE];
        if (given->flag)
            *given->flag = true;
        if (given->parse)
            given->parse(optarg);
    }
    forbid_together(settings.keep, "keep", settings.csv, "csv");
    return optind;
}
