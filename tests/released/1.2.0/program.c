/* A program that calls each function which release 1.2.0 added, and prints what it gets. It is
 * compiled with the header of that release, so it also pins the layouts. It never changes. */
#include "poly.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static poly_error error;
static const char *unread;

static const poly_point places[] = {{0, 0}, {3, 0.5}, {2.5, 3}, {0.5, 2}};

static void need(poly_status status)
{
    if (status != POLY_OK) {
        printf("failed: %s\n", error.message);
        exit(1);
    }
}

static poly_shape *parsed(const char *text)
{
    poly_shape *shape;
    need(poly_shape_parse(text, strlen(text), &shape, &error));
    return shape;
}

static ptrdiff_t read_text(void *context, char *buffer, size_t size)
{
    (void)context;
    size_t length = strlen(unread) < size ? strlen(unread) : size;
    for (size_t i = 0; i < length; i++)
        buffer[i] = *unread++;
    return (ptrdiff_t)length;
}

static bool print_text(void *context, const char *bytes, size_t count)
{
    return fwrite(bytes, 1, count, context) == count;
}

static bool print_route(void *context, const poly_route *route)
{
    (void)context;
    return printf("route %zu %.10g %zu %g\n", route->trip, route->length, route->count,
                  route->corners[1].x) > 0;
}

static bool print_row(void *context, long line, const char *const *cells, size_t count)
{
    (void)context;
    return printf("row %ld %zu %s\n", line, count, cells[count - 1]) > 0;
}

static bool print_cells(void *context, const poly_cell *cells, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        printf("cell %s %s %.10g\n", cells[i].column, cells[i].text ? cells[i].text : "-",
               cells[i].text ? 0 : cells[i].number);
    return true;
}

static bool print_record(void *context, const poly_record *r)
{
    (void)context;
    return printf("record %d %.10g %.10g %.10g %d %s\n", (int)r->kind, r->value, r->farthest,
                  r->share, (int)r->source, r->corners ? r->corners : "-") > 0;
}

static bool print_unit(void *context, poly_item *item)
{
    (void)context;
    printf("unit %s %g\n", item->group, item->points->weight);
    poly_item_free(item);
    return true;
}

/* Returns the frame: a square less its middle. */
static poly_shape *use_overlays(void)
{
    poly_shape *left = parsed("POLYGON((0 0,1 0,1 3,0 3))");
    poly_shape *right = parsed("POLYGON((1 0,3 0,3 3,1 3))");
    poly_shape *middle = parsed("POLYGON((1 1,2 1,2 2,1 2))");
    poly_shape *slit = parsed("POLYGON((0 0,1 0,1 2,1.001 2,1.001 0,3 0,3 3,0 3))");
    poly_shape *square, *frame, *closed;
    poly_units *units;
    poly_cracks cracks;
    need(poly_units_new((const poly_shape *[]){left, right}, 2, &units, &error));
    need(poly_units_unite(units, (const int32_t[]){0, 1}, 2, &square, &error));
    need(poly_shape_overlay(square, POLY_DIFFERENCE, middle, &frame, &error));
    need(poly_shape_cracks(slit, 0.01, 0, &cracks, &closed, &error));
    printf("areas %g %g %g\n", poly_shape_area(square), poly_shape_area(frame),
           poly_shape_area(closed));
    printf("cracks %zu %.3g\n", cracks.count, cracks.width);
    poly_units_free(units);
    poly_shape *all[] = {left, right, middle, slit, square, closed};
    for (size_t i = 0; i < 6; i++)
        poly_shape_free(all[i]);
    return frame;
}

static void use_paths(const poly_shape *frame)
{
    poly_options options = {.jobs = 1, .pinches = POLY_PINCHES_CLOSED};
    poly_mesh *mesh;
    poly_service all, each[2];
    poly_nearest_source nearest[4];
    poly_point pinch;
    poly_border *border;
    poly_result result;
    need(poly_triangulate(frame, &mesh, &error));
    need(poly_l2_from(mesh, places, 2, &options, &all, each, &error));
    printf("from %.10g %.10g %.10g %.10g %g\n", all.mean, all.farthest, each[1].share, all.place.x,
           all.place.y);
    need(poly_nearest_sources(mesh, places, 2, places, 4, &options, nearest, &error));
    printf("nearest %.10g %d\n", nearest[2].distance, (int)nearest[2].source);
    need(poly_routes_each(mesh, places, 4, &(poly_trip){0, 2}, 1, &options, print_route, NULL,
                          &error));
    printf("pinch %d\n", poly_shape_pinch(frame, &pinch));
    need(poly_border_new(frame, NULL, &border, &error));
    need(poly_beer_within(mesh, border, places, NULL, 4, &options, &result, &error));
    printf("within %g\n", result.value);
    poly_border_free(border);
    poly_mesh_free(mesh);
}

/* It takes over the shape. */
static void use_items(poly_shape *frame)
{
    const poly_weighted_point points[] = {{.at = {0, 0}, .weight = 1, .name = "a"},
                                          {.at = {2.5, 3}, .weight = 3, .index = 1, .name = "b"}};
    poly_request request = {.measure = POLY_L2FROM, .each = true};
    poly_crs metres = {"EPSG:32632", "metre", false}, degrees = {"EPSG:4326", "degree", false};
    poly_writer *writer;
    poly_item *item;
    need(poly_writer_new(POLY_CSV_PATHS, POLY_NONE, print_text, stdout, &writer, &error));
    need(poly_item_new_in("frame", frame, metres, writer, &item, &error));
    need(poly_item_set_points(item, points, 2, 0, &error));
    need(poly_item_set_sources(item, points, 1, &error));
    need(poly_measure(item, &request, NULL, NULL, &error));
    need(poly_item_route(item, &request, (const char *const[]){"b", "a"}, 1, NULL, &error));
    printf("sources %zu %zu\n", item->source_count, item->clipped_sources);
    poly_results_each(item, print_record, NULL);
    need(poly_rows_each(item, POLY_CSV, print_cells, NULL, &error));
    need(poly_item_write(item, &error));
    poly_item_free(item);
    need(poly_writer_close(writer, &error));
    printf("statuses %d %d\n", (int)poly_check_systems(metres, "one", degrees, "other", &error),
           (int)poly_point_outside(NULL, points, false, &error));
}

int main(void)
{
    poly_shape *frame = use_overlays();
    use_paths(frame);
    use_items(frame);
    printf("kinds %d %d %d %s\n", (int)poly_kind_subject(POLY_L2NEAR),
           (int)poly_kind_measure(POLY_L2SOURCE), poly_kind_legend(POLY_L2NEAR) != NULL,
           poly_input_name(NULL));
    unread = "key,plan\n01,north\n";
    need(poly_read_table(&(poly_input){.read = read_text}, print_row, &error));
    unread = "side,people,wkt\nnorth,7,\"POLYGON((0 0,1 0,0 1))\"\n";
    need(poly_read(&(poly_input){.read = read_text,
                                 .receive = print_unit,
                                 .contents = POLY_UNITS,
                                 .weight = "people",
                                 .group = "side"},
                   &error));
    return 0;
}
