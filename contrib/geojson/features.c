/* JSON is made by yajl, which escapes the text. */
#include "geojson/features.h"

#include <math.h>
#include <yajl/yajl_gen.h>

static size_t written;

static void print(void *unused, const char *bytes, size_t count)
{
    output_write(unused, bytes, count);
}

static yajl_gen begin_value(void)
{
    yajl_gen out = checked(yajl_gen_alloc(NULL));
    yajl_gen_config(out, yajl_gen_print_callback, print, NULL);
    return out;
}

static void add_text(yajl_gen out, const char *text)
{
    yajl_gen_string(out, (const unsigned char *)text, strlen(text));
}

/* A GIS gives a column the type of its values, so a measure that happens to be whole gets a point.
 */
static void add_number(yajl_gen out, double value, bool real)
{
    poly_number_text number = poly_number(value);
    size_t length = strlen(number.text);
    if (real && !strpbrk(number.text, ".e")) {
        memcpy(number.text + length, ".0", sizeof ".0");
        length += 2;
    }
    yajl_gen_number(out, number.text, length);
}

static bool is_count(const char *column)
{
    static const char *const counts[] = {"index", "i", "j", "points", "vispairs", "sees", "source"};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        if (strcmp(column, counts[i]) == 0)
            return true;
    return false;
}

/* Whether a cell is a field that was written with no point. */
static bool is_whole_field(const poly_item *item, const poly_cell *cell)
{
    const char *unprefixed = strncmp(cell->column, "field_", 6) == 0 ? cell->column + 6 : "";
    for (size_t i = 0; i < item->field_count; i++) {
        poly_named_value field = item->fields[i];
        if (strcmp(field.name, cell->column) == 0 || strcmp(field.name, unprefixed) == 0)
            return !strchr(field.value, '.');
    }
    return false;
}

static void add_position(yajl_gen out, poly_point p)
{
    yajl_gen_array_open(out);
    add_number(out, p.x, false);
    add_number(out, p.y, false);
    yajl_gen_array_close(out);
}

static void add_line(yajl_gen out, poly_ring line)
{
    yajl_gen_array_open(out);
    for (size_t i = 0; i < line.count; i++)
        add_position(out, line.points[i]);
    yajl_gen_array_close(out);
}

/* As RFC 7946 asks, a ring is closed, has at least four positions, and has the interior on its
 * left. It must not be empty. */
static void add_ring(yajl_gen out, poly_ring ring)
{
    enum { LEAST_POSITIONS = 4 };
    const poly_point *p = ring.points;
    size_t count = ring.count;
    bool is_closed = count > 1 && same_point(p[0], p[count - 1]);
    if (is_closed)
        count--;
    bool is_clockwise = ring_area(ring) < 0;
    bool reverses = is_clockwise != ring.hole;
    yajl_gen_array_open(out);
    add_position(out, p[0]);
    for (size_t i = 1; i < count; i++)
        add_position(out, p[reverses ? count - i : i]);
    add_position(out, p[0]);
    for (size_t positions = count + 1; positions < LEAST_POSITIONS; positions++)
        add_position(out, p[0]);
    yajl_gen_array_close(out);
}

/* Each polygon is an array of an outer ring and the holes that follow it. */
static void add_polygons(yajl_gen out, const poly_ring *rings, size_t count)
{
    bool is_open = false;
    for (size_t r = 0; r < count; r++) {
        if (!rings[r].count)
            continue;
        if (is_open && !rings[r].hole) {
            yajl_gen_array_close(out);
            is_open = false;
        }
        if (!is_open) {
            yajl_gen_array_open(out);
            is_open = true;
        }
        add_ring(out, rings[r]);
    }
    if (is_open)
        yajl_gen_array_close(out);
}

static void add_geometry(yajl_gen out, figure kind, outline *geometry)
{
    static const char *const types[][2] = {
        {"Point", ""}, {"LineString", "MultiLineString"}, {"Polygon", "MultiPolygon"}};
    const poly_ring *rings = outline_rings(geometry);
    size_t count = geometry->rings.count;
    size_t parts = 0;
    for (size_t r = 0; r < count; r++)
        if (rings[r].count && (r == 0 || !rings[r].hole))
            parts++;
    bool is_multiple = parts > 1;
    yajl_gen_map_open(out);
    add_text(out, "type");
    add_text(out, types[kind][is_multiple ? 1 : 0]);
    add_text(out, "coordinates");
    if (is_multiple)
        yajl_gen_array_open(out);
    if (kind == POINT) {
        add_position(out, geometry->corners.items[0]);
    } else if (kind == POLYGONS) {
        add_polygons(out, rings, count);
    } else {
        for (size_t r = 0; r < count; r++)
            if (rings[r].count)
                add_line(out, rings[r]);
    }
    if (is_multiple)
        yajl_gen_array_close(out);
    yajl_gen_map_close(out);
}

void features_begin(const char *system)
{
    output_format("{\"type\":\"FeatureCollection\",");
    if (system) {
        output_format("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
        yajl_gen out = begin_value();
        add_text(out, system);
        yajl_gen_free(out);
        output_format("}},");
    }
    output_format("\"features\":[");
}

void features_add(const poly_item *item, const poly_cell *cells, size_t count, figure kind,
                  outline *geometry)
{
    output_format("%s\n", written ? "," : "");
    written++;
    yajl_gen out = begin_value();
    yajl_gen_map_open(out);
    add_text(out, "type");
    add_text(out, "Feature");
    add_text(out, "properties");
    yajl_gen_map_open(out);
    for (const poly_cell *cell = cells; cell < cells + count; cell++) {
        add_text(out, cell->column);
        if (cell->text)
            add_text(out, cell->text);
        else if (isfinite(cell->number))
            add_number(out, cell->number, !is_count(cell->column) && !is_whole_field(item, cell));
        else
            yajl_gen_null(out);
    }
    yajl_gen_map_close(out);
    add_text(out, "geometry");
    if (geometry->corners.count)
        add_geometry(out, kind, geometry);
    else
        yajl_gen_null(out);
    yajl_gen_map_close(out);
    yajl_gen_free(out);
}

void features_end(void)
{
    output_format("\n]}\n");
}
