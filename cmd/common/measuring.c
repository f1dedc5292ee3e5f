/* The plan that the commands which measure have in common, and their notes on results. */
#include "command.h"

#include "lengths.h"
#include "points.h"

#include <stdlib.h>

enum { DEFAULT_DIGITS = 30, DIGITS_ON_A_LINE = 58 };

static poly_request request;
static poly_merger *merger; /* null unless this run adds up shards */
static bool merging;        /* the items that come now are their sums */

static poly_item *border_item;
static poly_border *border;

static bool take_border(void *count, poly_item *item)
{
    if (++*(int *)count == 1) {
        border_item = item;
        if (item->streaming)
            poly_supplied_each(item, NULL, NULL, NULL, NULL, NULL);
        return true;
    }
    long line = item->line;
    poly_item_free(item);
    return fail_row(
        line, "--within takes one shape, and this file has several; poly-dissolve unites them");
}

static bool prepare(poly_input *input)
{
    const settings *s = &command_line;
    (void)input;
    if ((s->points_path && !(request.points = read_points(s->points_path))) ||
        !read_sources(&request.sources) ||
        (s->border_path && !read_shapes(s->border_path, take_border, &(int){0})))
        return false;
    if (border_item && !check_shape_of_option(border_item))
        return false;
    if (border_item &&
        poly_border_new(border_item->shape, &border_item->crs, &border, NULL) != POLY_OK)
        die_of_memory();
    request.within = border;
    return true;
}

/* A shape that comes with sources is measured from those, unless an option is about all pairs. */
static poly_request request_for(const poly_item *item)
{
    poly_request own = request;
    if (own.measure == POLY_L2 && item->source_count &&
        !(own.pairs || own.partial || own.corners || own.digits || own.shards))
        own.measure = POLY_L2FROM;
    return own;
}

static poly_status compute(task *t)
{
    poly_request own = request_for(t->item);
    return poly_measure(t->item, &own, &t->options, NULL, &t->error);
}

static poly_status take_results(task *t)
{
    const char *special = command_line.needs_shape;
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
    if (!has_result(t->item, request.measure) &&
        !(request.measure == POLY_L2 && has_result(t->item, POLY_L2FROM)) &&
        !has_result(t->item, poly_over_points(request.measure)))
        return POLY_NO_SHAPE;
    static const char why[] = "the input has only a result, which is passed on as it is: the "
                              "command before needs --keep to pass on the shape itself";
    if (!merging) {
        note_idle_options(t->item, "holes", "tolerance", why);
        note_idle_options(t->item, "seed", "clip", why);
    }
    return POLY_OK;
}

static void note_pairs_left_out(const poly_item *item, const poly_record *record)
{
    const double most_unnoted = 0.01;
    poly_kind own = request.measure;
    bool is_mean = (own == POLY_L1 || own == POLY_L2) &&
                   (record->kind == own || record->kind == poly_over_points(own));
    if (is_mean && 1 - record->connected > most_unnoted)
        note_about(item, "have means that leave out over 1% of the pairs",
                   "the mean leaves out %.3g%% of the pairs, which are in different parts and have "
                   "no path",
                   100 * (1 - record->connected));
}

static bool note_result(void *context, const poly_record *record)
{
    static bool noted_estimate;
    const task *t = context;
    const poly_item *item = t->item;
    double tolerance = t->options.tolerance > 0 ? t->options.tolerance : POLY_DEFAULT_TOLERANCE;
    bool own = record->kind == request.measure;
    note_pairs_left_out(item, record);
    if (record->kind == POLY_L2FROM && record->share < 1 &&
        request_for(item).measure == POLY_L2FROM) {
        note_about(item, "have parts with no source",
                   "%.3g%% of the %s is in parts with no source, and is left out of the mean and "
                   "the farthest place",
                   100 * (1 - record->share), item->has_points ? "weight" : "area");
    } else if (own && record->kind == POLY_L2STRAIGHT) {
        if (record->error > t->options.tolerance * record->value)
            say_about(item, "the shape is so thin that this result has lost digits; its ERROR "
                            "field says how many");
    } else if (own && item->shape && record->error > tolerance * record->value * (1 + 1e-9)) {
        say_about(item,
                  "the tolerance is out of reach, and this is the best estimate so far: its ERROR "
                  "is %.1e of its value",
                  record->error / record->value);
    } else if (own && record->error > 0 && !noted_estimate && record->kind == POLY_LONGESTPATH) {
        say_about(item, "around holes a path may be longer than this one, by at most its ERROR "
                        "field; --tolerance narrows that");
        noted_estimate = true;
    } else if (own && record->error > 0 && !noted_estimate) {
        say_about(item,
                  "this result is an estimate, as is any other whose ERROR field is not 0: that is "
                  "the half-width of its 95%% interval, and --tolerance narrows it");
        noted_estimate = true;
    }
    return true;
}

typedef struct tally {
    poly_kind measure;
    size_t count;
} tally;

static bool count_each(void *context, const poly_record *record)
{
    tally *t = context;
    t->count += poly_kind_subject(record->kind) == POLY_OF_POINT &&
                poly_kind_measure(record->kind) == t->measure;
    return true;
}

static void note_points_without_value(const poly_item *item)
{
    tally t = {poly_over_points(request_for(item).measure), 0};
    poly_results_each(item, count_each, &t);
    if (t.count < item->point_count)
        say_about(item, "%zu points have no %s in their part", item->point_count - t.count,
                  t.measure == POLY_L2FROM ? "distance, since there is no source"
                                           : "mean distance, since there is no weight");
}

static bool shape_has_holes(const poly_shape *shape)
{
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++)
        if (poly_shape_ring(shape, r).hole)
            return true;
    return false;
}

static void note_options(const poly_item *item)
{
    bool is_longest = request.measure == POLY_LONGESTPATH || request.measure == POLY_LONGESTCHORD;
    bool over_points = !is_longest && (item->has_points || request.points || request.grid > 0);
    bool from_sources = request_for(item).measure == POLY_L2FROM;
    if (from_sources)
        note_idle_options(item, "tolerance", "seed", "a measure from sources is always exact");
    else if (over_points)
        note_idle_options(item, "tolerance", "seed", "a measure over points is always exact");
    else if (request.digits || request.corners || request.partial ||
             request.measure == POLY_L1SUM || request.measure == POLY_LONGESTCHORD)
        note_idle_options(item, "tolerance", "seed", "this result is always exact");
    else if (request.measure == POLY_L2STRAIGHT)
        note_idle_options(item, "seed", NULL, "--straight draws no random numbers");
    else if (!poly_is_length(request.measure) && !has_option("tolerance"))
        note_idle_options(item, "seed", NULL, "without --tolerance the result is exact");
    if (!item->shape) {
        note_idle_options(item, "holes", "repair", "a set of points has no shape");
        return;
    }
    if (from_sources)
        sources_report(item, item->clipped_sources);
    else
        points_check_options(item, over_points);
    if (poly_is_length(request.measure) && request.measure != POLY_L2STRAIGHT &&
        command_line.library.holes != POLY_HOLES_FILL)
        note_pinches(item);
    if (over_points && item->grid > 0 && command_line.library.holes == POLY_HOLES_FILL &&
        shape_has_holes(item->shape))
        note_about(item, NULL,
                   "paths may cross the filled holes, but the grid has no points in them");
    if (over_points && !item->has_points && command_line.keep)
        note_about(item, NULL,
                   "these points are not passed on, so a later command measures the area unless it "
                   "is given them too");
}

static void report(const task *t)
{
    if (t->item->shape && poly_is_length(request.measure))
        note_units_of_length(t->item, request.points);
    points_check_units(request.points, t->item);
    points_check_units(request.sources && command_line.sources_path ? *request.sources : NULL,
                       t->item);
    if (t->item->shape && (t->status == POLY_OK || t->status == POLY_NO_POINTS))
        points_count(request.points, t->item, t->item->clipped);
    if (t->status == POLY_OK && t->item->shape && request.each && poly_is_length(request.measure))
        note_points_without_value(t->item);
    if (t->status == POLY_OK && !t->item->failure)
        note_options(t->item);
    if (t->status == POLY_OK)
        poly_results_each(t->item, note_result, &(task){.item = t->item, .options = t->options});
}

static void finish(poly_writer *writer, poly_item_fn *publish, void *context)
{
    poly_merger *closing = merger;
    merger = NULL;
    merging = true;
    points_report(request.points);
    if (closing && poly_merger_close(closing, writer, publish, context, NULL) != POLY_OK)
        die_of_memory();
}

int run_measure(const synopsis *command, poly_kind measure)
{
    const settings *s = &command_line;
    if (s->request.digits > DIGITS_ON_A_LINE && !getenv("BC_LINE_LENGTH"))
        say(NULL, 0, NULL,
            "bc may fold a number of so many digits: run it as BC_LINE_LENGTH=0 bc -l");
    request = s->request;
    request.measure = measure =
        s->sources_path || s->source_count || s->table == POLY_CSV_SOURCES ? POLY_L2FROM : measure;
    request.digits = s->formula && !request.digits ? DEFAULT_DIGITS : request.digits;
    /* It stays null for a measure that has no shards. */
    if (!s->needs_shape && poly_merger_new(measure, &merger, NULL) == POLY_NO_MEMORY)
        die_of_memory();
    plan p = {.name = command->name,
              .contents = measure == POLY_L1SUM ? POLY_VECTORS : POLY_SHAPES,
              .measure = s->points_path || request.grid > 0 ? poly_over_points(measure) : measure,
              .format = s->formula ? POLY_BC
                        : s->table ? s->table
                        : s->keep  ? POLY_STREAM
                                   : POLY_RESULTS,
              /* A grid holds much memory, so there is one at a time. */
              .serial = s->formula || request.pairs || request.grid > 0,
              .eager = true,
              .compute = compute,
              .prepare = prepare,
              .take_results = take_results,
              .report = report,
              .finish = finish};
    int status = run_command(&p);
    poly_border_free(border);
    poly_item_free(border_item);
    return status;
}
