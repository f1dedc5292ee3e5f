/* poly-path: the shortest paths along a track, for chosen trips, or to the nearest source. */
#include "command.h"
#include "common/arrays.h"
#include "lengths.h"
#include "points.h"

#include <string.h>

#define STARTS "points|farthest"

static enum { FROM_POINTS, FROM_FARTHEST, FROM_EITHER } starts;
static const char *trips_path;
static poly_request request;
static ARRAY(char *) ends; /* two for each trip */

static bool take_trip(void *unused, long line, const char *const *cells, size_t count)
{
    (void)unused, (void)line;
    for (size_t i = 0; i < count; i++)
        PUSH(ends, checked(strdup(cells[i])));
    return true;
}

static bool prepare(poly_input *input)
{
    (void)input;
    request = command_line.request;
    if (command_line.points_path) {
        request.points = read_points(command_line.points_path);
        if (!request.points)
            return false;
    }
    if (!read_sources(&request.sources))
        return false;
    if (!trips_path)
        return true;
    if (!read_trips(trips_path, take_trip, NULL))
        return false;
    if (!ends.count)
        return fail_file(trips_path, 0, "there are no trips");
    return true;
}

static poly_status compute(task *t)
{
    bool has_points = t->item->has_points || request.points || request.grid > 0;
    bool from_farthest = starts == FROM_FARTHEST || (starts == FROM_EITHER && !has_points);
    if (has_option("nearest"))
        return poly_item_route_to_sources(t->item, &request, from_farthest, &t->options, &t->error);
    return poly_item_route(t->item, &request, (const char *const *)ends.items, ends.count / 2,
                           &t->options, &t->error);
}

/* Earlier paths can be made into a table, but cannot stand for other trips. */
static poly_status take_results(task *t)
{
    if (has_result(t->item, POLY_ERROR))
        return POLY_OK;
    bool answered = has_result(t->item, POLY_PATH) || has_result(t->item, POLY_NOPATH);
    bool asks_anew =
        trips_path || command_line.needs_shape || has_option("pinches") || has_option("nearest");
    return answered && !asks_anew ? POLY_OK : POLY_NO_SHAPE;
}

static bool report_trip(void *item, const poly_record *record)
{
    if (record->kind == POLY_NOPATH)
        note_about(item, NULL, "no path from %.80s to %.80s: %s", record->name, record->other_name,
                   record->cause);
    return true;
}

static void report(const task *t)
{
    points_check_units(request.points, t->item);
    if (!t->item->shape || (t->status != POLY_OK && t->status != POLY_NO_POINTS))
        return;
    points_count(request.points, t->item, t->item->clipped);
    if (has_option("nearest"))
        sources_report(t->item, t->item->clipped_sources);
    note_units_of_length(t->item, request.points);
    note_pinches(t->item);
    poly_results_each(t->item, report_trip, t->item);
}

static void finish(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    points_report(request.points);
}

static void parse_nearest(const char *value)
{
    starts = FROM_EITHER;
    if (value)
        starts = parse_choice("--nearest", value, STARTS) ? FROM_FARTHEST : FROM_POINTS;
}

int main(int argc, char **argv)
{
    static bool table;
    static const option own[] = {
        {"trips", "FILE", "take the trips from this table", .text = &trips_path},
        {"nearest", NULL, "go to the nearest source; =points or =farthest says from where",
         .parse = parse_nearest, .excludes = "trips"},
        {"csv", NULL, "print a table with a row for each trip", .flag = &table},
        {.name = NULL}};
    static const synopsis command = {.name = "poly-path",
                                     .summary = "Print the shortest path from each point to the "
                                                "next, for chosen trips, or to the nearest source.",
                                     .options = "trips csv keep points grid weight clip snap "
                                                "pinches repair | | | nearest source sources",
                                     .own = own};
    parse_options(&command, argc, argv);
    poly_format format = POLY_RESULTS;
    if (table)
        format = POLY_CSV_PATHS;
    else if (command_line.keep)
        format = POLY_STREAM;
    int status = run_command(&(plan){.name = command.name,
                                     .measure = POLY_PATH,
                                     .format = format,
                                     .compute = compute,
                                     .prepare = prepare,
                                     .take_results = take_results,
                                     .report = report,
                                     .finish = finish});
    for (size_t i = 0; i < ends.count; i++)
        free(ends.items[i]);
    free((void *)ends.items);
    return status;
}
