/* poly-project: shapes onto a map in metres, with PROJ. They need not be valid. */
#include "command.h"
#include "geography/mapping.h"
#include "geography/seam.h"
#include "points.h"
#include "project/carry.h"
#include "project/remarks.h"

#include <string.h>

static const char *from_name, *to_name;
static const crs *from, *to;
static const poly_item *point_file, *const *source_files;

static poly_status find_source(task *t, const crs **source)
{
    static bool noted;
    poly_crs own = t->item->crs;
    const char *name = own.assumed ? NULL : own.name;
    *source = from ? from : crs_wgs84();
    if (!name && !from && own.assumed && !own.name)
        return task_fail(t, POLY_BAD_INPUT,
                         "other shapes of this input are not in longitude and latitude, so neither "
                         "is this one; --from names their system");
    if (!name)
        return POLY_OK;
    const crs *declared = crs_named(name);
    if (!declared && !from)
        return task_fail(t, POLY_BAD_INPUT,
                         "%s \"%.60s\", which the input declares; --from names one in its place",
                         crs_fault(name), name);
    if (declared && from && strcmp(name, from_name) != 0 && !noted) {
        say_about(t->item,
                  "the input declares %.60s, which is believed; --from is for input that declares "
                  "nothing",
                  name);
        noted = true;
    }
    *source = declared ? declared : from;
    return POLY_OK;
}

static bool is_mapped_already(const poly_item *item)
{
    static bool noted;
    const char *name = item->crs.name;
    if (!name || item->crs.assumed)
        return false;
    bool is_that_map = to_name ? strcmp(name, to_name) == 0 : is_centred(name);
    if (!is_that_map || needs_cut(item))
        return false;
    if (!noted)
        say_about(item, "this shape is on that map already, and is passed on as it is");
    noted = true;
    return true;
}

/* What messages call a set of sources, or null for a file that was read. */
static const char *input_of_sources(const poly_item *item, const poly_item *file)
{
    if (!source_files)
        return poly_input_name(item->path);
    return file->points->line ? NULL : "--source";
}

/* Sets the shape's sources on the map, and counts those that were `offered`. If they are its own,
 * `copy` holds their names. */
static poly_status carry_sources(task *t, journey j, poly_item **copy, point_list *sources,
                                 size_t *offered)
{
    const poly_item *item = t->item;
    if (!source_files &&
        (poly_item_new("-", NULL, NULL, copy, NULL) != POLY_OK ||
         poly_item_set_points(*copy, item->sources, item->source_count, 0, NULL) != POLY_OK))
        die_of_memory();
    const poly_item *own[] = {*copy, NULL};
    poly_status status = POLY_OK;
    const poly_item *const *files = source_files ? source_files : own;
    for (size_t f = 0; status == POLY_OK && files[f]; f++) {
        point_list carried = {0};
        j.file = files[f];
        j.input = input_of_sources(item, files[f]);
        status = carry_points(t, &j, &carried);
        for (size_t i = 0; i < carried.count; i++) {
            carried.items[i].index += (int64_t)*offered;
            PUSH(*sources, carried.items[i]);
        }
        free(carried.items);
        *offered += files[f]->point_count;
    }
    if (status == POLY_OK && !sources->count)
        return task_fail(t, POLY_NO_POINTS, "none of the sources is in the shape");
    return status;
}

/* Gives the item its rings on the map, unless `system` is null, and its points and sources there.
 */
static poly_status arrive(task *t, const journey *j, const poly_crs *system)
{
    poly_item *item = t->item;
    double grid = command_line.request.grid;
    bool has_points = point_file || grid > 0 || item->has_points;
    size_t own = item->point_count;
    bool has_sources = source_files || item->source_count;
    size_t offered = 0;
    point_list points = {0}, sources = {0};
    poly_item *copy = NULL;
    points_check_units(point_file, item);
    if (!has_sources)
        points_check_options(item, has_points);
    poly_status status = has_points ? carry_points(t, j, &points) : POLY_OK;
    if (status == POLY_OK && has_sources)
        status = carry_sources(t, *j, &copy, &sources, &offered);
    if (status == POLY_OK && system)
        status = poly_item_replace(item, j->rings, j->ring_count, system, &t->error);
    if (status == POLY_OK && has_points) {
        size_t clipped = point_file || grid > 0 ? 0 : own - points.count;
        status = poly_item_set_points(item, points.items, points.count, grid, &t->error);
        if (status == POLY_OK)
            points_count(point_file, item, clipped);
    }
    if (status == POLY_OK && has_sources) {
        status = poly_item_set_sources(item, sources.items, sources.count, &t->error);
        if (status == POLY_OK)
            sources_report(item, offered - sources.count);
    }
    free(points.items);
    free(sources.items);
    poly_item_free(copy);
    return status;
}

static poly_status project(task *t)
{
    const poly_request *request = &command_line.request;
    bool already = is_mapped_already(t->item);
    bool places_points =
        point_file || source_files || request->grid != 0 || request->clip || request->snap != 0;
    if (already && !places_points)
        return POLY_OK;
    mapping m = {t->item->rings, t->item->ring_count, .passage.to = to};
    if (find_source(t, &m.passage.from) != POLY_OK)
        return t->error.status;
    journey j = {point_file, &m.passage, m.rings, m.ring_count, NULL};
    if (already) {
        m.passage.to = m.passage.from;
        return arrive(t, &j, NULL);
    }
    poly_status status = map_shape(t, &m);
    if (status == POLY_OK) {
        remark_on_map(t->item, &m, to != NULL);
        j.rings = m.image.rings.rings.items;
        j.ring_count = m.image.rings.rings.count;
        status = arrive(t, &j, &(poly_crs){m.passage.to->name, m.passage.to->unit, false});
    }
    mapping_free(&m);
    return status;
}

static bool prepare(poly_input *input)
{
    (void)input;
    if (command_line.points_path) {
        point_file = read_points(command_line.points_path);
        if (!point_file)
            return false;
    }
    return read_sources(&source_files);
}

static void finish(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    points_report(point_file);
    carry_finish();
}

/* Results that stand beside no projected shape are for the old coordinates too. */
static void drop_stale_results(const task *t)
{
    if (t->status != POLY_OK || t->item->failure)
        poly_item_replace(t->item, NULL, 0, NULL, NULL);
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"from", "CRS", "the system of input that declares none", .text = &from_name},
        {"to", "CRS", "use this one map for all shapes, such as EPSG:3035", .text = &to_name},
        {.name = NULL}};
    static const synopsis command = {
        .name = "poly-project",
        .summary =
            "Turn longitude and latitude into metres, on an equal-area map centred on each shape.",
        .options = "to | from points grid weight clip snap | source sources",
        .own = own};
    parse_options(&command, argc, argv);
    from = crs_of_option("--from", from_name);
    to = crs_of_option("--to", to_name);
    if (to && to->metres != 1)
        say(NULL, 0, NULL, "the unit of %.60s is the %s, not the metre", to_name, to->unit);
    /* It is serial, since PROJ's objects serve one thread. */
    int status = run_command(&(plan){.name = command.name,
                                     .format = POLY_STREAM,
                                     .unchecked = true,
                                     .serial = true,
                                     .compute = project,
                                     .prepare = prepare,
                                     .report = drop_stale_results,
                                     .finish = finish});
    systems_end();
    return status;
}
