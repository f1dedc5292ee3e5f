/* poly-geojson: shapes, points or paths with their results, for a GIS. */
#include "command.h"
#include "common/item_rings.h"
#include "geography/mapping.h"
#include "geography/seam.h"
#include "geojson/features.h"

#define FEATURES "shapes|points|paths"

static const poly_format tables[] = {POLY_CSV, POLY_CSV_POINTS, POLY_CSV_PATHS};

static poly_format table = POLY_CSV;
static const char *to_name;
static const crs *to;
static size_t with_shape, with_rows;

/* The item in hand. */
static struct {
    outline given;   /* its rings; empty if it has no place */
    mapping mapping; /* whose passage has no target if the coordinates are left as they are */
} current;

/* The output's own system needs no name. PROJ's short form of one is kept, if it is plain text. */
static const char *name_for_gdal(void)
{
    if (to->datum == crs_wgs84()->datum && is_in_degrees(to))
        return NULL;
    bool is_short_form = to->name[0] == '+';
    for (const char *at = to->name; *at; at++)
        is_short_form &= *at >= ' ' && *at <= '~';
    return is_short_form ? to->name : to->code;
}

static void forget_item(void)
{
    outline_free(&current.given);
    mapping_free(&current.mapping);
    current.mapping = (mapping){.rings = NULL};
}

static poly_status map_item(task *t)
{
    const char *name = t->item->crs.name;
    if (!name && name_for_gdal())
        return task_fail(t, POLY_BAD_INPUT,
                         "--to needs to know the shape's coordinate system; poly-project --from "
                         "declares one");
    if (!name) {
        note_about(t->item, NULL,
                   "its coordinate system is not known, so its coordinates are left as they are");
        return POLY_OK;
    }
    const crs *from = crs_named(name);
    if (!from)
        return task_fail(t, POLY_BAD_INPUT, "%s \"%.60s\", which the input declares",
                         crs_fault(name), name);
    mapping *m = &current.mapping;
    *m = (mapping){current.given.rings.items, current.given.rings.count,
                   .passage = {.from = from, .to = to, .rounds = true}};
    return table == POLY_CSV ? map_shape(t, m) : find_passage(t, m);
}

static poly_status convert(task *t)
{
    current.given = rings_of_item(t->item);
    poly_status status = current.given.corners.count ? map_item(t) : POLY_OK;
    if (status != POLY_OK)
        forget_item();
    return status;
}

/* Sets whether rings that the plane shows as invalid are valid on the globe. If they are not, and
 * --repair is given, they are replaced by their repair there. */
static poly_status check_on_globe(task *t, bool *is_valid)
{
    poly_item *item = t->item;
    ground g = ground_of_rings(item->rings, item->ring_count);
    mend_seam(&g);
    find_poles(&g);
    *is_valid = is_valid_when_flat(&g);
    poly_shape *shape = NULL;
    poly_status status = POLY_OK;
    if (!*is_valid && command_line.repair)
        status = cut_shape(&g, &shape, &t->error);
    ground_free(&g);
    if (!shape)
        return status;
    outline rings = {{0}, {0}, 0};
    outline_add_shape(&rings, shape);
    poly_shape_free(shape);
    note_about(item, "were repaired", "repaired it, and cut it at the antimeridian");
    status =
        poly_item_replace(item, outline_rings(&rings), rings.rings.count, &item->crs, &t->error);
    outline_free(&rings);
    return status;
}

static poly_status compute(task *t)
{
    const poly_item *item = t->item;
    bool is_valid_on_globe = false;
    bool is_invalid_across_seam = item->degrees && !item->streaming && needs_cut(item) &&
                                  !corners_if_valid(item->rings, item->ring_count);
    if (is_invalid_across_seam && check_on_globe(t, &is_valid_on_globe) != POLY_OK)
        return t->error.status;
    if (is_valid_on_globe)
        return convert(t);
    if (poly_item_check(t->item, command_line.repair, &t->error) != POLY_OK)
        return t->error.status;
    if (poly_supplied_each(t->item, NULL, NULL, NULL, NULL, &t->error) != POLY_OK)
        return t->error.status;
    return convert(t);
}

static double number_in(const poly_cell *cells, size_t count, const char *column)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(cells[i].column, column) == 0)
            return cells[i].number;
    return NAN;
}

/* Adds the corners of a LINESTRING that the library has written. */
static void parse_line(const char *wkt, outline *line)
{
    char *at = strchr(wkt, '(');
    while (at && *at != ')') {
        double x = strtod(at + 1, &at);
        double y = strtod(at, &at);
        outline_add(line, (poly_point){x, y});
    }
}

/* The cell with a path's line becomes the geometry, and no property. */
static void write_path(task *t, const poly_cell *cells, size_t count)
{
    outline given = {{0}, {0}, 0};
    outline line = {{0}, {0}, 0};
    poly_cell *properties = ZEROED(poly_cell, count);
    size_t kept = 0;
    const char *wkt = NULL;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(cells[i].column, "wkt") == 0)
            wkt = cells[i].text;
        else
            properties[kept++] = cells[i];
    }
    if (wkt && current.given.corners.count)
        parse_line(wkt, &given);
    outline_end_ring(&given, false);
    const passage *way = &current.mapping.passage;
    if (way->to && given.corners.count &&
        map_line(t, way, *outline_rings(&given), &line) != POLY_OK) {
        note_about(t->item, "have paths with no geometry", "%s", t->error.message);
        output_rejection();
        outline_free(&line);
    }
    features_add(t->item, properties, kept, LINES, way->to ? &line : &given);
    free(properties);
    outline_free(&given);
    outline_free(&line);
}

static void write_point(const poly_item *item, const poly_cell *cells, size_t count)
{
    const passage *way = &current.mapping.passage;
    outline place = {{0}, {0}, 0};
    poly_point at = {number_in(cells, count, "x"), number_in(cells, count, "y")};
    bool stays = !way->to || (way->from == way->to && way->to->projection);
    if (!stays && isfinite(at.x + at.y))
        at = convert_point(way, at);
    if (current.given.corners.count && isfinite(at.x + at.y))
        outline_add(&place, at);
    features_add(item, cells, count, POINT, &place);
    outline_free(&place);
}

static bool write_row(void *context, const poly_cell *cells, size_t count)
{
    task *t = context;
    mapping *m = &current.mapping;
    with_rows++;
    if (table == POLY_CSV)
        features_add(t->item, cells, count, POLYGONS,
                     m->passage.to ? &m->image.rings : &current.given);
    else if (table == POLY_CSV_PATHS)
        write_path(t, cells, count);
    else
        write_point(t->item, cells, count);
    return true;
}

/* The rings of an invalid shape are written too. Those that come as faulty records have lost their
 * coordinate system, and would be put in the wrong place. */
static void write_item(const task *done)
{
    task t = {.item = done->item};
    if (t.item->failure && !t.item->shape && t.item->ring_count && !command_line.has_room)
        convert(&t);
    if (t.item->shape)
        with_shape++;
    if (poly_rows_each(t.item, table, write_row, &t, NULL) != POLY_OK)
        die_of_memory();
    forget_item();
}

static bool begin(poly_input *input)
{
    (void)input;
    features_begin(name_for_gdal());
    return true;
}

static void finish(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    features_end();
    if (with_shape && !with_rows)
        say(NULL, 0, NULL, "the shapes come with no %s",
            table == POLY_CSV_POINTS ? "points" : "paths");
}

static void parse_features(const char *value)
{
    table = tables[parse_choice("--features", value, FEATURES)];
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"features", FEATURES, "what to write (default: shapes)", .parse = parse_features},
        {"to", "CRS", "write coordinates in this system instead", .text = &to_name},
        {.name = NULL}};
    static const synopsis command = {.name = "poly-geojson",
                                     .summary = "Write shapes, points or paths with their results "
                                                "as GeoJSON, in longitude and latitude.",
                                     .options = "features to repair",
                                     .own = own};
    parse_options(&command, argc, argv);
    to = to_name ? crs_of_option("--to", to_name) : crs_wgs84();
    /* It is serial, since PROJ's objects serve one thread. */
    int status = run_command(&(plan){.name = command.name,
                                     .own_output = true,
                                     .unchecked = true,
                                     .serial = true,
                                     .compute = compute,
                                     .prepare = begin,
                                     .report = write_item,
                                     .finish = finish});
    systems_end();
    return status;
}
