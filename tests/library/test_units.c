/* Unions and overlays of shapes. */
#include "check.h"

#include <math.h>

enum { SIDE = 7, CELLS = SIDE * SIDE };

/* The parts of some cells, which are joined by their sides only. */
static int count_parts(const bool *chosen)
{
    int label[CELLS], parts = 0;
    for (int i = 0; i < CELLS; i++)
        label[i] = i;
    for (int k = 0; k < CELLS * CELLS; k++) {
        int i = k % CELLS;
        for (int j = i + 1; j <= i + SIDE && j < CELLS; j += SIDE - 1)
            if (chosen[i] && chosen[j] && (j > i + 1 || j % SIDE))
                label[i] = label[j] = label[i] < label[j] ? label[i] : label[j];
    }
    for (int i = 0; i < CELLS; i++)
        parts += chosen[i] && label[i] == i;
    return parts;
}

TEST(cells_that_fit_are_united_with_just_their_own_corners)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        uint64_t random = poly_hash(seed, 3);
        double angle = seed % 3 ? 7 * poly_uniform(&random) : 0, offset = seed % 2 ? 5e5 : 0;
        poly_shape *cells[CELLS], *united;
        bool chosen[CELLS];
        int32_t members[CELLS];
        size_t count = 0, sides = 0, corners;
        for (int i = 0; i < CELLS; i++) {
            int x = i % SIDE, y = i / SIDE;
            cells[i] = sample_rectangle((poly_box){{x, y}, {x + 1, y + 1}}, angle, offset);
            if ((chosen[i] = poly_uniform(&random) < 0.65)) {
                members[count++] = i;
                sides += 4 - 2 * (size_t)((x && chosen[i - 1]) + (y && chosen[i - SIDE]));
            }
        }
        poly_units *units;
        trying("seed %d", (int)seed);
        NEED(poly_units_new((const poly_shape *const *)cells, CELLS, &units, NULL));
        NEED(poly_units_unite(units, members, count, &united, NULL));
        poly_shape_corners(united, &corners);
        CHECK(corners == sides);
        CHECK(united->part_count == count_parts(chosen));
        CHECK_NEAR(poly_shape_area(united), (double)count, 1e-8);
        poly_shape_free(united);
        poly_units_free(units);
        for (int i = 0; i < CELLS; i++)
            poly_shape_free(cells[i]);
    }
}

TEST(boxes_that_overlap_or_meet_at_a_t_are_united_too)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        uint64_t random = poly_hash(seed, 4);
        double angle = seed % 4 > 1 ? 7 * poly_uniform(&random) : 0, offset = seed % 3 ? 0 : 5e5;
        poly_shape *boxes[6], *united;
        bool covered[CELLS] = {false};
        int area = 0;
        for (int k = 0; k < 6; k++) {
            int x = (int)(poly_random(&random) % 5), y = (int)(poly_random(&random) % 5),
                wide = 1 + k % 3, high = 1 + k / 2;
            boxes[k] = sample_rectangle((poly_box){{x, y}, {x + wide, y + high}}, angle, offset);
            for (int i = 0; k != 3 && i < wide * high; i++) {
                bool *cell = &covered[(y + i / wide) * SIDE + x + i % wide];
                area += !*cell;
                *cell = true;
            }
        }
        poly_units *units;
        NEED(poly_units_new((const poly_shape *const *)boxes, 6, &units, NULL));
        if (seed % 2)
            poly_units_expect_many(units);
        trying("seed %d", (int)seed);
        NEED(poly_units_unite(units, (int32_t[]){0, 1, 2, 4, 5}, 5, &united, NULL));
        CHECK_NEAR(poly_shape_area(united), area, angle == 0 ? 0 : 1e-8);
        CHECK(angle != 0 || united->part_count == count_parts(covered));
        poly_shape_free(united);
        poly_units_free(units);
        for (int k = 0; k < 6; k++)
            poly_shape_free(boxes[k]);
    }
}

/* The second triangle's corners are all on the first shape, and it is outside that. */
TEST(a_ring_may_touch_another_at_all_its_corners)
{
    sample cup = sample_of_text("POLYGON((0 0,4 0,4 3,3 3,3 1,1 1,1 3,0 3))");
    sample wedge = sample_of_text("POLYGON((1 3,2 1,3 3))");
    sample hole = sample_of_text("POLYGON((0 0,3 1,1 1))");
    poly_ring rings[] = {poly_shape_ring(wedge.shape, 0), poly_shape_ring(hole.shape, 0),
                         poly_shape_ring(cup.shape, 0)};
    CHECK(!poly_ring_contains(rings[2], rings[0]) && poly_ring_contains(rings[2], rings[1]));
    poly_units *units;
    poly_shape *united;
    NEED(poly_units_new((const poly_shape *[]){cup.shape, wedge.shape}, 2, &units, NULL));
    NEED(poly_units_unite(units, NULL, 0, &united, NULL));
    CHECK(poly_shape_area(united) == 10 && united->part_count == 2);
    poly_shape_free(united);
    poly_units_free(units);
    sample_free(cup), sample_free(wedge), sample_free(hole);
}

TEST(the_null_shape_of_an_empty_overlay_is_taken_everywhere)
{
    sample s = sample_of_text("POLYGON((0 0,2 0,2 1,0 1))");
    poly_shape *empty, *made;
    NEED(poly_shape_overlay(s.shape, POLY_DIFFERENCE, s.shape, &empty, NULL));
    size_t count = 1;
    poly_shape_corners(empty, &count);
    CHECK(!empty && !count && poly_shape_area(empty) == 0 && !poly_shape_ring_count(empty));
    CHECK(!poly_shape_ring(empty, 0).count && !poly_shape_pinch(empty, &(poly_point){0, 0}));
    NEED(poly_shape_overlay(s.shape, POLY_DIFFERENCE, empty, &made, NULL));
    CHECK(poly_shape_area(made) == 2);
    poly_shape_free(made);
    CHECK(poly_shape_overlay(s.shape, POLY_INTERSECTION, empty, &made, NULL) == POLY_OK && !made);
    CHECK(poly_shape_overlay(empty, POLY_DIFFERENCE, s.shape, &made, NULL) == POLY_OK && !made);
    poly_cracks cracks;
    CHECK(poly_shape_cracks(empty, 1, 0, &cracks, &made, NULL) == POLY_OK && !cracks.count);
    poly_mesh *mesh;
    poly_border *border;
    CHECK(poly_triangulate(empty, &mesh, NULL) == POLY_NO_SHAPE && !mesh);
    CHECK(poly_mesh_new(empty, NULL, 0, &mesh, NULL) == POLY_NO_SHAPE && !mesh);
    CHECK(poly_axis_each(empty, 0, NULL, NULL, NULL) == POLY_NO_SHAPE);
    CHECK(poly_l1(empty, NULL, &(poly_result){0, 0, 0}, NULL) == POLY_NO_SHAPE);
    CHECK(poly_border_new(empty, NULL, &border, NULL) == POLY_NO_SHAPE && !border);
    sample_free(s);
}
