/* Validity and normal form. */
#include "check.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#define SQUARE "(0 0,4 0,4 4,0 4)"

TEST(invalid_shapes_get_the_cause_and_the_place)
{
    const char *const cases[][2] = {
        {"POLYGON((0 0,2 2,2 0,0 2))", "edges cross at (1 1)"},
        {"POLYGON((0 0,1 1,2 2,2 0,1 1,0 2))", "crosses itself"},
        {"POLYGON((0 0,4 0,6 0,4 0,4 4))", "edges overlap from (4 0) to (6 0)"},
        {"MULTIPOLYGON((" SQUARE "),((4 1,5 1,4 2)))", "edges overlap from (4 1) to (4 2)"},
        {"POLYGON(" SQUARE ",(5 5,6 5,5 6))",
         "hole lies outside its shell, or inside another hole, at (5 5)"},
        {"POLYGON((0 0,9 0,9 9,0 9),(1 1,8 1,1 8),(2 2,3 2,2 3))", "inside another hole, at (2 2)"},
        {"MULTIPOLYGON((" SQUARE "),((8 8,9 8,8 9),(1 1,2 1,1 2)))", "hole lies outside"},
        {"MULTIPOLYGON((" SQUARE "),((1 1,2 1,1 2)))", "inside another ring at (1 1)"},
        {"POLYGON((0 0,1 1,2 2))", "no area"},
        {"POLYGON((3 3,3 3,3 3,3 3))", "(3 3) has no area"},
        {"POLYGON((0 0,nan 0,1 1))", "(nan 0) is not finite"},
        {"POLYGON((0 0,1 -1e999,1 1))", "(1 -inf) is not finite"},
        {"POLYGON((0 0,1 0,1 1e-70))", "too thin"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        poly_shape *shape;
        poly_error error = {0};
        poly_status status = poly_shape_parse(cases[i][0], strlen(cases[i][0]), &shape, &error);
        trying("%s: %s", cases[i][0], error.message);
        CHECK(status != POLY_OK && status == error.status && !shape &&
              strstr(error.message, cases[i][1]));
    }
}

TEST(shapes_come_out_in_normal_form)
{
    const struct {
        const char *text;
        int32_t corners, rings, parts;
        double area;
    } cases[] = {
        {"POLYGON((0 0,0 4,0 4,4 4,4 2,4 0,0 0,0 0))", 5, 1, 1, 16},
        {"POLYGON(" SQUARE ",(2 0,3 1,1 1))", 8, 2, 1, 15},
        {"POLYGON((0 0,2 0,1 1,3 1,2 0,4 0,4 4,0 4))", 8, 2, 1, 15},
        {"POLYGON((0 0,1 0,1 1,2 1,2 2,1 2,1 1,0 1))", 8, 2, 2, 2},
        {"POLYGON((0 0,2 1,2 2,0 0,2 -2,2 -1))", 6, 2, 2, 2},
        {"MULTIPOLYGON(((0 0,9 0,9 9,0 9),(1 1,8 1,1 8)),((2 2,3 2,2 3)))", 10, 3, 2, 57},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sample s = sample_of_text(cases[i].text);
        CHECK(s.shape->count == cases[i].corners && s.shape->ring_count == cases[i].rings &&
              s.shape->part_count == cases[i].parts);
        CHECK(poly_shape_area(s.shape) == cases[i].area);
        for (size_t r = 0; r < poly_shape_ring_count(s.shape); r++)
            CHECK((poly_ring_area(poly_shape_ring(s.shape, r)) < 0) ==
                  poly_shape_ring(s.shape, r).hole);
        sample_free(s);
    }
}

static void write_random_rings(poly_text *text, uint64_t *random)
{
    int rings = 1 + (int)(poly_random(random) % 3);
    poly_text_put(text, "MULTIPOLYGON((");
    for (int r = 0; r < rings; r++) {
        if (r == 0 && poly_random(random) % 2) {
            poly_text_put(text, "(0 0,5 0,5 5,0 5,0 0)");
            continue;
        }
        int count = 3 + (int)(poly_random(random) % (rings == 1 ? 6 : 2)), x[8], y[8];
        poly_text_put(text, r == 0 ? "(" : poly_random(random) % 3 ? ",(" : "),((");
        for (int i = 0; i < count; i++) {
            x[i] = (int)(poly_random(random) % 6);
            y[i] = (int)(poly_random(random) % 6);
            poly_text_format(text, "%d %d,", x[i], y[i]);
        }
        poly_text_format(text, "%d %d)", x[0], y[0]);
    }
    poly_text_put(text, "))");
}

/* GEOS also refuses rings that touch themselves and holes that cut a part in two. For those, its
 * repaired shape must have the same area. */
TEST(validity_agrees_with_geos_on_a_small_grid)
{
    GEOSContextHandle_t geos = GEOS_init_r();
    uint64_t random = 5;
    int valid = 0;
    for (int i = 0; i < 40000; i++) {
        poly_text text = {0};
        write_random_rings(&text, &random);
        trying("%s", text.items);
        GEOSGeometry *geometry = GEOSGeomFromWKT_r(geos, text.items);
        poly_shape *shape;
        bool ours = poly_shape_parse(text.items, text.count, &shape, NULL) == POLY_OK;
        CHECK(ours || !GEOSisValid_r(geos, geometry));
        if (ours) {
            GEOSGeometry *mended = GEOSMakeValid_r(geos, geometry);
            double area = 0;
            GEOSArea_r(geos, mended, &area);
            CHECK_NEAR(poly_shape_area(shape), area, 1e-14);
            GEOSGeom_destroy_r(geos, mended);
            valid++;
        }
        poly_shape_free(shape);
        GEOSGeom_destroy_r(geos, geometry);
        poly_text_free(&text);
    }
    CHECK(valid > 4000);
    GEOS_finish_r(geos);
}
