/* Items, as a C program uses them through poly.h. The commands' tests cover the rest. */
#include "check.h"

#include <math.h>

#define L "POLYGON((0 0,2 0,2 1,1 1,1 2,0 2))"

static poly_status measure(poly_item *item, const void *request, poly_error *error)
{
    return poly_measure(item, request, NULL, NULL, error);
}

static poly_status add_all_stages(poly_item *item, const void *unused, poly_error *error)
{
    (void)unused;
    for (int twice = 0; twice < 2; twice++)
        for (poly_stage stage = POLY_TRIANGLES; stage <= POLY_AXES; stage++)
            POLY_TRY(poly_item_add(item, stage, NULL, error));
    return POLY_OK;
}

static poly_status take_all_measures(poly_item *item, const void *unused, poly_error *error)
{
    (void)unused;
    const double expected[] = {[POLY_BEER] = 8.0 / 9,
                               [POLY_L1] = 34.0 / 27,
                               [POLY_L2] = 0.991191362699793358,
                               [POLY_L2STRAIGHT] = 0.984876929311139059,
                               [POLY_VISPAIRS] = 12};
    for (poly_kind kind = POLY_BEER; kind <= POLY_VISPAIRS; kind++) {
        if (expected[kind] == 0) { /* it is over points, and the shape has none */
            CHECK(measure(item, &(poly_request){.measure = kind}, NULL) == POLY_NO_POINTS);
            continue;
        }
        poly_result result;
        POLY_TRY(poly_measure(item, &(poly_request){.measure = kind}, NULL, &result, error));
        CHECK_NEAR(result.value, expected[kind], 1e-13);
    }
    CHECK(strcmp(item->name, "an L") == 0 && strcmp(item->id, "an%20L") == 0);
    /* The trapezoids have gone by, so a sum of them would be a sum of none. */
    CHECK(measure(item, &(poly_request){.measure = POLY_BEER, .partial = true}, NULL) ==
          POLY_BAD_INPUT);
    return POLY_OK;
}

TEST(one_item_takes_all_the_stages_and_all_the_measures)
{
    poly_text stream = {0}, copy = {0};
    poly_error error;
    NEED(filter_text("an L\t" L, POLY_STREAM, add_all_stages, NULL, &stream, &error));
    NEED(filter_text(stream.items, POLY_STREAM, NULL, NULL, &copy, &error));
    CHECK(strstr(stream.items, "\nrotating ") && strcmp(stream.items, copy.items) == 0);
    NEED(filter_text(stream.items, POLY_CSV, take_all_measures, NULL, &copy, &error));
    CHECK(strncmp(copy.items, "id,beer,l1,l2,l2straight,vispairs,", 34) == 0 &&
          strstr(copy.items, "\nan L,0.888"));
    poly_text_free(&stream);
    poly_text_free(&copy);
}

TEST(a_request_that_makes_no_sense_is_refused)
{
    const poly_request requests[] = {{.measure = POLY_NONE},
                                     {.measure = POLY_L2CORNER},
                                     {.measure = (poly_kind)99},
                                     {.measure = POLY_L1SUM},
                                     {.measure = POLY_L1, .corners = true},
                                     {.measure = POLY_L1, .shard = 1, .shards = 2},
                                     {.measure = POLY_L1, .digits = 5},
                                     {.measure = POLY_L2, .digits = 5},
                                     {.measure = POLY_L2, .shard = 3, .shards = 2},
                                     {.measure = POLY_L2, .shard = 0, .shards = 2},
                                     {.measure = POLY_L2, .corners = true, .partial = true},
                                     {.measure = POLY_VISPAIRS, .partial = true},
                                     {.measure = POLY_BEER, .grid = 1, .pairs = true},
                                     {.measure = POLY_L2STRAIGHT, .grid = 1},
                                     {.measure = POLY_L2, .grid = 1, .corners = true},
                                     {.measure = POLY_L1, .grid = 1, .snap = -1},
                                     {.measure = POLY_VISPAIRS, .grid = NAN}};
    poly_text out = {0};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        poly_error error;
        trying("request %zu", i);
        CHECK(filter_text(L, POLY_RESULTS, measure, &requests[i], &out, &error) == POLY_BAD_INPUT);
        CHECK(strncmp(poly_text_string(&out), "error 1 test ", 13) == 0);
    }
    poly_text_free(&out);
}

TEST(a_bad_item_is_never_written_without_its_error)
{
    poly_text out = {0};
    poly_error error;
    CHECK(filter_text("POLYGON((0 0,2 2,2 0,0 2))", POLY_STREAM, NULL, NULL, &out, &error) ==
          POLY_INVALID);
    CHECK(strncmp(poly_text_string(&out), "error 1 libpoly edges cross", 27) == 0);
    poly_text_free(&out);
}

static bool add_area(void *area, const poly_axis_trapezoid *batch, size_t count)
{
    for (const poly_axis_trapezoid *t = batch; t < batch + count; t++)
        *(double *)area +=
            (t->wall[1] - t->wall[0]) * (t->high[0] - t->low[0] + t->high[1] - t->low[1]) / 2;
    return true;
}

static void try_axes(sample s, uint64_t *random)
{
    double area = 0;
    NEED(poly_axis_each(s.shape, (int)(poly_random(random) % 2), add_area, &area, NULL));
    CHECK_NEAR(area, poly_shape_area(s.shape), 1e-12);
}

TEST(axis_trapezoids_have_the_area_of_the_shape)
{
    for_samples(ALL_FAMILIES, 4, 40, try_axes);
}

static bool keep_item(void *kept, poly_item *item)
{
    *(poly_item **)kept = item;
    return true;
}

static bool note_value(void *value, const poly_record *record)
{
    *(double *)value =
        record->kind == POLY_BEER && strcmp(record->id, "c") == 0 ? record->value : NAN;
    return true;
}

TEST(shards_of_a_made_shape_merge_to_its_index)
{
    poly_merger *merger;
    poly_item *item = NULL;
    double expected = 0, merged = 0;
    NEED(poly_merger_new(POLY_BEER, &merger, NULL));
    for (int32_t shard = 3; shard >= 1; shard--) {
        sample s = sample_of_family("coast", 300, 2);
        expected = beer_of(s);
        poly_mesh_free(s.mesh);
        NEED(poly_item_new("c", s.shape, NULL, &item, NULL));
        NEED(measure(item, &(poly_request){.measure = POLY_BEER, .shard = shard, .shards = 3},
                     NULL));
        NEED(poly_merger_take(merger, item, NULL));
        poly_item_free(item);
    }
    NEED(poly_merger_close(merger, NULL, keep_item, &item, NULL));
    CHECK(poly_results_each(item, note_value, &merged));
    CHECK_NEAR(merged, expected, 1e-14);
    poly_item_free(item);
}

TEST(rings_are_nested_and_repaired)
{
    poly_point squares[4][4];
    poly_ring rings[4];
    const double sizes[] = {2, 4, 1, 3};
    for (int r = 0; r < 4; r++) {
        double h = sizes[r];
        memcpy(squares[r], (poly_point[]){{-h, -h}, {h, -h}, {h, h}, {-h, h}}, sizeof squares[r]);
        rings[r] = (poly_ring){squares[r], 4, false};
    }
    poly_shape *shape;
    CHECK(poly_shape_new(rings, 4, &shape, NULL) == POLY_INVALID);
    NEED(poly_shape_repair(rings, 4, &shape, NULL));
    CHECK(poly_shape_area(shape) == 64);
    poly_shape_free(shape);
    NEED(poly_rings_nest(rings, 4, NULL));
    NEED(poly_shape_new(rings, 4, &shape, NULL));
    CHECK(poly_shape_area(shape) == 64 - 36 + 16 - 4);
    poly_shape_free(shape);
}
