/* A libFuzzer target for the readers, and for the geometry behind them. Besides crashes, it looks
 * for small shapes on which two routes disagree. */
#include "measure/measure.h"
#include "read/stream.h"
#include "sight/diagonals.h"
#include "sight/tiling.h"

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

static void take_records(poly_draft *draft, const poly_shape *shape)
{
    poly_tiling *tiling = shape ? poly_tiling_new(shape, false) : NULL;
    poly_diagonal_list list = {0};
    bool in_range = shape != NULL;
    while (draft->stream) {
        poly_bulk bulk;
        size_t done;
        poly_stream_read(draft, &bulk, NULL);
        if (tiling)
            poly_tiling_add(tiling, bulk.rotating, bulk.rotating_count, &done, NULL);
        for (const poly_diagonal *d = bulk.diagonals;
             in_range && d < bulk.diagonals + bulk.diagonal_count; d++)
            in_range = poly_diagonal_in_range(shape, *d) && poly_collect_diagonals(&list, d, 1);
    }
    poly_graph graph = {0};
    poly_chords chords;
    if (in_range && poly_graph_init(&graph, shape, &list, NULL) == POLY_OK &&
        poly_chords_init(&chords, shape, POLY_INTEGRAL_BEER))
        poly_graph_rotating(&graph, add_up, (void *[]){&chords, &(poly_sum){0, 0}}, NULL);
    poly_graph_free(&graph);
    poly_tiling_free(tiling);
    free(list.items);
}

static bool receive(void *context, poly_draft *draft)
{
    (void)context;
    insist(draft->id.count > 0 && !strpbrk(draft->id.items, " \t\n"));
    poly_shape *shape = NULL;
    poly_mesh *mesh = NULL;
    if (draft->error.status == POLY_OK && draft->want == POLY_SHAPES)
        poly_draft_build(draft, &shape, NULL);
    take_records(draft, shape);
    if (shape)
        poly_mesh_new(shape, draft->triangles.items, draft->triangles.count, &mesh, NULL);
    if (shape && shape->count <= SMALL)
        measure(shape);
    poly_mesh_free(mesh);
    poly_shape_free(shape);
    poly_draft_free(draft);
    return true;
}

typedef struct trickle {
    poly_memory memory;
    size_t most; /* bytes at a time */
} trickle;

static ptrdiff_t read_some(void *context, char *buffer, size_t size)
{
    trickle *t = context;
    return poly_read_memory(&t->memory, buffer, size < t->most ? size : t->most);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (poly_contents want = POLY_SHAPES; want <= POLY_VECTORS; want++) {
        poly_source source = {
            .read = read_some,
            .context = &(trickle){{(const char *)data, size}, size % 2 ? size : 1 + size % 13}};
        poly_reader reader = {
            .want = want, .id_field = size % 7 ? NULL : "name", .keep = true, .receive = receive};
        long line;
        poly_read(&reader, &source, &line, NULL);
        poly_source_free(&source);
    }
    return 0;
}
