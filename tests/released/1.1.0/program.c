/* A program that calls each function which release 1.1.0 added, and prints what it gets. It is
 * compiled with the header of that release, so it also pins the layouts. It never changes. */
#include "poly.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static poly_error error;
static const char *unread;
static poly_item *items[4];
static size_t item_count;

static void need(poly_status status)
{
    if (status != POLY_OK) {
        printf("failed: %s\n", error.message);
        exit(1);
    }
}

static ptrdiff_t read_text(void *context, char *buffer, size_t size)
{
    (void)context;
    size_t length = strlen(unread) < size ? strlen(unread) : size;
    for (size_t i = 0; i < length; i++)
        buffer[i] = *unread++;
    return (ptrdiff_t)length;
}

static bool hold(void *context, poly_item *item)
{
    (void)context;
    items[item_count++] = item;
    return true;
}

static bool print_text(void *context, const char *bytes, size_t count)
{
    return fwrite(bytes, 1, count, context) == count;
}

static bool print_record(void *context, const poly_record *r)
{
    (void)context;
    printf("record %d %s %s %.15g %.15g %.15g %.15g %d %s %.15g %.15g\n", (int)r->kind,
           poly_kind_name(r->kind), r->id, r->value, r->connected, r->points, r->weight,
           (int)r->index, r->name ? r->name : "none", r->at.x, r->at.y);
    return true;
}

static bool print_distances(void *context, const poly_pair_distance *batch, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        printf("distance %zu %zu %.15g\n", batch[i].first, batch[i].second, batch[i].value);
    return true;
}

static bool print_trapezoids(void *context, const poly_axis_trapezoid *batch, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        printf("axis %d %d %d %g %g %d\n", batch[i].axis, batch[i].index, batch[i].parent,
               batch[i].wall[1], batch[i].high[0], batch[i].right);
    return true;
}

static bool count_points(void *total, const poly_point *batch, size_t count)
{
    (void)batch;
    *(size_t *)total += count;
    return true;
}

static void geometry(void)
{
    poly_point inner[] = {{1, 1}, {2, 1}, {2, 2}, {1, 2}},
               outer[] = {{0, 0}, {3, 0}, {3, 3}, {0, 3}}, tie[] = {{0, 0}, {2, 2}, {2, 0}, {0, 2}},
               places[] = {{0, 1.5}, {3, 1.5}, {0, 0}};
    poly_ring rings[] = {{inner, 4, false}, {outer, 4, false}};
    poly_shape *shape, *repaired;
    poly_mesh *mesh;
    poly_result result;
    double each[3];
    size_t drawn = 0;
    need(poly_rings_nest(rings, 2, &error));
    need(poly_shape_new(rings, 2, &shape, &error));
    need(poly_shape_repair(&(poly_ring){tie, 4, false}, 1, &repaired, &error));
    need(poly_triangulate(shape, &mesh, &error));
    need(poly_random_each(mesh, 1, 10, count_points, &drawn, &error));
    printf("%s %g %g %zu %d\n", poly_number(0.1).text, poly_shape_area(repaired),
           poly_cross_product(outer[0], outer[1], outer[0], outer[2]), drawn,
           poly_threads(&(poly_options){.jobs = 1}));
    need(poly_axis_each(shape, 0, print_trapezoids, NULL, &error));
    for (poly_kind kind = POLY_BEER; kind <= POLY_L2; kind++) {
        need(poly_measure_points(mesh, kind, places, (double[]){1, 2, 3}, 3, NULL, each, &result,
                                 &error));
        printf("mean %d %d %.15g %.15g\n", (int)poly_over_points(kind), poly_is_length(kind),
               result.value, each[1]);
    }
    need(poly_distances_each(mesh, POLY_L2, places, 3, NULL, print_distances, NULL, &error));
    poly_mesh_free(mesh);
    poly_shape_free(shape);
    poly_shape_free(repaired);
}

static void read_items(const char *text, poly_input input)
{
    unread = text;
    input.read = read_text;
    input.receive = hold;
    need(poly_read(&input, &error));
}

static void finish(poly_writer *writer)
{
    for (size_t i = item_count; i > 0; i--) {
        need(poly_item_write(items[i - 1], &error));
        poly_item_free(items[i - 1]);
    }
    item_count = 0;
    need(poly_writer_close(writer, &error));
}

static void measuring(poly_format format)
{
    poly_writer *writer;
    need(poly_writer_new(format, POLY_L2, print_text, stdout, &writer, &error));
    need(poly_check_columns("x=e,y=n", &error));
    read_items("name,e,n,w\na,0,2,1\nb,3,2,3\nc,9,9,1\n",
               (poly_input){.contents = POLY_POINTS, .weight = "w", .columns = "x=e,y=n"});
    read_items("a U\tSRID=32632;POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2))\n",
               (poly_input){.writer = writer});
    poly_item *u = items[1];
    poly_request request = {.measure = POLY_L2,
                            .each = true,
                            .pairs = format == POLY_CSV_PAIRS,
                            .clip = true,
                            .points = items[0]};
    need(poly_item_check(u, false, &error));
    need(poly_item_place_points(u, &request, &error));
    need(poly_measure(u, &request, NULL, NULL, &error));
    printf("item %s %s %ld %zu %s %zu %d %s %g\n", u->id, u->name, u->line, u->ring_count,
           u->crs.name, u->point_count, u->has_points, u->points[1].name, u->points[1].weight);
    poly_results_each(u, print_record, NULL);
    finish(writer);
}

static void making(void)
{
    poly_writer *writer;
    poly_point corners[] = {{0, 0}, {4, 0}, {0, 3}};
    need(poly_writer_new(POLY_STREAM, POLY_NONE, print_text, stdout, &writer, &error));
    need(poly_item_new("made", NULL, writer, &items[item_count++], &error));
    need(poly_item_replace(items[0], &(poly_ring){corners, 3, false}, 1,
                           &(poly_crs){"EPSG:3035", "metre", false}, &error));
    need(poly_item_set_points(items[0], &(poly_weighted_point){{1, 1}, 2, 7, "p", 0, 0}, 1, 0,
                              &error));
    need(poly_item_add(items[0], POLY_AXES, NULL, &error));
    need(poly_supplied_each(items[0], NULL, NULL, print_trapezoids, NULL, &error));
    poly_item_reject(items[0], POLY_NONE, "program", "no reason");
    finish(writer);
}

static void merging(void)
{
    poly_writer *writer;
    poly_merger *merger;
    need(poly_writer_new(POLY_RESULTS, POLY_NONE, print_text, stdout, &writer, &error));
    need(poly_merger_new(POLY_L2, &merger, &error));
    read_items("partial s l2 1 2 0.25 0 1 1 0123456789abcdef\npartial s l2 2 2 0.5 0 1 1 "
               "0123456789abcdef\n",
               (poly_input){.writer = writer});
    for (size_t i = 0; i < item_count; i++)
        need(poly_merger_take(merger, items[i], &error));
    need(poly_merger_close(merger, writer, hold, NULL, &error));
    finish(writer);
}

int main(void)
{
    geometry();
    measuring(POLY_STREAM);
    measuring(POLY_CSV);
    measuring(POLY_CSV_POINTS);
    measuring(POLY_CSV_PAIRS);
    making();
    merging();
    return 0;
}
