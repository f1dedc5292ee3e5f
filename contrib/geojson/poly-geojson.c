/* poly-geojson: shapes, points or paths with their results, for a GIS. */
#include "command.h"
#include "common/item_rings.h"
#include "geojson/features.h"
#include "geojson/places.h"
#include "geojson/seam.h"

#define FEATURES "shapes|points|paths"

static const poly_format tables[] = {POLY_CSV, POLY_CSV_POINTS, POLY_CSV_PATHS};

static poly_format table = POLY_CSV;
static const char *to_name;
static crs to;
static places where;
static bool ready;    /* for the current item's coordinates */
static outline shape; /* of the current item, as it is to be written */
static size_t with_shape, with_rows;

static poly_status convert_rings(task *t, const outline *given)
{
    for (const poly_ring *ring = given->rings.items; ring < given->rings.items + given->rings.count;
         ring++)
        if (ring->count && !places_follow(&where, *ring, true, &shape))
            return task_fail(t, POLY_BAD_INPUT,
                             "the ring at (%s %s) is no place on the earth in %.60s",
                             poly_number(ring->points->x).text, poly_number(ring->points->y).text,
                             t->item->crs.name);
    return where.cuts ? cut_rings(&shape, where.from_source != NULL, &t->error) : POLY_OK;
}

static poly_status convert(task *t)
{
    outline given = rings_of_item(t->item);
    poly_status status =
        given.corners.count ? places_begin(&where, t, given.corners.items[0]) : POLY_OK;
    ready = given.corners.count && status == POLY_OK;
    if (ready && !t->item->crs.name)
        note_about(t->item, NULL,
                   "its coordinate system is not known, so its coordinates are left as they are");
    if (ready && table == POLY_CSV && (status = convert_rings(t, &given)) != POLY_OK)
        outline_free(&shape);
    outline_free(&given);
    return status;
}

static poly_status compute(task *t)
{
    return poly_supplied_each(t->item, NULL, NULL, NULL, NULL, &t->error) == POLY_OK
               ? convert(t)
               : t->error.status;
}

static double number_in(const poly_cell *cells, size_t count, const char *column)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(cells[i].column, column) == 0)
            return cells[i].number;
    return NAN;
}

/* The cell with a path's line becomes the geometry, and no property. */
static void write_path(const poly_cell *cells, size_t count)
{
    outline given = {{0}, {0}, 0}, line = given;
    bool has_line = strcmp(cells[count - 1].column, "wkt") == 0;
    for (char *at = has_line && ready ? strchr(cells[count - 1].text, '(') : NULL;
         at && *at != ')';) {
        double x = strtod(at + 1, &at);
        outline_add(&given, (poly_point){x, strtod(at, &at)});
    }
    if (given.corners.count &&
        !places_follow(&where, (poly_ring){given.corners.items, given.corners.count, false}, false,
                       &line))
        outline_free(&line);
    if (line.corners.count && where.cuts)
        cut_line(&line);
    features_add(cells, count - has_line, LINES, &line);
    outline_free(&given);
    outline_free(&line);
}

static bool write_row(void *unused, const poly_cell *cells, size_t count)
{
    (void)unused;
    with_rows++;
    if (table == POLY_CSV) {
        features_add(cells, count, POLYGONS, &shape);
        return true;
    }
    if (table == POLY_CSV_PATHS) {
        write_path(cells, count);
        return true;
    }
    outline place = {{0}, {0}, 0};
    poly_point at = {number_in(cells, count, "x"), number_in(cells, count, "y")};
    at = ready && !isnan(at.x) ? places_convert(&where, at) : (poly_point){NAN, NAN};
    if (isfinite(at.x + at.y))
        outline_add(&place, at);
    features_add(cells, count, POINT, &place);
    outline_free(&place);
    return true;
}

/* The rings of an invalid shape are written as they are. Those that come as faulty records have
 * lost their coordinate system, and would be put in the wrong place. */
static void write_item(const task *t)
{
    if (!t->item->shape && t->item->ring_count)
        convert(&(task){.item = t->item});
    with_shape += t->item->shape != NULL;
    if (poly_rows_each(t->item, table, write_row, NULL, NULL) != POLY_OK)
        die_of_memory();
    outline_free(&shape);
    ready = false;
}

static bool begin(poly_input *input)
{
    (void)input;
    features_begin(where.target ? to_name : NULL);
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
    systems_start();
    crs_open_option(&to, "--to", to_name);
    where.target = to_name && !to.is_wgs84 ? &to : NULL;
    /* It is serial, since PROJ's objects serve one thread. */
    int status = run_command(&(plan){.name = command.name,
                                     .own_output = true,
                                     .serial = true,
                                     .compute = compute,
                                     .prepare = begin,
                                     .report = write_item,
                                     .finish = finish});
    places_free(&where);
    crs_close(&to);
    systems_end();
    return status;
}
