/* The one table of options: what each does, and which others it goes with. */
#include "options.h"
#include "output.h"
#include "values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define HOLES "estimate|fill|reject" /* in the order of poly_holes */
#define PINCHES "open|closed"        /* in the order of poly_pinches */
#define FOR_ALL_PAIRS "straight partial corners formula shard pairs csv=pairs"
#define FOR_POINTS "points grid clip snap each pairs csv=points csv=pairs"

enum { MOST_SHARDS = 1000000 };

settings command_line;

static void parse_csv(const char *value)
{
    static const poly_format tables[] = {POLY_CSV, POLY_CSV_POINTS, POLY_CSV_PAIRS,
                                         POLY_CSV_SOURCES};
    command_line.table =
        tables[value ? parse_choice("--csv", value, "shapes|points|pairs|sources") : 0];
}

static void parse_grid(const char *value)
{
    if ((command_line.request.grid = parse_number("--grid", value)) <= 0)
        usage_error("--grid takes a step above 0, not \"%s\"", value);
}

static void parse_snap(const char *value)
{
    if ((command_line.request.snap = parse_number("--snap", value)) < 0)
        usage_error("--snap takes a distance of 0 or more, not \"%s\"", value);
}

static void parse_digits(const char *value)
{
    command_line.request.digits = (int)parse_count("--digits", value, 1, 10000);
}

void parse_tolerance(const char *value)
{
    double tolerance = command_line.library.tolerance = parse_number("--tolerance", value);
    if (tolerance <= 0 || tolerance >= 1)
        usage_error("--tolerance takes a number above 0 and below 1, not \"%s\"", value);
}

static void parse_shard(const char *value)
{
    char *slash;
    long index = strtol(value, &slash, 10);
    if (slash == value || *slash != '/')
        usage_error("--shard takes I/N, such as 3/8, not \"%s\"", value);
    command_line.request.shards =
        (int32_t)parse_count("the N of --shard I/N", slash + 1, 1, MOST_SHARDS);
    if (index < 1 || index > command_line.request.shards)
        usage_error("the I of --shard I/N goes from 1 to N, not \"%s\"", value);
    command_line.request.shard = (int32_t)index;
}

static void parse_seed(const char *value)
{
    command_line.library.seed = (uint64_t)parse_count("--seed", value, 0, LONG_MAX);
}

static void parse_jobs(const char *value)
{
    command_line.library.jobs = (int)parse_count("--jobs", value, 1, 1000000);
}

static void parse_holes(const char *value)
{
    command_line.library.holes = (poly_holes)parse_choice("--holes", value, HOLES);
}

static void parse_pinches(const char *value)
{
    command_line.library.pinches = (poly_pinches)parse_choice("--pinches", value, PINCHES);
}

static void parse_source(const char *value)
{
    size_t count = command_line.source_count++;
    if (!(command_line.sources =
              realloc(command_line.sources, (count + 1) * sizeof *command_line.sources)))
        die_of_memory();
    command_line.sources[count] =
        (poly_weighted_point){parse_point("--source", value), 1, .index = (int64_t)count};
}

static void parse_columns(const char *value)
{
    poly_error error;
    if (poly_check_columns(value, &error) != POLY_OK)
        usage_error("%s", error.message);
}

/* Makes a list one longer, and returns its new last place. A null ends the list. */
static const char **new_place_in(const char ***list)
{
    size_t count = 0;
    while (*list && (*list)[count])
        count++;
    const char **longer = (const char **)realloc((void *)*list, (count + 2) * sizeof *longer);
    if (!longer)
        die_of_memory();
    longer[count + 1] = NULL;
    *list = longer;
    return &longer[count];
}

void parse_names(const char *option_name, const char *value, const char ***list)
{
    for (const char *at = value;; at++) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ",");
        if (!length)
            usage_error("%s takes names with commas between, not \"%s\"", option_name, value);
        char *name = strndup(at, length);
        if (!name)
            die_of_memory();
        *new_place_in(list) = name;
        at += length;
        if (!*at)
            return;
    }
}

static void parse_layer(const char *value)
{
    *new_place_in(&command_line.layers) = value;
}

static void parse_fields(const char *value)
{
    parse_names("--fields", value, &command_line.fields);
}

static void parse_room(const char *value)
{
    command_line.room = parse_point("--room", value);
}

void parse_gaps(const char *value)
{
    command_line.gaps = parse_number("--gaps", value);
    if (command_line.gaps < 0)
        usage_error("--gaps takes a width of 0 or more, not \"%s\"", value);
}

static void parse_arcs(const char *value)
{
    command_line.arcs = parse_number("--arcs", value);
    if (command_line.arcs < 1e-3 || command_line.arcs > 90)
        usage_error("--arcs takes a step from 0.001 to 90 degrees, not \"%s\"", value);
}

/* --help lists them in this order. */
/* clang-format off */
const option option_table[] = {
    {"keep", NULL, "pass the geometry on, for another command", &command_line.keep,
     .excludes = "csv csv=points csv=pairs csv=sources"},
    {"csv", NULL, "print a table with a row for each shape", .parse = parse_csv},
    {"csv=points", NULL, "print a table with a row for each point", .parse = parse_csv,
     .implies = "each", .needs_shape = true},
    {"csv=pairs", NULL, "print a table with a row for each pair of points", .parse = parse_csv,
     .implies = "pairs", .needs_shape = true},
    {"csv=sources", NULL, "print a table with a row for each source", .parse = parse_csv,
     .excludes = "straight partial corners formula shard pairs each"},
    {"points", "FILE", "use the points in this file", .text = &command_line.points_path,
     .excludes = "grid", .needs_shape = true},
    {"grid", "STEP", "use the grid points in each shape", .parse = parse_grid, .needs_shape = true},
    {"weight", "COLUMN", "weigh the points by this column or property", .text = &command_line.weight,
     .needs = "points"},
    {"clip", NULL, "leave out points that are outside a shape", .flag = &command_line.request.clip},
    {"snap", "DISTANCE", "move points that are at most so far outside into a shape",
     .parse = parse_snap, .needs_shape = true},
    {"each", NULL, "also print each point's own value", &command_line.request.each,
     .excludes = "csv csv=pairs", .needs_shape = true},
    {"pairs", NULL, "also print the distance of each pair of points", &command_line.request.pairs,
     .excludes = "csv csv=points", .needs_shape = true},
    {"within", "FILE", "count the pairs whose shortest path within this border stays in the shape",
     .text = &command_line.border_path, .excludes = "partial corners formula shard each csv=points",
     .needs_shape = true},
    {"source", "X,Y", "measure from this source; may be repeated", .parse = parse_source,
     .excludes = FOR_ALL_PAIRS, .needs = "nearest", .needs_shape = true},
    {"sources", "FILE", "measure from the nearest of the sources in this file",
     .text = &command_line.sources_path, .excludes = FOR_ALL_PAIRS, .needs = "nearest", .needs_shape = true},
    {"pinches", PINCHES, "whether paths pass where rings touch (default: open)",
     .parse = parse_pinches, .excludes = "straight point-set"},
    {"straight", NULL, "measure along straight lines, even across holes",
     .excludes = "partial corners formula shard " FOR_POINTS},
    {"point-set", NULL, "sum the distances in a table of points instead",
     .excludes = "keep partial " FOR_POINTS},
    {"partial", NULL, "sum just the trapezoids that are given", &command_line.request.partial,
     .excludes = FOR_POINTS, .needs_shape = true},
    {"corners", NULL, "also print the term of each reflex corner", &command_line.request.corners,
     .excludes = "formula partial " FOR_POINTS, .needs_shape = true},
    {"formula", NULL, "print a closed form, as a program for bc -l", &command_line.formula,
     .excludes = "keep csv " FOR_POINTS, .needs_shape = true},
    {"digits", "N", "print so many digits (default: 30)", .parse = parse_digits, .needs = "formula"},
    {"holes", HOLES, "what to do with holes (default: estimate)", .parse = parse_holes},
    {"tolerance", "T", "settle for an estimate with this relative error", .parse = parse_tolerance},
    {"seed", "N", "choose other random numbers (default: 0)", .parse = parse_seed},
    {"shard", "I/N", "do one share of N, and print partial records", .parse = parse_shard,
     .excludes = "keep csv partial corners formula " FOR_POINTS, .needs_shape = true},
    {"axis", .help = "add the vertical and the horizontal trapezoids instead"},
    {"repair", NULL, "repair invalid shapes with GEOS", .flag = &command_line.repair},
    {"columns", "LIST", "name a table's columns, as in x=lon,y=lat,shape=id",
     .text = &command_line.columns, .parse = parse_columns},
    {"layer", "NAME", "read this layer of a file; may be repeated", .parse = parse_layer},
    {"room", "X,Y", "read walls, and take the face that holds this point", &command_line.has_room,
     .parse = parse_room},
    {"gaps", "WIDTH", "join the walls that come this near each other", .parse = parse_gaps,
     .needs = "room"},
    {"arcs", "DEGREES", "replace arcs by chords of this step (default: 0.1)", .parse = parse_arcs},
    {"id", "FIELD", "take ids from this column or property", .text = &command_line.id_field},
    {"fields", "LIST", "take these columns or properties along", .parse = parse_fields},
    {"jobs", "N", "use N threads (default: one for each processor)", .parse = parse_jobs},
    {"help", .help = "show this help"},
    {"version", .help = "show the version"},
    {.name = NULL}};
/* clang-format on */
