/* Fails each allocation in turn. The linker sends the library's allocations here, and the
 * sanitizer run finds what a failure leaks. */
#include "check.h"

#include "base/set.h"
#include "estimate/estimate.h"
#include "integral/corner_terms.h"
#include "points/grid.h"

#include <math.h>
#include <stdatomic.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);

static atomic_long countdown; /* the allocation that takes it to zero fails */

static bool fails(void)
{
    return countdown > 0 && --countdown == 0;
}

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return fails() ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static bool count_rotating(void *context, const poly_rotating *batch, size_t count)
{
    (void)batch;
    *(double *)context += (double)count;
    return true;
}

static poly_status use_points(const poly_mesh *mesh, double *digest, poly_error *error)
{
    poly_point_list grid = {0};
    poly_pairs pairs = {0, 0};
    double sum = 0;
    poly_status status = poly_grid_candidates(mesh->shape, sqrt(poly_shape_area(mesh->shape) / 25),
                                              1000, &grid, error);
    if (status == POLY_OK)
        status = poly_vispairs(mesh, grid.items, grid.count, true, &(poly_options){.jobs = 1}, NULL,
                               &pairs, error);
    if (status == POLY_OK)
        status = poly_l1_sum(&grid.items->x, grid.count, 2, &sum, error);
    *digest += (double)pairs.pairs + sum;
    free(grid.items);
    return status;
}

static poly_status use_diagonals(const poly_mesh *mesh, double *digest, poly_error *error)
{
    poly_diagonal_list list = {0};
    poly_graph graph = {0};
    double terms[32] = {0};
    poly_estimate estimate = {0, 0};
    poly_options options = {.jobs = 1, .tolerance = 0.5};
    poly_status status = poly_diagonals_each(mesh, poly_collect_diagonals, &list, error) == POLY_OK
                             ? poly_graph_init(&graph, mesh->shape, &list, error)
                             : poly_no_memory(error);
    if (status == POLY_OK)
        status = poly_graph_rotating(&graph, count_rotating, digest, error);
    if (status == POLY_OK && mesh->shape->count == 5 &&
        !(poly_corner_terms(&graph, &options, terms) &&
          poly_estimate_within(mesh, POLY_INTEGRAL_L2, &options, 100, &estimate)))
        status = poly_no_memory(error);
    *digest += terms[3] + estimate.value;
    poly_graph_free(&graph);
    free(list.items);
    return status;
}

static poly_status use_mesh(const poly_shape *shape, const poly_mesh *mesh, double *digest,
                            poly_error *error)
{
    poly_options options = {.jobs = 1, .holes = POLY_HOLES_FILL},
                 rough = {.jobs = 1, .tolerance = 0.5};
    poly_result beer, l1, l2;
    POLY_TRY(poly_beer(mesh, &options, &beer, error));
    POLY_TRY(poly_l1(shape, &options, &l1, error));
    POLY_TRY(poly_l2(mesh, &options, &l2, error));
    *digest += beer.value + l1.value + l2.value;
    POLY_TRY(poly_l1(shape, &rough, &l1, error));
    POLY_TRY(poly_l2(mesh, &rough, &l2, error));
    *digest += l1.value + l2.value;
    POLY_TRY(use_points(mesh, digest, error));
    POLY_TRY(use_diagonals(mesh, digest, error));
    return poly_rotating_each(mesh, count_rotating, digest, error);
}

static poly_status add_records(poly_item *item, const void *unused, poly_error *error)
{
    (void)unused;
    for (poly_stage stage = POLY_TRIANGLES; stage <= POLY_AXES; stage++)
        POLY_TRY(poly_item_add(item, stage, &(poly_options){.jobs = 1}, error));
    return POLY_OK;
}

static poly_status measure(poly_item *item, const void *request, poly_error *error)
{
    return poly_measure(item, request, &(poly_options){.jobs = 1, .holes = POLY_HOLES_FILL}, NULL,
                        error);
}

static poly_status measure_round_holes(poly_item *item, const void *request, poly_error *error)
{
    return poly_measure(item, request, &(poly_options){.jobs = 1}, NULL, error);
}

/* A stream with all its records, through each kind of request and writer. */
static poly_status use_items(const char *text, double *digest, poly_error *error)
{
    static const struct {
        poly_format format;
        poly_request request;
    } runs[] = {{POLY_STREAM, {.measure = POLY_L2, .corners = true}},
                {POLY_CSV, {.measure = POLY_BEER, .partial = true}},
                {POLY_RESULTS, {.measure = POLY_L2STRAIGHT}},
                {POLY_BC, {.measure = POLY_BEER, .digits = 9}},
                {POLY_RESULTS, {.measure = POLY_BEER, .shard = 1, .shards = 2}},
                {POLY_RESULTS, {.measure = POLY_VISPAIRS, .each = true}}};
    poly_text stream = {0}, out = {0};
    poly_status status = filter_text(text, POLY_STREAM, add_records, NULL, &stream, error);
    *digest = 0;
    for (size_t i = 0; status == POLY_OK && i < sizeof runs / sizeof *runs; i++) {
        status = filter_text(stream.items, runs[i].format, measure, &runs[i].request, &out, error);
        *digest += (double)(poly_hash_text(0, poly_text_string(&out)) >> 16);
    }
    poly_text_free(&stream);
    poly_text_free(&out);
    return status;
}

/* Points that travel, through each kind of request and writer. */
static poly_status use_point_records(const char *text, double *digest, poly_error *error)
{
    static const struct {
        poly_format format;
        poly_request request;
    } runs[] = {
        {POLY_STREAM, {.measure = POLY_L1, .each = true, .pairs = true, .clip = true, .snap = 0.5}},
        {POLY_CSV_PAIRS, {.measure = POLY_L2, .pairs = true}},
        {POLY_CSV_POINTS, {.measure = POLY_BEER, .each = true}},
        {POLY_CSV, {.measure = POLY_L2, .grid = 2}}};
    poly_text stream = {0}, out = {0};
    poly_status status = POLY_OK;
    *digest = 0;
    for (size_t i = 0; status == POLY_OK && i < sizeof runs / sizeof *runs; i++) {
        status = filter_text(i ? stream.items : text, runs[i].format, measure_round_holes,
                             &runs[i].request, i ? &out : &stream, error);
        *digest += (double)(poly_hash_text(0, poly_text_string(i ? &out : &stream)) >> 16);
    }
    poly_text_free(&stream);
    poly_text_free(&out);
    return status;
}

static poly_status use_everything(const char *text, double *digest, poly_error *error)
{
    poly_shape *shape;
    poly_mesh *mesh = NULL, *copy = NULL;
    *digest = 0;
    POLY_TRY(poly_shape_parse(text, strlen(text), &shape, error));
    poly_status status = poly_triangulate(shape, &mesh, error);
    if (status == POLY_OK)
        status = poly_mesh_new(shape, (const poly_triangle *)mesh->corner, (size_t)mesh->count,
                               &copy, error);
    if (status == POLY_OK)
        status = use_mesh(shape, copy, digest, error);
    poly_mesh_free(copy);
    poly_mesh_free(mesh);
    poly_shape_free(shape);
    return status;
}

static bool add_route(void *digest, const poly_route *route)
{
    *(double *)digest += route->length + (double)route->count;
    return true;
}

static const poly_point places[] = {{0, 0}, {3, 0.5}, {1, 1}, {2.5, 2.5}, {0.5, 2}};
enum { PLACES = sizeof places / sizeof *places };

static poly_status use_sources(const poly_mesh *mesh, double *digest, poly_error *error)
{
    poly_options options = {.jobs = 1};
    poly_service all, each[2];
    poly_nearest_source nearest[PLACES];
    poly_trip trips[] = {{0, 3}, {1, 4}, {0, 2}};
    POLY_TRY(poly_l2_from(mesh, places, 2, &options, &all, each, error));
    POLY_TRY(poly_nearest_sources(mesh, places, 2, places, PLACES, &options, nearest, error));
    *digest += all.mean + all.farthest + each[1].share + nearest[3].distance;
    return poly_routes_each(mesh, places, PLACES, trips, 3, &options, add_route, digest, error);
}

static poly_status use_border(const poly_mesh *mesh, const char *text, double *digest,
                              poly_error *error)
{
    poly_shape *shape;
    poly_border *border = NULL;
    poly_result result = {0, 0, 0};
    POLY_TRY(poly_shape_parse(text, strlen(text), &shape, error));
    poly_status status = poly_border_new(shape, NULL, &border, error);
    if (status == POLY_OK)
        status = poly_beer_within(mesh, border, places, NULL, PLACES, &(poly_options){.jobs = 1},
                                  &result, error);
    *digest += result.value;
    poly_border_free(border);
    poly_shape_free(shape);
    return status;
}

/* The border's hole is the shape's own, and then a little off. */
static poly_status use_borders(const poly_mesh *mesh, double *digest, poly_error *error)
{
    POLY_TRY(use_border(mesh, "POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))", digest, error));
    return use_border(mesh, "POLYGON((0 0,3 0,3 3,0 3),(1 0.999999,2 1,2 2,1 2))", digest, error);
}

static poly_status use_cracks(const poly_shape *shape, double *digest, poly_error *error)
{
    poly_cracks cracks;
    poly_shape *closed;
    POLY_TRY(poly_shape_cracks(shape, 0.01, 0, &cracks, &closed, error));
    *digest += (double)cracks.count + poly_shape_area(closed);
    poly_shape_free(closed);
    return POLY_OK;
}

/* The second unit may fit the first, cross it, or leave a crack. */
static poly_status use_units(const poly_shape *first, const char *text, double *digest,
                             poly_error *error)
{
    poly_shape *second, *united = NULL, *cut = NULL;
    poly_units *units = NULL;
    POLY_TRY(poly_shape_parse(text, strlen(text), &second, error));
    poly_status status = poly_units_new((const poly_shape *[]){first, second}, 2, &units, error);
    if (status == POLY_OK) {
        poly_units_expect_many(units);
        status = poly_units_unite(units, NULL, 0, &united, error);
    }
    if (status == POLY_OK)
        status = use_cracks(united, digest, error);
    if (status == POLY_OK)
        status = poly_shape_overlay(united, POLY_DIFFERENCE, second, &cut, error);
    *digest += poly_shape_area(cut);
    poly_shape_free(cut);
    poly_shape_free(united);
    poly_units_free(units);
    poly_shape_free(second);
    return status;
}

static poly_status use_frame(const poly_mesh *mesh, double *digest, poly_error *error)
{
    POLY_TRY(use_sources(mesh, digest, error));
    POLY_TRY(use_borders(mesh, digest, error));
    POLY_TRY(use_units(mesh->shape, "POLYGON((3 0,4 0,4 2,3 2))", digest, error));
    POLY_TRY(use_units(mesh->shape, "POLYGON((2.5 1,4 0,4 2))", digest, error));
    return use_units(mesh->shape, "POLYGON((3.001 0,4 0,4 2,3.001 2))", digest, error);
}

static bool add_isovist(void *digest, const poly_isovist *isovist)
{
    *(double *)digest += isovist->area + poly_shape_area(isovist->shape);
    poly_shape_free(isovist->shape);
    return true;
}

static poly_status use_extremes(const poly_mesh *mesh, double *digest, poly_error *error)
{
    poly_options options = {.jobs = 1, .tolerance = 0.05};
    for (int chord = 0; chord < 2; chord++) {
        poly_longest line;
        POLY_TRY((chord ? poly_longest_chord : poly_longest_path)(mesh, &options, &line, error));
        *digest += line.length + line.error + (double)line.count;
        poly_longest_free(&line);
    }
    return poly_isovists_each(mesh, places, PLACES, &options, add_isovist, digest, error);
}

static poly_status use_paths_and_units(const char *text, double *digest, poly_error *error)
{
    poly_shape *shape;
    poly_mesh *mesh = NULL;
    *digest = 0;
    POLY_TRY(poly_shape_parse(text, strlen(text), &shape, error));
    poly_status status = poly_triangulate(shape, &mesh, error);
    if (status == POLY_OK)
        status = use_extremes(mesh, digest, error);
    if (status == POLY_OK && shape->ring_count > 1)
        status = use_frame(mesh, digest, error);
    else if (status == POLY_OK)
        status = use_border(mesh, text, digest, error);
    poly_mesh_free(mesh);
    poly_shape_free(shape);
    return status;
}

static void fail_each_allocation(const char *input,
                                 poly_status (*use)(const char *, double *, poly_error *))
{
    double expected, digest;
    poly_error error = {0};
    trying("%.40s", input);
    NEED(use(input, &expected, &error));
    for (long failing = 1, left = 0; left == 0; failing++) {
        countdown = failing;
        poly_status status = use(input, &digest, &error);
        left = atomic_exchange(&countdown, 0);
        trying("%.40s, allocation %ld: %s", input, failing, error.message);
        CHECK(status == POLY_OK
                  ? digest == expected
                  : status == POLY_NO_MEMORY && strstr(error.message, "out of memory") != NULL);
    }
}

TEST(every_failed_allocation_is_reported_or_harmless)
{
    const char *const inputs[] = {
        "MULTIPOLYGON(((0 0,2 0,1 1,3 1,2 0,6 0,6 4,9 4,9 6,6 6,6 4,0 4),(4 0,5 1,4 1)),\n((20 "
        "0,21 0,20 1e-40)))",
        "A title\nid,wkt\n\"a b\",\"POLYGON((0 0,3e40 0,3e40 2e40,2e40 1e40,0 2e40))\"\n",
        "{\"id\":\"caf\xe9\",\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\","
        "\"coordinates\":[[[0,0],[1,0],[0,1]]]}}",
        "shape;ring;x;y\na;0;0;0\na;0;4;0\na;0;0;4\na;1;1;1\na;1;1,5;1\na;1;1;2\n",
        "poly 1\nshape a 3 1\nring 0 0 shell 3\ncorner 0 0 0\ncorner 1 1 0\ncorner 2 0 1\ntriangle "
        "0 1 2\nbeer a 1 0\nend a\n",
    };
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++)
        fail_each_allocation(inputs[i], use_everything);
    fail_each_allocation(inputs[1], use_items);
    fail_each_allocation(inputs[4], use_items);
    fail_each_allocation(
        "poly 1\ndistinct\nshape a\nring 0 0 shell\ncorner 0 0 0\ncorner 1 4 0\ncorner 2 0 "
        "4\nfield name x%20y\nend a\nsame b a\n",
        use_items);
    fail_each_allocation("poly 1\nshape a\nring 0 0 shell\ncorner 0 0 0\ncorner 1 4 0\ncorner 2 0 "
                         "4\nring 1 0 hole\ncorner 3 1 1\ncorner 4 1 2\n"
                         "corner 5 2 1\nring 2 1 shell\ncorner 6 4 0\ncorner 7 6 0\ncorner 8 6 "
                         "2\npoint 0 4 0 0.1 a\npoint 3 0 3 2\n"
                         "point 2 5.5 1 1 b\npoint 4 -0.1 1 1\npoint 5 9 9 1\nend a\n",
                         use_point_records);
}

TEST(failed_allocations_are_reported_for_sources_routes_extremes_borders_units_and_cracks)
{
    fail_each_allocation("POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))", use_paths_and_units);
    fail_each_allocation("POLYGON((0 0,3 0,3 3,2 3,2 1,1 1,1 3,0 3))", use_paths_and_units);
}
