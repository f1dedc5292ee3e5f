/* poly-dissolve: from pieces to shapes. All the units are read before any district is made. */
#include "command.h"
#include "dissolve/districts.h"
#include "dissolve/placing.h"
#include "dissolve/plans.h"
#include "dissolve/repeats.h"
#include "dissolve/survey.h"
#include "progress.h"

static const char *by_column;
static plan_options plans;
static bool is_distinct;
static const poly_input *units_input;
static ARRAY(const char *) minus_paths;
static item_list units, minus;

static bool keep_item(void *list, poly_item *item)
{
    if (item->streaming)
        poly_supplied_each(item, NULL, NULL, NULL, NULL, NULL);
    PUSH(*(item_list *)list, item);
    return true;
}

static bool collect(void *unused, poly_item *item)
{
    (void)unused;
    return keep_item(&units, item);
}

static bool prepare(poly_input *input)
{
    if (plans.path && !expect_plans(plans.path))
        return false;
    for (size_t i = 0; i < minus_paths.count; i++)
        if (!read_shapes(minus_paths.items[i], keep_item, &minus))
            return false;
    input->weight = command_line.weight;
    input->group = by_column;
    input->column = plans.path ? unit_columns_take : NULL;
    units_input = input;
    return true;
}

/* Stops at the first error. */
static bool take_cause(void *context, const poly_record *record)
{
    const char **cause = context;
    if (record->kind != POLY_ERROR)
        return true;
    *cause = record->cause;
    return false;
}

/* False if an earlier command could not read all its input, so that units may be missing. */
static bool check_units(void)
{
    bool whole = true;
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic, 16) num_threads(poly_threads(&command_line.library))
#endif
    for (size_t i = 0; i < units.count; i++)
        if (poly_item_check(units.items[i], command_line.repair, NULL) == POLY_NO_MEMORY)
            die_of_memory();
    for (size_t i = 0; i < units.count; i++) {
        const poly_item *unit = units.items[i];
        const char *upstream = NULL;
        poly_results_each(unit, take_cause, (void *)&upstream);
        if (unit->repair)
            note_about(unit, "were repaired", "%s", unit->repair);
        if (!unit->failure)
            continue;
        bool is_invalid = unit->failure->status == POLY_INVALID;
        say(poly_input_name(unit->path), unit->failure_line, unit->id, "%s%s%s",
            upstream ? "rejected upstream: " : "", upstream ? upstream : unit->failure->message,
            is_invalid && !command_line.repair ? "; --repair can make it valid" : "");
        output_rejection();
        bool stands_for_input = upstream && strcmp(unit->id, "-") == 0;
        bool may_have_lost_group = by_column && !unit->group && !is_invalid;
        if (stands_for_input || may_have_lost_group)
            whole = false;
    }
    return whole;
}

static bool check_minus(void)
{
    for (size_t i = 0; i < minus.count; i++)
        if (!check_shape_of_option(minus.items[i]))
            return false;
    return true;
}

/* Sets the one system that all the items are in. */
static bool find_system(const item_list *items, poly_crs *crs)
{
    poly_error cause;
    for (size_t i = 0; i < items->count; i++) {
        const poly_item *item = items->items[i];
        if (poly_check_systems(item->crs, "this shape", *crs, "the first units", &cause) != POLY_OK)
            return fail_file(item->path, item->line,
                             "%s; put all on one map, with poly-project --to", cause.message);
        bool is_surer = !crs->name || (crs->assumed && !item->crs.assumed);
        if (item->crs.name && is_surer)
            *crs = item->crs;
    }
    return true;
}

static poly_units *units_of(const item_list *items)
{
    const poly_shape **shapes = ZEROED(const poly_shape *, items->count);
    poly_units *made;
    poly_error cause;
    for (size_t i = 0; i < items->count; i++)
        shapes[i] = items->items[i]->shape;
    if (poly_units_new(shapes, items->count, &made, &cause) != POLY_OK)
        fail_file(items->items[0]->path, 0, "%s", cause.message);
    free((void *)shapes);
    return made;
}

static bool unite_minus(poly_shape **shape)
{
    poly_units *pieces = units_of(&minus);
    if (!pieces)
        return false;
    poly_error cause;
    poly_status status = poly_units_unite(pieces, NULL, 0, shape, &cause);
    poly_units_free(pieces);
    if (status != POLY_OK)
        return fail_file(minus.items[0]->path, 0, "%s", cause.message);
    return true;
}

static void dissolve_groups(const recipe *r)
{
    bool any = !by_column;
    for (size_t i = 0; i < units.count; i++)
        any |= units.items[i]->group != NULL;
    if (!any) {
        fail_file(units.items[0]->path, 0,
                  "no unit has a value for \"%s\", which --by asks for; in a stream, the command "
                  "that wrote it needs --fields",
                  by_column);
        return;
    }
    assignment a = {{0}, {0}};
    assign_by_groups(&a, by_column);
    progress_restart((double)a.districts.count);
    write_districts(r, &a);
    assignment_clear(&a);
}

/* Completes the recipe with what it needs to know of the units, and writes all the districts. */
static void dissolve_units(recipe r)
{
    poly_units *pieces = units_of(&units);
    if (!pieces)
        return;
    if (plans.path)
        poly_units_expect_many(pieces);
    r.units = pieces;
    r.hairline = survey_units(&units, pieces);
    unit_columns_finish(&units, units_input->position);
    if (is_distinct)
        poly_writer_expect_same(r.writer);
    progress_restart(0);
    if (plans.path)
        dissolve_plans(&plans, &r);
    else
        dissolve_groups(&r);
    report_districts();
    poly_units_free(pieces);
}

static void dissolve(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)publish, (void)context;
    if (!units.count)
        return;
    cut_at_antimeridian(&units, &minus);
    if (!check_minus())
        return;
    if (!check_units() || !inputs_are_whole()) {
        fail_file(units.items[0]->path, 0,
                  "no shape is made, since some units may be missing from any of them");
        return;
    }
    recipe r = {&units, .gaps = command_line.has_room ? 0 : command_line.gaps,
                .is_distinct = is_distinct, .writer = writer};
    if (!find_system(&units, &r.crs) || !find_system(&minus, &r.crs) ||
        !check_points_of_units(&units))
        return;
    poly_shape *taken = NULL;
    if (!minus.count || unite_minus(&taken)) {
        r.minus = taken;
        dissolve_units(r);
    }
    poly_shape_free(taken);
}

static void parse_minus(const char *value)
{
    PUSH(minus_paths, value);
}

static void parse_pick(const char *value)
{
    parse_names("--pick", value, &plans.picks);
}

static void free_items(item_list *items)
{
    for (size_t i = 0; i < items->count; i++)
        poly_item_free(items->items[i]);
    free((void *)items->items);
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"by", "COLUMN", "make a shape for each value of this column", .text = &by_column,
         .excludes = "plans"},
        {"plans", "FILE", "make the districts of each plan in this file", .text = &plans.path},
        {"key", "COLUMN", "match this column of the plans with the units; or none",
         .text = &plans.key, .needs = "plans"},
        {"pick", "LIST", "take only these plans", .parse = parse_pick, .needs = "plans"},
        {"distinct", NULL, "write a repeated district as a reference to the first",
         .flag = &is_distinct},
        {"minus", "FILE", "take these shapes away; may be repeated", .parse = parse_minus},
        {"gaps", "WIDTH", "close the cracks that are narrower than this", .parse = parse_gaps},
        {"weight", "COLUMN", "pass each unit on as a point with this weight",
         .text = &command_line.weight},
        {.name = NULL}};
    static const synopsis command = {
        .name = "poly-dissolve",
        .summary = "Unite features into shapes: all of them, by a column, or by a table of plans.",
        .options = "by plans minus gaps weight repair | | | key pick distinct",
        .own = own};
    parse_options(&command, argc, argv);
    int status = run_command(&(plan){.name = command.name,
                                     .contents = POLY_UNITS,
                                     .format = POLY_STREAM,
                                     .prepare = prepare,
                                     .collect = collect,
                                     .finish = dissolve});
    free_items(&units);
    free_items(&minus);
    free((void *)minus_paths.items);
    unit_columns_free();
    assignment_finish();
    survey_free();
    repeats_free();
    return status;
}
