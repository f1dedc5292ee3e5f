/* Unions of units, cracks, and the index within a border. */
#include "check.h"

#include "common/outline.h"

#include <math.h>

enum { SIDE = 7, CELLS = SIDE * SIDE, POINTS = 30 };

static poly_shape *polygon(const poly_point *corners, size_t count)
{
    poly_shape *shape;
    NEED(poly_shape_new(&(poly_ring){corners, count, false}, 1, &shape, NULL));
    return shape;
}

static poly_point turned(double x, double y, double angle, double offset)
{
    return (poly_point){offset + x * cos(angle) - y * sin(angle),
                        9 * offset + x * sin(angle) + y * cos(angle)};
}

static poly_shape *rectangle(poly_box b, double angle, double offset)
{
    return polygon((poly_point[]){turned(b.low.x, b.low.y, angle, offset),
                                  turned(b.high.x, b.low.y, angle, offset),
                                  turned(b.high.x, b.high.y, angle, offset),
                                  turned(b.low.x, b.high.y, angle, offset)},
                   4);
}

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
            cells[i] = rectangle((poly_box){{x, y}, {x + 1, y + 1}}, angle, offset);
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
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t random = poly_hash(seed, 4);
        poly_shape *boxes[6], *united;
        bool covered[CELLS] = {false};
        int area = 0;
        for (int k = 0; k < 6; k++) {
            int x = (int)(poly_random(&random) % 5), y = (int)(poly_random(&random) % 5),
                wide = 1 + k % 3, high = 1 + k / 2;
            boxes[k] = rectangle((poly_box){{x, y}, {x + wide, y + high}}, 0, 0);
            for (int i = 0; i < wide * high; i++) {
                bool *cell = &covered[(y + i / wide) * SIDE + x + i % wide];
                area += !*cell;
                *cell = true;
            }
        }
        poly_units *units;
        NEED(poly_units_new((const poly_shape *const *)boxes, 6, &units, NULL));
        NEED(poly_units_unite(units, NULL, 0, &united, NULL));
        CHECK(poly_shape_area(united) == area && united->part_count == count_parts(covered));
        poly_shape_free(united);
        poly_units_free(units);
        for (int k = 0; k < 6; k++)
            poly_shape_free(boxes[k]);
    }
}

/* A box with a hairline inlet, a hairline hole, a wide inlet and a sharp notch; and a second part
 * that is a hair away. */
TEST(only_what_is_narrower_than_the_width_is_closed)
{
    sample given = sample_of_text("MULTIPOLYGON(((0 0,1 0,1 2,1.00001 2,1.00001 0,3 0,3 2,3.01 "
                                  "2,3.01 0,5 0,5.01 2,5.02 0,8 0,8 4,0 4),"
                                  "(2 3,4 3.00001,7 3)),((8.00001 1,9 1,9 3,8.00001 3)))");
    for (int k = 0; k < 40; k++) {
        double c = cos(k), s = sin(k), offset = k % 2 ? 5e5 : 0;
        sample moved = sample_mapped(given.shape, (double[]){c, -s, offset, s, c, 9 * offset});
        poly_cracks cracks;
        poly_shape *closed;
        trying("angle %d", k);
        NEED(poly_shape_cracks(moved.shape, 1e-3, 0, &cracks, &closed, NULL));
        CHECK(cracks.count == 3 && closed->ring_count == 1);
        CHECK_NEAR(cracks.width, 1e-5, 1e-3);
        CHECK_NEAR(poly_shape_area(closed), 34 - 0.02 - 0.02, 1e-6);
        poly_shape_free(closed);
        NEED(poly_shape_cracks(moved.shape, 5e-6, 0, &cracks, &closed, NULL));
        CHECK(cracks.count == 0 && !closed);
        sample_free(moved);
    }
    sample_free(given);
}

static void compare_within(sample border_shape, poly_shape *shape, uint64_t *random)
{
    sample own = {shape, NULL};
    poly_border *border;
    poly_point points[POINTS];
    double weights[POINTS], total = 0, good = 0;
    NEED(poly_triangulate(shape, &own.mesh, NULL));
    NEED(poly_border_new(border_shape.shape, NULL, &border, NULL));
    for (size_t i = 0; i < POINTS; i++) {
        points[i] = awkward_point(own, points, i, random);
        /* A point that is on a line of sight but for rounding would make the tables tie. */
        if (points[i].x * 4 != round(points[i].x * 4) ||
            points[i].y * 4 != round(points[i].y * 4) ||
            !oracle_sees(shape, -1, points[i], points[i]) ||
            !oracle_sees(border_shape.shape, -1, points[i], points[i]))
            points[i] = oracle_point(shape, random);
        total += weights[i] = (double)(poly_random(random) % 9) + (i == 0);
    }
    double *inner = oracle_table(shape, 1, points, POINTS),
           *outer = oracle_table(border_shape.shape, 1, points, POINTS);
    for (size_t k = 0; k < (size_t)POINTS * POINTS; k++)
        good += isfinite(inner[k]) && inner[k] <= outer[k] * (1 + 1e-13)
                    ? weights[k / POINTS] * weights[k % POINTS]
                    : 0;
    poly_result result = {0, 0, 0};
    CHECK(poly_beer_within(own.mesh, border, points, weights, POINTS, NULL, &result, NULL) ==
          POLY_OK);
    CHECK_NEAR(result.value, good / (total * total), 1e-14);
    POLY_FREE(inner, outer);
    poly_border_free(border);
    sample_free(own);
}

/* The shape is the border, less two boxes with whole coordinates; and then what is in one box. */
static void try_within(sample s, uint64_t *random)
{
    poly_shape *shape = NULL;
    poly_point size = {s.shape->high.x - s.shape->low.x, s.shape->high.y - s.shape->low.y};
    for (int k = 0; k < 3; k++) {
        poly_point low = {s.shape->low.x + size.x * (k < 2 ? poly_uniform(random) : 0.2),
                          s.shape->low.y + size.y * (poly_uniform(random) - 0.3)},
                   high = {low.x + size.x * (k < 2 ? 0.2 : 1), low.y + size.y * (k < 2 ? 0.4 : 1)};
        poly_box b = size.x > 5
                         ? (poly_box){{floor(low.x), floor(low.y)}, {ceil(high.x), ceil(high.y)}}
                         : (poly_box){low, high};
        poly_shape *box = rectangle(b, 0, 0), *cut;
        NEED(poly_shape_overlay(k == 1 && shape ? shape : s.shape,
                                k < 2 ? POLY_DIFFERENCE : POLY_INTERSECTION, box, &cut, NULL));
        poly_shape_free(shape);
        poly_shape_free(box);
        shape = k ? NULL : cut;
        if (k && cut)
            compare_within(s, cut, random);
    }
}

TEST(the_index_within_a_border_agrees_with_two_tables_by_brute_force)
{
    for_samples(ALL_FAMILIES, 10, 50, try_within);
}
