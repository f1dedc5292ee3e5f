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
    if (real && !strpbrk(number.text, ".e"))
        length = (size_t)(stpcpy(number.text + length, ".0") - number.text);
    yajl_gen_number(out, number.text, length);
}

static bool is_count(const char *column)
{
    static const char *const counts[] = {"index", "i", "j", "points", "vispairs", "sees", "source"};
    bool found = false;
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        found |= strcmp(column, counts[i]) == 0;
    return found;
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

/* A ring is closed, and has the interior on its left. */
static void add_positions(yajl_gen out, poly_ring ring, bool closed)
{
    const poly_point *p = ring.points;
    size_t count = ring.count - (closed && ring.count > 1 && p[0].x == p[ring.count - 1].x &&
                                 p[0].y == p[ring.count - 1].y);
    bool reversed = closed && (ring_area(ring) < 0) != ring.hole;
    yajl_gen_array_open(out);
    for (size_t i = 0; i < count; i++)
        add_position(out, p[reversed && i ? count - i : i]);
    for (size_t i = count; closed && (i == count || i < 4); i++)
        add_position(out, p[0]);
    yajl_gen_array_close(out);
}

static void add_geometry(yajl_gen out, figure kind, outline *geometry)
{
    static const char *const types[][2] = {
        {"Point", ""}, {"LineString", "MultiLineString"}, {"Polygon", "MultiPolygon"}};
    const poly_ring *rings = outline_rings(geometry);
    size_t count = geometry->rings.count, parts = 0;
    for (size_t r = 0; r < count; r++)
        parts += rings[r].count && (!r || !rings[r].hole);
    yajl_gen_map_open(out);
    add_text(out, "type");
    add_text(out, types[kind][parts > 1]);
    add_text(out, "coordinates");
    if (kind == POINT)
        add_position(out, geometry->corners.items[0]);
    if (parts > 1)
        yajl_gen_array_open(out);
    bool open = false;
    for (size_t r = 0; kind != POINT && r < count; r++) {
        if (!rings[r].count)
            continue;
        if (open && !rings[r].hole)
            yajl_gen_array_close(out);
        if (kind == POLYGONS && !(open && rings[r].hole))
            yajl_gen_array_open(out);
        open = kind == POLYGONS;
        add_positions(out, rings[r], kind == POLYGONS);
    }
    for (int i = open + (parts > 1); i > 0; i--)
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
    output_format("%s\n", written++ ? "," : "");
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
