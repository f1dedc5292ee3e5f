/* poly-vispairs: the pairs of points that see each other. */
#include "command.h"
#include "output.h"

#include "mesh/grid.h"

#include <string.h>

static const char *points_path;
static double grid_step;
static bool each, clip;

/* From --points, for all shapes. */
static poly_point_list given;
static POLY_ARRAY(long) given_lines;

static bool take_points(void *context, poly_draft *draft)
{
    size_t count = draft->lines.count;
    if (draft->error.status == POLY_OK && given.count + count > POLY_MAX_POINTS)
        poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT, "more than the limit of %d points",
                          POLY_MAX_POINTS);
    bool good = *(bool *)context = draft->error.status == POLY_OK;
    if (!good)
        say(input_name(points_path), draft->error_line, NULL, draft->error.message);
    else if (!POLY_RESERVE(given, count) || !POLY_RESERVE(given_lines, count))
        die_of_memory();
    for (size_t i = 0; good && i < count; i++) {
        given.items[given.count++] =
            (poly_point){draft->coordinates.items[2 * i], draft->coordinates.items[2 * i + 1]};
        given_lines.items[given_lines.count++] = draft->lines.items[i];
    }
    poly_draft_free(draft);
    return good;
}

static bool check_operands(char ***operands, int *count)
{
    forbid_together(points_path, "points", grid_step > 0, "grid");
    forbid_together(each, "each", settings.csv, "csv");
    bool shapes_piped = *count == 0;
    for (int i = 0; i < *count; i++)
        shapes_piped |= strcmp((*operands)[i], "-") == 0;
    if (points_path && strcmp(points_path, "-") == 0 && shapes_piped)
        usage_error("the points and the shapes cannot both come from standard input");
    bool good = true;
    poly_reader reader = {.want = POLY_WANT_POINTS, .receive = take_points, .context = &good};
    if (points_path && (!read_file(&reader, points_path) || !good)) {
        output_rejection();
        return false;
    }
    settings.streams =
        given.count > 100000 || grid_step > 0; /* one shape's worth of memory at a time */
    return true;
}

static poly_status list_corners(task *t, poly_point_list *points)
{
    for (int32_t c = 0; c < t->shape->count; c++)
        if (!t->shape->added[c] && !POLY_PUSH(*points, t->shape->given[c]))
            return poly_no_memory(&t->error);
    return POLY_OK;
}

/* INDEX is a corner's number, a point's position in its file, or a count of the grid points. */
static void print_each(task *t, const poly_point_list *points, const int64_t *sees)
{
    for (size_t i = 0, index = 0; i < points->count; i++) {
        while (!points_path && grid_step == 0 && t->shape->added[index])
            index++;
        if (sees[i] >= 0) {
            poly_text_format(&t->results, "sees %s %zu", t->id, index);
            poly_text_number(&t->results, " ", points->items[i].x);
            poly_text_number(&t->results, " ", points->items[i].y);
            poly_text_format(&t->results, " %lld\n", (long long)sees[i]);
        }
        index += sees[i] >= 0 || points_path;
    }
}

static poly_status count_pairs(task *t, const poly_point_list *points, int64_t *sees)
{
    poly_pairs result;
    poly_error error;
    poly_status status = poly_vispairs(t->mesh, points->items, points->count, clip || grid_step > 0,
                                       &t->options, sees, &result, &error);
    if (status == POLY_OUTSIDE) {
        t->hint = "--clip leaves such points out";
        return poly_fail(&t->error, status, "%s:%ld: %s", input_name(points_path),
                         given_lines.items[result.points], error.message);
    }
    if (status != POLY_OK)
        return poly_fail(&t->error, status, "%s", error.message);
    if (points_path && result.points < points->count)
        format_message(&t->messages, t->file, t->draft->line, t->id,
                       "left out %zu of %zu points, as outside the shape",
                       points->count - (size_t)result.points, points->count);
    if (sees)
        print_each(t, points, sees);
    poly_text_format(&t->results, "vispairs %s %llu %llu\n", t->id,
                     (unsigned long long)result.pairs, (unsigned long long)result.points);
    return POLY_OK;
}

static poly_status run(task *t)
{
    POLY_TRY(task_mesh(t));
    poly_point_list own = {0}, *points = points_path ? &given : &own;
    poly_status status = POLY_OK;
    if (!points_path)
        status = grid_step > 0
                     ? poly_grid_candidates(t->shape, grid_step, POLY_MAX_POINTS, &own, &t->error)
                     : list_corners(t, &own);
    int64_t *sees = each ? POLY_ZEROED(int64_t, points->count) : NULL;
    if (status == POLY_OK)
        status = each && !sees ? poly_no_memory(&t->error) : count_pairs(t, points, sees);
    free(sees);
    free(own.items);
    return status;
}

static void parse_points(const char *value)
{
    points_path = value;
}

static void parse_grid(const char *value)
{
    if ((grid_step = parse_number("--grid", value)) <= 0)
        usage_error("--grid takes a step above 0, not \"%s\"", value);
}

int main(int argc, char **argv)
{
    static const option points = {"points", "FILE", "count among these points, not the corners",
                                  NULL, parse_points};
    static const option grid = {"grid", "STEP", "count among the grid points in each shape", NULL,
                                parse_grid};
    static const option clipping = {"clip", NULL, "leave out points that are outside a shape",
                                    &clip, NULL};
    static const option listing = {"each", NULL, "also print how many others each point sees",
                                   &each, NULL};
    static const option *const options[] = {&points,      &grid,       &clipping, &listing,
                                            &option_keep, &option_csv, NULL};
    static const command vispairs = {
        .name = "poly-vispairs",
        .summary =
            "Count the pairs of corners, or of given points, that see each other in each shape.",
        .options = options,
        .results = "vispairs sees",
        .take_operands = check_operands,
        .run = run,
    };
    return run_command(&vispairs, argc, argv);
}
