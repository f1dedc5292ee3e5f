/* Cracks, against drawn cases and against the buffers of GEOS. */
#include "check.h"

#include "shape/geos.h"

#include <math.h>

enum { SIDE = 4, CELLS = SIDE * SIDE, ARC_STEPS = 32 };

/* A box with a hairline inlet, a hairline hole, a wide inlet and a sharp notch; and a second part
 * that is a hair away. The notch is narrower than the width over its last 0.1. */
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
        CHECK(cracks.count == 4 && closed->ring_count == 1);
        CHECK_NEAR(cracks.width, 1e-3, 1e-3);
        CHECK_NEAR(poly_shape_area(closed), 34 - 0.02 - 0.02 + 0.1 * 1e-3 / 2, 1e-8);
        poly_shape_free(closed);
        NEED(poly_shape_cracks(moved.shape, 1e-3, 1000, &cracks, NULL, NULL));
        CHECK(cracks.count == 3);
        CHECK_NEAR(cracks.width, 1e-5, 1e-3);
        sample_free(moved);
    }
    sample_free(given);
}

/* The disc fits between the two long walls, but is centred in none of the triangles there. */
TEST(a_cavity_that_holds_the_disc_stays_open_behind_a_narrow_neck)
{
    sample s = sample_of_text("POLYGON((-30 -9,-4 -8.818,2.306 6.562,1.742 0.019,21.661 26.373,"
                              "-0.029 -4.035,40 20,40 40,-30 40))");
    poly_cracks cracks;
    poly_shape *closed;
    NEED(poly_shape_cracks(s.shape, 2, 0, &cracks, &closed, NULL));
    CHECK(!oracle_sees(closed, -1, (poly_point){0.3, -1.5}, (poly_point){0.3, -1.5}));
    poly_shape_free(closed);
    sample_free(s);
}

/* The wall opposite the crack's mouth has no corner there. */
TEST(a_crack_that_opens_into_an_inner_corner_is_closed_at_any_width)
{
    sample s = sample_of_text("POLYGON((0 0,100 0,100 200,37 200,37 100.00001,47.5 100,0 100))");
    for (int k = 0; k < 30; k++) {
        poly_cracks cracks;
        sample closed = {NULL, NULL};
        trying("width number %d", k);
        NEED(poly_shape_cracks(s.shape, 1e-4 * pow(1.6, k), 0, &cracks, &closed.shape, NULL));
        CHECK(cracks.count == 1 && cracks.width < 2e-5);
        CHECK(closed.shape &&
              oracle_sees(closed.shape, -1, (poly_point){38, 90}, (poly_point){38, 110}));
        CHECK_NEAR(poly_shape_area(closed.shape), 16300, 1e-7);
        sample_free(closed);
    }
    sample_free(s);
}

TEST(inner_corners_are_no_cracks_at_any_width)
{
    sample given = sample_of_text("POLYGON((0 0,9 0,9 1,5 1,5 2,4 2,4 3,6 5,3 4,0 9))");
    for (int k = 0; k < 60; k++) {
        double c = cos(k), s = sin(k), offset = k % 2 ? 5e5 : 0;
        sample moved = sample_mapped(given.shape, (double[]){c, -s, offset, s, c, 9 * offset});
        poly_cracks cracks;
        trying("width number %d", k);
        NEED(poly_shape_cracks(moved.shape, pow(2, k - 45), 0, &cracks, NULL, NULL));
        CHECK(cracks.count == 0);
        sample_free(moved);
    }
    sample_free(given);
}

/* Squares of side 100, each moved by up to `shift`. */
static poly_shape *shaken_grid(double shift, uint64_t *random)
{
    uint64_t how = poly_random(random);
    double angle = how % 3 ? 7 * poly_uniform(random) : 0, offset = how % 2 ? 5e5 : 0;
    poly_shape *cells[CELLS], *united;
    for (int i = 0; i < CELLS; i++) {
        int column = i % SIDE, row = i / SIDE;
        poly_point low = {100 * column + shift * (2 * poly_uniform(random) - 1),
                          100 * row + shift * (2 * poly_uniform(random) - 1)};
        cells[i] = sample_rectangle((poly_box){low, {low.x + 100, low.y + 100}}, angle, offset);
    }
    poly_units *units;
    NEED(poly_units_new((const poly_shape *const *)cells, CELLS, &units, NULL));
    NEED(poly_units_unite(units, NULL, 0, &united, NULL));
    poly_units_free(units);
    for (int i = 0; i < CELLS; i++)
        poly_shape_free(cells[i]);
    return united;
}

TEST(a_shaken_grid_of_squares_is_closed_into_a_square)
{
    for (int seed = 0; seed < seeds_for(100); seed++) {
        uint64_t random = poly_hash((uint64_t)seed, 5);
        /* GEOS closes some cracks itself, if they are a few last digits wide. */
        bool hairline = seed % 4 == 0;
        double shift = hairline ? 1e-8 : 0.01;
        poly_shape *united = shaken_grid(shift, &random);
        sample closed = {NULL, NULL};
        poly_cracks cracks;
        trying("seed %d", seed);
        NEED(poly_shape_cracks(united, 0.1, 200, &cracks, NULL, NULL));
        CHECK((cracks.count > 0 || hairline) && cracks.width < 4 * shift + 1e-8);
        NEED(poly_shape_cracks(united, 1, 0, &cracks, &closed.shape, NULL));
        if (!closed.shape) {
            closed.shape = united;
            united = NULL;
        }
        NEED(poly_triangulate(closed.shape, &closed.mesh, NULL));
        CHECK(closed.shape->ring_count == 1);
        CHECK_NEAR(beer_of(closed), 1, 1e-7);
        sample_free(closed);
        poly_shape_free(united);
    }
}

static GEOSContextHandle_t context;

static GEOSGeometry *geometry_of(const poly_shape *shape)
{
    poly_geos geos;
    poly_ring *rings = POLY_NEW(poly_ring, shape->ring_count);
    for (size_t r = 0; r < (size_t)shape->ring_count; r++)
        rings[r] = poly_shape_ring(shape, r);
    NEED(poly_geos_open(&geos, NULL));
    GEOSGeometry *geometry = poly_geos_polygons(&geos, rings, (size_t)shape->ring_count);
    poly_geos_close(&geos);
    free(rings);
    return geometry;
}

/* Takes over the geometry. */
static GEOSGeometry *grown(GEOSGeometry *geometry, double radius)
{
    GEOSGeometry *buffer = GEOSBuffer_r(context, geometry, radius, ARC_STEPS);
    GEOSGeom_destroy_r(context, geometry);
    return buffer;
}

/* Takes over both geometries. */
static double area_beyond(GEOSGeometry *inner, GEOSGeometry *outer)
{
    double area = INFINITY;
    GEOSGeometry *beyond = GEOSDifference_r(context, inner, outer);
    GEOSArea_r(context, beyond, &area);
    GEOSGeom_destroy_r(context, beyond);
    GEOSGeom_destroy_r(context, inner);
    GEOSGeom_destroy_r(context, outer);
    return area;
}

/* Growing and shrinking by the radius gives all that the disc cannot reach. We add no more than
 * that and the segments behind its arcs, and no less than what is two widths inside it. GEOS
 * simplifies its buffers by up to 1% of the radius. */
static void try_buffers(sample given, uint64_t *random)
{
    double angle = poly_random(random) % 3 ? 7 * poly_uniform(random) : 0;
    double c = cos(angle), n = sin(angle);
    sample s = {NULL, NULL};
    if (angle == 0 || !poly_shape_pinch(given.shape, &(poly_point){0, 0}))
        s = sample_mapped(given.shape, (double[]){c, -n, 0, n, c, 0});
    double size = sqrt(poly_shape_area(given.shape));
    for (int k = 0; s.shape && k < 4; k++) {
        double radius = size * pow(10, -0.5 - 2 * poly_uniform(random));
        double nothing = 1e-9 * radius * radius;
        poly_shape *closed;
        poly_cracks cracks;
        NEED(poly_shape_cracks(s.shape, 2 * radius, 0, &cracks, &closed, NULL));
        const poly_shape *ours = closed ? closed : s.shape;
        GEOSGeometry *least = grown(grown(geometry_of(s.shape), 0.97 * radius), -5.1 * radius);
        CHECK(area_beyond(least, geometry_of(ours)) < nothing);
        CHECK(area_beyond(geometry_of(ours), grown(geometry_of(s.shape), 1.03 * radius)) < nothing);
        CHECK(area_beyond(geometry_of(s.shape), geometry_of(ours)) < 1e-12 * size * size);
        poly_shape_free(closed);
    }
    sample_free(s);
}

TEST(closed_shapes_lie_between_the_buffers_of_geos)
{
    context = GEOS_init_r();
    for_samples("star spiral comb spikes random coast columns pickets pockets", seeds_for(4), 120,
                try_buffers);
    GEOS_finish_r(context);
}
