/* The index within a border. */
#include "check.h"

#include <math.h>

enum { POINTS = 30 };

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
        poly_shape *box = sample_rectangle(b, 0, 0), *cut;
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

TEST(a_caller_learns_how_far_a_shape_sticks_out)
{
    sample square = sample_of_text("POLYGON((0 0,100 0,100 100,0 100))");
    poly_border *border;
    NEED(poly_border_new(square.shape, NULL, &border, NULL));
    for (int k = 0; k < 3; k++) {
        double out = (double[]){0, 0x1p-10, 3}[k];
        poly_point corners[] = {{0, 0}, {100 + out, 50}, {0, 100}};
        poly_shape *shape;
        poly_overhang overhang;
        NEED(poly_shape_new(&(poly_ring){corners, 3, false}, 1, &shape, NULL));
        poly_status status = poly_border_overhang(border, shape, &overhang, NULL);
        CHECK(status == (k < 2 ? POLY_OK : POLY_BAD_INPUT) && overhang.distance == out);
        CHECK(k == 0 || (overhang.place.x == 100 + out && overhang.place.y == 50));
        poly_shape_free(shape);
    }
    poly_border_free(border);
    sample_free(square);
}

/* Every path in a shape is a shortest one within that same shape. */
static void try_rounded_copy(sample s, uint64_t *random)
{
    double angle = 7 * poly_uniform(random), c = cos(angle), n = sin(angle);
    if (poly_shape_pinch(s.shape, &(poly_point){0, 0}))
        return;
    double scale = 100 / sqrt(poly_shape_area(s.shape));
    sample exact =
        sample_mapped(s.shape, (double[]){scale * c, -scale * n, 0, scale * n, scale * c, 0});
    poly_point *corners = POLY_NEW(poly_point, exact.shape->count), points[POINTS];
    poly_ring *rings = POLY_NEW(poly_ring, exact.shape->ring_count);
    for (int32_t i = 0; i < exact.shape->count; i++)
        corners[i] = (poly_point){round(exact.shape->given[i].x * 1e6) / 1e6,
                                  round(exact.shape->given[i].y * 1e6) / 1e6};
    for (int32_t r = 0; r < exact.shape->ring_count; r++) {
        rings[r] = poly_shape_ring(exact.shape, (size_t)r);
        rings[r].points = corners + exact.shape->rings[r].corners.first;
    }
    sample rounded = {NULL, NULL};
    NEED(poly_shape_new(rings, (size_t)exact.shape->ring_count, &rounded.shape, NULL));
    NEED(poly_triangulate(rounded.shape, &rounded.mesh, NULL));
    for (int k = 0; k < 2 && s.shape->part_count == 1; k++) {
        sample own = k ? exact : rounded, outer = k ? rounded : exact;
        poly_border *border;
        poly_result result;
        for (size_t i = 0; i < POINTS; i++)
            points[i] = oracle_point(own.shape, random);
        NEED(poly_border_new(outer.shape, NULL, &border, NULL));
        NEED(poly_beer_within(own.mesh, border, points, NULL, POINTS, NULL, &result, NULL));
        CHECK(result.value == 1);
        poly_border_free(border);
    }
    POLY_FREE(corners, rings);
    sample_free(exact);
    sample_free(rounded);
}

TEST(a_shape_is_convex_within_a_rounded_copy_of_itself)
{
    for_samples("columns pickets star coast spikes", seeds_for(8), 60, try_rounded_copy);
}
