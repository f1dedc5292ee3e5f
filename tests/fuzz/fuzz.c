/* A libFuzzer target for the readers, and for the geometry behind them. Besides crashes, it looks
 * for small shapes on which two routes disagree. */
#include "integral/chords.h"
#include "read/source.h"
#include "sight/diagonals.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { SMALL = 40 };

static void insist(bool held)
{
    if (!held)
        abort();
}

static bool add_up(void *context, const poly_rotating *batch, size_t count)
{
    void **pair = context;
    poly_chords_add(pair[0], batch, count, pair[1]);
    return true;
}

static void measure(const poly_shape *shape)
{
    const poly_options options = {.jobs = 1, .holes = POLY_HOLES_FILL};
    poly_mesh *mesh;
    poly_result beer, l1, l2;
    poly_pairs pairs;
    insist(poly_triangulate(shape, &mesh, NULL) == POLY_OK &&
           poly_beer(mesh, &options, &beer, NULL) == POLY_OK);
    insist(poly_vispairs(mesh, shape->given, (size_t)shape->count, false, &options, NULL, &pairs,
                         NULL) == POLY_OK);
    if (poly_l1(shape, &options, &l1, NULL) == POLY_OK &&
        poly_l2(mesh, &options, &l2, NULL) == POLY_OK && isnormal(l2.value))
        insist(l2.value <= l1.value * (1 + 1e-9) && l1.value / M_SQRT2 <= l2.value * (1 + 1e-9));

    double each[2][SMALL];
    if (poly_measure_points(mesh, POLY_L1, shape->given, NULL, (size_t)shape->count, &options,
                            each[0], &l1, NULL) == POLY_OK &&
        poly_measure_points(mesh, POLY_L2, shape->given, NULL, (size_t)shape->count, &options,
                            each[1], &l2, NULL) == POLY_OK)
        for (int32_t c = 0; c < shape->count && isnormal(each[1][c]); c++)
            insist(each[1][c] <= each[0][c] * (1 + 1e-9) &&
                   each[0][c] / M_SQRT2 <= each[1][c] * (1 + 1e-9));

    poly_diagonal_list list = {0};
    poly_graph graph;
    poly_chords plain;
    poly_sum sum = {0, 0};
    poly_chords_init(&plain, shape, POLY_INTEGRAL_BEER);
    plain.kernel = NULL;
    insist(poly_diagonals_each(mesh, poly_collect_diagonals, &list, NULL) == POLY_OK &&
           poly_graph_init(&graph, shape, &list, NULL) == POLY_OK);
    insist(poly_graph_rotating(&graph, add_up, (void *[]){&plain, &sum}, NULL) == POLY_OK);
    insist(fabs(poly_sum_value(sum) / (shape->area * shape->area) - beer.value) <
           1e-11 * beer.value);
    poly_graph_free(&graph);
    free(list.items);
    poly_mesh_free(mesh);
}

static bool discard(void *context, const char *bytes, size_t count)
{
    (void)context;
    insist(count > 0 && bytes[count - 1] == '\n');
    return true;
}

typedef struct run {
    poly_memory memory;
    size_t most; /* bytes at a time */
    size_t choice;
    poly_merger *merger;
} run;

static ptrdiff_t read_some(void *context, char *buffer, size_t size)
{
    run *r = context;
    return poly_read_memory(&r->memory, buffer, size < r->most ? size : r->most);
}

static bool write_and_free(void *context, poly_item *item)
{
    (void)context;
    insist(*item->id && !strpbrk(item->id, " \t\n") && poly_item_write(item, NULL) == POLY_OK);
    poly_item_free(item);
    return true;
}

/* Each choice uses the supplied records in another way. */
static bool receive(void *context, poly_item *item)
{
    run *r = context;
    const poly_options options = {.jobs = 1, .holes = POLY_HOLES_FILL};
    const poly_request requests[] = {{.measure = POLY_BEER},
                                     {.measure = POLY_L2, .corners = true},
                                     {.measure = POLY_L1, .partial = true},
                                     {.measure = POLY_BEER, .partial = true}};
    if (poly_item_check(item, false, NULL) == POLY_OK && item->shape &&
        item->shape->count <= SMALL) {
        measure(item->shape);
        if (item->has_points)
            poly_measure(item,
                         &(poly_request){.measure = r->choice % 2 ? POLY_L1 : POLY_L2,
                                         .each = true,
                                         .pairs = r->choice > 2,
                                         .clip = true,
                                         .snap = (double)r->choice},
                         &(poly_options){.jobs = 1}, NULL, NULL);
        else if (r->choice < 4)
            poly_measure(item, &requests[r->choice], &options, NULL, NULL);
        else
            poly_item_add(item, POLY_ROTATING, &options, NULL);
    }
    poly_merger_take(r->merger, item, NULL);
    return write_and_free(NULL, item);
}

static bool check_plan(void *context, const poly_plan_row *row)
{
    (void)context;
    for (size_t i = 0; i < row->count; i++)
        insist(*row->cells[i] != ' ' && (!row->keys || *row->keys[i] != ' '));
    return true;
}

static bool check_trip(void *context, long line, const char *const *cells, size_t count)
{
    (void)context;
    insist(line > 0 && count == 2 && *cells[0] != ' ' && *cells[1] != ' ');
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (poly_contents contents = POLY_SHAPES; contents <= POLY_VECTORS; contents++) {
        run r = {{(const char *)data, size}, size % 2 ? size : 1 + size % 13, size % 5, NULL};
        static const char *const columns[] = {"shape=blank", "x=2,y=1,ring=3",
                                              "geometry=wkt,shape=1"};
        poly_input input = {.read = read_some,
                            .receive = receive,
                            .context = &r,
                            .contents = contents,
                            .id_field = size % 7 ? NULL : "name",
                            .weight = size % 4   ? NULL
                                      : size % 8 ? "3"
                                                 : "people",
                            .fields = size % 5 ? NULL : (const char *[]){"name", "a.b", NULL},
                            .columns = size % 11 < 3 ? columns[size % 11] : NULL,
                            .room = size % 17 ? NULL : &(poly_point){0.5, 0.25}};
        insist(poly_merger_new(POLY_BEER, &r.merger, NULL) == POLY_OK &&
               poly_writer_new(size % 3   ? POLY_STREAM
                               : size % 2 ? POLY_CSV
                                          : POLY_CSV_POINTS,
                               POLY_BEER, discard, NULL, &input.writer, NULL) == POLY_OK);
        poly_read(&input, NULL);
        poly_merger_close(r.merger, input.writer, write_and_free, NULL, NULL);
        poly_writer_close(input.writer, NULL);
    }
    run r = {{(const char *)data, size}, size % 2 ? size : 1 + size % 13, 0, NULL};
    poly_read_plans(&(poly_input){.read = read_some, .context = &r}, check_plan, NULL);
    r.memory = (poly_memory){(const char *)data, size};
    poly_read_trips(&(poly_input){.read = read_some, .context = &r}, check_trip, NULL);
    return 0;
}
