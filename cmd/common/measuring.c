/* What the commands that measure have in common: their options, and their plan. */
#include "measuring.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_DIGITS = 30, DIGITS_ON_A_LINE = 58, MOST_SHARDS = 1000000 };

#define DEFAULT_TOLERANCE 1e-3 /* around holes, as poly.h has it */

static void parse_digits(settings *s, const char *value)
{
    s->request.digits = (int)parse_count("--digits", value, 1, 10000);
}

static void parse_holes(settings *s, const char *value)
{
    static const char *const names[] = {"estimate", "fill", "reject"};
    poly_holes *holes = &s->library.holes;
    for (*holes = POLY_HOLES_ESTIMATE; strcmp(value, names[*holes]) != 0; ++*holes)
        if (*holes == POLY_HOLES_REJECT)
            usage_error("--holes takes estimate, fill or reject, not \"%s\"", value);
}

static void parse_tolerance(settings *s, const char *value)
{
    double tolerance = s->library.tolerance = parse_number("--tolerance", value);
    if (tolerance <= 0 || tolerance >= 1)
        usage_error("--tolerance takes a number above 0 and below 1, not \"%s\"", value);
}

static void parse_shard(settings *s, const char *value)
{
    char *slash;
    long index = strtol(value, &slash, 10);
    if (slash == value || *slash != '/')
        usage_error("--shard takes I/N, such as 3/8, not \"%s\"", value);
    s->request.shards = (int32_t)parse_count("the N of --shard I/N", slash + 1, 1, MOST_SHARDS);
    if (index < 1 || index > s->request.shards)
        usage_error("the I of --shard I/N goes from 1 to N, not \"%s\"", value);
    s->request.shard = (int32_t)index;
}

FLAG_OPTION(option_partial, "partial", s->request.partial,
            "sum just the trapezoids that are given");
FLAG_OPTION(option_corners, "corners", s->request.corners,
            "use the paper's method, and print each corner's term");
const option option_shadows = {"corners", NULL,
                               "also print the share of the pairs that each corner hides",
                               set_option_corners, true};
FLAG_OPTION(option_formula, "formula", s->formula, "print a closed form, as a program for bc -l");
LATER_FLAG_OPTION(option_each, "each", s->request.each, "also print each point's own value");
LATER_FLAG_OPTION(option_pairs, "pairs", s->request.pairs,
                  "also print the distance of each pair of points");

static void parse_csv(settings *s, const char *value)
{
    s->csv = true;
    if (!value || strcmp(value, "shapes") == 0)
        s->table = POLY_CSV;
    else if (strcmp(value, "points") == 0)
        s->table = POLY_CSV_POINTS;
    else if (strcmp(value, "pairs") == 0)
        s->table = POLY_CSV_PAIRS;
    else
        usage_error("--csv takes shapes, points or pairs, not \"%s\"", value);
}

const option option_csv = {"csv", "[=ROWS]",
                           "print a table with a row for each shape; or for points or pairs",
                           parse_csv, false};
const option option_digits = {"digits", "N", "with --formula: the digits to print (default: 30)",
                              parse_digits, false};
const option option_holes = {"holes", "HOW", "estimate (the default), fill or reject", parse_holes,
                             false};
const option option_tolerance = {
    "tolerance", "T", "settle for an estimate with this relative error", parse_tolerance, false};
const option option_shard = {"shard", "I/N", "do one share of N, and print partial records",
                             parse_shard, false};

void forbid_points(const settings *s, bool given, const char *name)
{
    const poly_request *r = &s->request;
    forbid_together(given, name, s->points_path, "points");
    forbid_together(given, name, r->grid > 0, "grid");
    forbid_together(given, name, r->clip, "clip");
    forbid_together(given, name, r->snap > 0, "snap");
    forbid_together(given, name, r->each, "each");
    forbid_together(given, name, r->pairs, "pairs");
    forbid_together(given, name, s->table == POLY_CSV_POINTS, "csv=points");
    forbid_together(given, name, s->table == POLY_CSV_PAIRS, "csv=pairs");
}

static void check_options(const settings *s, poly_kind measure)
{
    const poly_request *r = &s->request;
    if (r->digits && !s->formula)
        usage_error("--digits is for --formula; other results have all the digits of a double");
    forbid_together(s->formula, "formula", s->keep, "keep");
    forbid_together(s->formula, "formula", s->csv, "csv");
    forbid_together(r->corners, "corners", s->formula, "formula");
    forbid_together(r->corners, "corners", r->partial, "partial");
    forbid_together(r->shards, "shard", s->formula, "formula");
    forbid_together(r->shards, "shard", r->partial, "partial");
    forbid_together(r->shards, "shard", s->keep, "keep");
    forbid_together(r->shards, "shard", s->csv, "csv");
    forbid_together(r->shards, "shard", r->corners, "corners");
    points_check_options(s);
    forbid_points(s, s->formula, "formula");
    forbid_points(s, r->corners, "corners");
    forbid_points(s, r->partial, "partial");
    forbid_points(s, r->shards, "shard");
    if (s->csv && r->each && s->table != POLY_CSV_POINTS)
        usage_error(
            "--each and --csv cannot be used together; --csv=points has a row for each point");
    if (s->csv && r->pairs && s->table != POLY_CSV_PAIRS)
        usage_error(
            "--pairs and --csv cannot be used together; --csv=pairs has a row for each pair");
    if (s->table == POLY_CSV_PAIRS && !poly_is_length(measure))
        usage_error("--csv=pairs is for the distances of poly-l1 and poly-l2");
    if (r->digits > DIGITS_ON_A_LINE && !getenv("BC_LINE_LENGTH"))
        say(NULL, 0, NULL,
            "bc may fold a number of so many digits: run it as BC_LINE_LENGTH=0 bc -l");
}

static const settings *run_settings;
static poly_request request;
static poly_merger *merger; /* null unless this run adds up shards */

static poly_status compute(task *t)
{
    return poly_measure(t->item, &request, &t->options, NULL, &t->error);
}

/* The first option that asks for more than the plain result, or null. An earlier result cannot
 * stand for what such an option would give. */
static const char *special_option(const settings *s)
{
    const poly_request *r = &s->request;
    const struct {
        bool given;
        const char *name;
    } options[] = {{s->formula, "formula"},
                   {r->shards, "shard"},
                   {r->partial, "partial"},
                   {r->corners, "corners"},
                   {s->points_path, "points"},
                   {r->grid > 0, "grid"},
                   {r->each, "each"},
                   {r->pairs, "pairs"},
                   {r->snap > 0, "snap"},
                   {s->table == POLY_CSV_POINTS, "csv=points"},
                   {s->table == POLY_CSV_PAIRS, "csv=pairs"}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (options[i].given)
            return options[i].name;
    return NULL;
}

static poly_status take_results(task *t)
{
    const char *special = special_option(t->plan->settings);
    bool rejected = has_result(t->item, POLY_ERROR), shard = has_result(t->item, POLY_PARTIAL);
    if (merger && poly_merger_take(merger, t->item, NULL) != POLY_OK)
        die_of_memory();
    if (rejected || (merger && shard))
        return POLY_OK;
    if (special)
        return task_fail(
            t, POLY_BAD_INPUT, "--%s needs the shape itself, and the input has only %s", special,
            shard ? "partial records" : "its results: the command before needs --keep");
    if (shard)
        return task_fail(
            t, POLY_BAD_INPUT,
            "the input has partial records, and only the command that wrote them can add them up");
    return has_result(t->item, request.measure) ||
                   has_result(t->item, poly_over_points(request.measure))
               ? POLY_OK
               : POLY_NO_SHAPE;
}

static bool note_result(void *context, const poly_record *record)
{
    static bool noted_estimate;
    const task *t = context;
    const poly_item *item = t->item;
    double tolerance = t->options.tolerance > 0 ? t->options.tolerance : DEFAULT_TOLERANCE;
    bool own = record->kind == request.measure;
    if (own && record->error > 0 && record->kind == POLY_L2STRAIGHT) {
        say_about(
            item,
            "the shape is so thin that this result has lost digits; its ERROR field says how many");
    } else if (own && item->shape && record->error > tolerance * record->value * (1 + 1e-9)) {
        say_about(item,
                  "the tolerance is out of reach, and this is the best estimate so far: its ERROR "
                  "is %.1e of its value",
                  record->error / record->value);
    } else if (own && record->error > 0 && !noted_estimate) {
        say_about(item,
                  "this result is an estimate, as is any other whose ERROR field is not 0: that is "
                  "the half-width of its 95%% interval, and --tolerance narrows it");
        noted_estimate = true;
    }
    return true;
}

static bool count_each(void *count, const poly_record *record)
{
    *(size_t *)count += record->kind == (request.measure == POLY_L1 ? POLY_L1EACH : POLY_L2EACH);
    return true;
}

static void note_weightless_parts(const poly_item *item)
{
    size_t count = 0;
    poly_results_each(item, count_each, &count);
    if (count < item->point_count)
        say_about(item, "%zu points have no mean distance, since there is no weight in their part",
                  item->point_count - count);
}

static void report(const task *t)
{
    static bool noted_degrees;
    const poly_item *placed =
        request.points && !t->item->crs.unit && t->item->point_count ? request.points : t->item;
    if (placed->degrees && t->item->shape && poly_is_length(request.measure) && !noted_degrees) {
        say_about(t->item,
                  "warning: these coordinates %s degrees, which are no unit of length; "
                  "pipe the file through poly-project to get metres",
                  placed->crs.assumed ? "look like" : "are in");
        noted_degrees = true;
    }
    points_check_units(request.points, t->item);
    if (t->item->shape && (t->status == POLY_OK || t->status == POLY_NO_POINTS))
        points_count(request.points, t->item, t->item->clipped);
    if (t->status == POLY_OK && t->item->shape && request.each && poly_is_length(request.measure))
        note_weightless_parts(t->item);
    if (t->status == POLY_OK)
        poly_results_each(t->item, note_result, &(task){.item = t->item, .options = t->options});
}

static void finish(poly_writer *writer, poly_item_fn *publish, void *context)
{
    poly_merger *closing = merger;
    merger = NULL;
    points_report(run_settings, request.points);
    if (closing && poly_merger_close(closing, writer, publish, context, NULL) != POLY_OK)
        die_of_memory();
}

int run_measure(const synopsis *command, const settings *s, poly_kind measure)
{
    check_options(run_settings = s, measure);
    request = s->request;
    request.each |= s->table == POLY_CSV_POINTS;
    request.pairs |= s->table == POLY_CSV_PAIRS;
    request.measure = measure;
    request.digits = s->formula && !request.digits ? DEFAULT_DIGITS : request.digits;
    /* It stays null for a measure that has no shards. */
    if (!special_option(s) && poly_merger_new(measure, &merger, NULL) == POLY_NO_MEMORY)
        die_of_memory();
    plan p = {.name = command->name,
              .settings = s,
              .contents = measure == POLY_L1SUM ? POLY_VECTORS : POLY_SHAPES,
              .measure = s->points_path || request.grid > 0 ? poly_over_points(measure) : measure,
              .format = s->formula ? POLY_BC
                        : s->csv   ? s->table
                        : s->keep  ? POLY_STREAM
                                   : POLY_RESULTS,
              /* A grid holds much memory, so there is one at a time. */
              .serial = s->formula || request.pairs || request.grid > 0,
              .compute = compute,
              .take_results = take_results,
              .report = report,
              .finish = finish};
    return run_command_with_points(&p, s->points_path, &request.points);
}
