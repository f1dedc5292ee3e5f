/* Parsing a command line with getopt_long. The checks and the help follow the table of options. */
#include "options.h"

#include "output.h"
#include "waiting.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OPTIONS = 64, MOST_SPELLINGS = 512, FIRST_CODE = 256, HELP_COLUMN = 20, LINE = 80 };

/* An option that this command has. */
typedef struct offer {
    const option *row;
    int release; /* the first that had it, from 0 */
    bool given;
} offer;

static offer offers[MOST_OPTIONS], *end = offers;

/* How many "|" stand before a name in a list; -1 if the list lacks it. */
static int find_in(const char *list, const char *name)
{
    int bars = 0;
    for (size_t length; list && name && *list; list += length + (list[length] != '\0')) {
        length = strcspn(list, " ");
        if (length == strlen(name) && strncmp(list, name, length) == 0)
            return bars;
        bars += *list == '|';
    }
    return -1;
}

static offer *offer_named(const char *name)
{
    offer *o = offers;
    while (o < end && strcmp(o->row->name, name) != 0)
        o++;
    return o < end ? o : NULL;
}

bool has_option(const char *name)
{
    return offer_named(name) && offer_named(name)->given;
}

/* A filter's own row takes the place of a shared one with the same name. */
static void offer_rows(const synopsis *command, const option *rows)
{
    const char *common = command->operands
                             ? "id jobs help version"
                             : "id jobs help version | columns layer room | | fields gaps arcs";
    for (const option *row = rows; row && row->name && end < offers + MOST_OPTIONS; row++) {
        int release = find_in(command->options, row->implies ? row->implies : row->name);
        release = release < 0 ? find_in(common, row->name) : release;
        if (release >= 0 && !offer_named(row->name))
            *end++ = (offer){row, release, false};
    }
}

static bool is_a_value(const option *row)
{
    return strchr(row->name, '=') != NULL;
}

static bool needs_another(const option *row)
{
    return row->needs && offer_named(row->needs);
}

static bool excludes(const option *a, const option *b)
{
    return find_in(a->excludes, b->name) >= 0;
}

static void show_option(const option *row)
{
    int column = output_format("  --%s%s%s", row->name, row->argument ? "=" : "",
                               row->argument ? row->argument : "");
    bool fits = column < HELP_COLUMN;
    output_format("%s%*s%s", fits ? "" : "\n", HELP_COLUMN - (fits ? column : 0), "", row->help);
    if (needs_another(row))
        output_format("\n%*s  only with --%s", HELP_COLUMN, "", row->needs);
    column = 0;
    for (const offer *o = offers; o < end; o++) {
        if (!excludes(row, o->row))
            continue;
        if (!column || column + 3 + (int)strlen(o->row->name) > LINE)
            column = output_format("\n%*s  %8s", HELP_COLUMN, "", column ? "" : "not with");
        column += output_format(" --%s", o->row->name);
    }
    output_format("\n");
}

static _Noreturn void show_help(const synopsis *command, const char *operands)
{
    output_format("Usage: %s [OPTION]... %s\n%s\n\n", command->name, operands, command->summary);
    for (const offer *o = offers; o < end; o++)
        show_option(o->row);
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

/* Whether some letters stand for an option: they are its name, or no other option of the same or an
 * earlier release starts with them. */
static bool stands_for(const offer *o, size_t length)
{
    for (const offer *other = offers; o->row->name[length] && other < end; other++)
        if (other != o && !is_a_value(other->row) &&
            strncmp(other->row->name, o->row->name, length) == 0 &&
            (other->release <= o->release || !other->row->name[length]))
            return false;
    return true;
}

/* getopt_long takes an exact name before any abbreviation, so each abbreviation gets an entry. */
static const struct option *list_spellings(void)
{
    static struct option table[MOST_SPELLINGS + 1];
    static char names[MOST_SPELLINGS][24];
    int count = 0;
    for (const offer *o = offers; o < end; o++) {
        const option *row = o->row;
        int takes = row->argument ? required_argument
                    : row->parse  ? optional_argument
                                  : no_argument;
        for (size_t length = strlen(row->name);
             length && !is_a_value(row) && count < MOST_SPELLINGS; length--) {
            if (stands_for(o, length)) {
                table[count] = (struct option){memcpy(names[count], row->name, length), takes, NULL,
                                               FIRST_CODE + (int)(o - offers)};
                count++;
            }
        }
    }
    return table;
}

/* Null after the last. */
static offer *next_option(int argc, char **argv, const struct option *table)
{
    int code = getopt_long(argc, argv, ":hj:", table, NULL);
    if (code == ':')
        usage_error("%s needs a value", argv[optind - 1]);
    if (code == '?' && optopt >= FIRST_CODE)
        usage_error("--%s takes no value", offers[optopt - FIRST_CODE].row->name);
    if (code == '?' && optopt)
        usage_error("unknown option -%c", optopt);
    if (code == '?')
        usage_error("unknown or ambiguous option %s", argv[optind - 1]);
    return code == -1          ? NULL
           : code < FIRST_CODE ? offer_named(code == 'h' ? "help" : "jobs")
                               : &offers[code - FIRST_CODE];
}

/* Of the rows for the values of one option, just the last that is given counts. */
static void take(offer *o, const char *value)
{
    size_t length = strlen(o->row->name);
    offer *chosen = o;
    for (const option *row = option_table; row->name; row++) {
        if (strncmp(row->name, o->row->name, length) != 0 || row->name[length] != '=')
            continue;
        offer *variant = offer_named(row->name);
        if (value && strcmp(row->name + length + 1, value) == 0 && !(chosen = variant))
            usage_error("--%s is only for the commands that have --%s", row->name,
                        row->implies ? row->implies : value);
        if (variant)
            variant->given = o->given = false;
    }
    const option *row = chosen->row;
    if (row->flag)
        *row->flag = true;
    if (row->text)
        *row->text = value;
    if (row->parse)
        row->parse(value);
    chosen->given = strcmp(row->name, "snap") != 0 || command_line.request.snap > 0;
}

static void check_together(const option *row)
{
    if (needs_another(row) && !has_option(row->needs))
        usage_error("--%s is only for use with --%s", row->name, row->needs);
    const offer *instead = offers; /* an option that implies this one */
    while (instead < end && find_in(instead->row->implies, row->name) < 0)
        instead++;
    for (const offer *o = offers; o < end; o++)
        if (o->given && excludes(row, o->row))
            usage_error("--%s and --%s cannot be used together%s%s", row->name, o->row->name,
                        instead < end ? "; try --" : "", instead < end ? instead->row->name : "");
    if (row->implies)
        *offer_named(row->implies)->row->flag = true;
    if (row->needs_shape && !command_line.needs_shape)
        command_line.needs_shape = row->name;
}

void parse_options(const synopsis *command, int argc, char **argv)
{
    const char *operands = command->operands ? command->operands : "[FILE]...";
    wait_without_spinning();
    output_name(command->name, operands);
    offer_rows(command, command->own);
    offer_rows(command, option_table);
    const struct option *table = list_spellings();
    opterr = 0;
    for (offer *o; (o = next_option(argc, argv, table));) {
        take(o, optarg);
        if (has_option("help"))
            show_help(command, operands);
        if (has_option("version"))
            show_version(command);
    }
    for (const offer *o = offers; o < end; o++)
        if (o->given)
            check_together(o->row);
    command_line.operands = argv + optind;
    command_line.operand_count = argc - optind;
}
