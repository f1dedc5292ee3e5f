/* The Beer index and the mean distances: closed forms, invariances and sampling. */
#include "check.h"

#include "common/outline.h"
#include "integral/chords.h"

#include <math.h>

static double integral_by(sample s, poly_integral integral, const poly_kernel *kernel)
{
    poly_chords chords;
    poly_sum sum;
    CHECK(poly_chords_init(&chords, s.shape, integral));
    chords.kernel = kernel;
    NEED(poly_chords_integrate(&chords, s.mesh, POLY_ALL, &(poly_options){.jobs = 1}, &sum));
    poly_chords_free(&chords);
    return poly_sum_value(sum);
}

/* poly_beer knows the index of a convex shape without integrating, so this integrates too. */
static void check_beer(sample s, double expected)
{
    double all = s.shape->area * s.shape->area;
    CHECK_NEAR(beer_of(s), expected, 1e-13);
    CHECK_NEAR(integral_by(s, POLY_INTEGRAL_BEER, NULL) / all, expected, 1e-13);
    CHECK_NEAR(integral_by(s, POLY_INTEGRAL_BEER, poly_kernel_for(poly_widest())) / all, expected,
               1e-13);
}

TEST(closed_forms_hold)
{
    const struct {
        const char *text;
        double beer, l1, l2;
    } cases[] = {
        {"POLYGON((0 0,1 0,1 1,0 1))", 1, 2.0 / 3, (2 + sqrt(2) + 5 * asinh(1)) / 15},
        {"POLYGON((0 0,1 0,0.5 0.8660254037844386))", 1, 0, 0.2 + 3 * log(3) / 20},
        {"POLYGON((0 0,2 0,2 1,1 1,1 2,0 2))", 8.0 / 9, 34.0 / 27, 0.991191362699793358},
        {"POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2))", (17 + log(2)) / 25, 134.0 / 75,
         1.43786873356019615},
        {"POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))", 0.605821698784996582, 0, 0},
        /* Squares of sides 1 and 2, which weigh 1 and 16. */
        {"MULTIPOLYGON(((0 0,1 0,1 1,0 1)),((1 1,3 1,3 3,1 3)))", 17.0 / 25, 2.0 / 3 * 33 / 17, 0},
        /* A sliver is a segment, whose points are a third of its length apart. */
        {"POLYGON((0 0,3e12 4e12,2999999999999.9995 4e12,-0.00048828125 0))", 1, 7e12 / 3,
         5e12 / 3},
        {"POLYGON((0 0,1 0,1 1e-50,0 1e-50))", 1, 1.0 / 3, 1.0 / 3},
        {"POLYGON((0 0,1e-300 0,1 0,1 1,5e-324 1,0 1,0 1e-200))", 1, 2.0 / 3,
         (2 + sqrt(2) + 5 * asinh(1)) / 15},
        {"POLYGON((-1e308 -1e308,1e308 -1e308,1e308 1e308,-1e308 1e308))", 1, 1e308 / 3 * 4, 0},
        /* The index is the same for any affine image, so these are the L and the U at extreme
           scales. */
        {"POLYGON((0 0,2 0,2 1e-50,1 1e-50,1 2e-50,0 2e-50))", 8.0 / 9, 0, 0},
        {"POLYGON((0 0,2e-300 0,2e-300 1e-300,1e-300 1e-300,1e-300 2e-300,0 2e-300))", 8.0 / 9,
         34e-300 / 27, 0.991191362699793358e-300},
        {"POLYGON((-1e308 -1e308,1e308 -1e308,1e308 0,0 0,0 1e308,-1e308 1e308))", 8.0 / 9,
         1e308 / 27 * 34, 0.991191362699793358e308},
        {"POLYGON((0 0,1e-300 0,2 0,2 1,1 1,1 2,5e-324 2,0 2,0 1e-200))", 8.0 / 9, 34.0 / 27,
         0.991191362699793358},
        {"POLYGON((0 0,3 0,6000000000003 2,6000000000002 2,3000000000002 1,3000000000001 "
         "1,6000000000001 2,6000000000000 2))",
         (17 + log(2)) / 25, 0, 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sample s = sample_of_text(cases[i].text);
        check_beer(s, cases[i].beer);
        if (cases[i].l1 > 0)
            CHECK_NEAR(l1_of(s), cases[i].l1, 1e-13);
        if (cases[i].l2 > 0)
            CHECK_NEAR(l2_of(s), cases[i].l2, 1e-13);
        sample_free(s);
    }
}

static void try_convex(sample s, uint64_t *random)
{
    double stretch = pow(1e6, poly_uniform(random));
    sample ellipse = sample_mapped(s.shape, (double[]){stretch, 1, 5, 0.7 * stretch, -2, 0});
    double area = ellipse.shape->area;
    CHECK_NEAR(integral_by(ellipse, POLY_INTEGRAL_BEER, poly_kernel_for(poly_widest())),
               area * area, 2e-13);
    CHECK_NEAR(integral_by(ellipse, POLY_INTEGRAL_VISIBLE, poly_kernel_for(poly_widest())),
               l2_of(ellipse) * area * area, 2e-13);
    sample_free(ellipse);
}

TEST(convex_shapes_score_one)
{
    for_samples("regular", 60, 40, try_convex);
}

static void try_kernels(sample s, uint64_t *random)
{
    (void)random;
    for (poly_integral integral = POLY_INTEGRAL_BEER; integral <= POLY_INTEGRAL_L2; integral++) {
        double plain = integral_by(s, integral, NULL);
        for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++)
            CHECK_NEAR(integral_by(s, integral, poly_kernel_for(width)), plain, 1e-13);
    }
}

TEST(every_tuned_kernel_agrees_with_the_plain_one)
{
    for_samples(ALL_FAMILIES, 10, 120, try_kernels);
}

/* Small integer matrices keep touching rings exactly in touch, however thin the result. */
static void try_shear(sample s, uint64_t *random)
{
    double a = (double)(poly_random(random) % 5),
           b = (double)(UINT64_C(1) << poly_random(random) % 30);
    sample sheared = sample_mapped(s.shape, (double[]){a, 1 + a * b, 1000, 1, b, -77});
    CHECK_NEAR(beer_of(sheared), beer_of(s), 1e-12);
    sample_free(sheared);
}

static void try_motion(sample s, uint64_t *random)
{
    double angle = 7 * poly_uniform(random), c = cos(angle), n = sin(angle),
           scale = poly_random(random) % 2 ? 0x1p-300 : 0x1p200;
    sample moved = sample_mapped(s.shape, (double[]){c, n, 0.3, n, -c, -0.1});
    sample skewed =
        sample_mapped(s.shape, (double[]){2 * c, 0.3, 0, n, 2 * c * (c > 0 ? 1 : -1) + 4, 0.5});
    sample turned = sample_mapped(s.shape, (double[]){0, scale, 0, -scale, 0, 0});
    CHECK_NEAR(l2_of(moved), l2_of(s), 1e-12);
    CHECK_NEAR(beer_of(skewed), beer_of(s), 1e-12);
    if (poly_is_convex(skewed.shape))
        check_beer(skewed, 1);
    CHECK_NEAR(l1_of(turned), l1_of(s) * scale, 1e-14);
    CHECK_NEAR(l2_of(turned), l2_of(s) * scale, 1e-13);
    sample_free(moved);
    sample_free(skewed);
    sample_free(turned);
}

TEST(the_beer_index_survives_affine_maps_and_l2_rigid_ones)
{
    for_samples(GRID_FAMILIES, 30, 50, try_shear);
    for_samples(SIMPLE_FAMILIES, 15, 50, try_motion);
}

static void try_extra_corners(sample s, uint64_t *random)
{
    outline out = {{0}, {0}, 0};
    for (size_t r = 0; r < poly_shape_ring_count(s.shape); r++) {
        poly_ring ring = poly_shape_ring(s.shape, r);
        for (size_t i = 0; i < ring.count; i++) {
            poly_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
            for (uint64_t eighths = 0; eighths < 8; eighths += poly_random(random) % 8) {
                double t = (double)eighths / 8;
                outline_add(&out, (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)});
            }
        }
        outline_end_ring(&out, ring.hole);
    }
    sample more;
    NEED(poly_shape_new(outline_rings(&out), out.rings.count, &more.shape, NULL));
    NEED(poly_triangulate(more.shape, &more.mesh, NULL));
    CHECK_NEAR(beer_of(more), beer_of(s), 1e-13);
    if (!poly_has_holes(s.shape)) {
        CHECK_NEAR(l1_of(more), l1_of(s), 1e-14);
        CHECK_NEAR(l2_of(more), l2_of(s), 1e-13);
    }
    sample_free(more);
    outline_free(&out);
}

TEST(extra_collinear_corners_change_nothing)
{
    for_samples(GRID_FAMILIES, 20, 40, try_extra_corners);
}

static void try_sampling(sample s, uint64_t *random)
{
    enum { PAIRS = 6000 };
    int seen = 0;
    for (int i = 0; i < PAIRS; i++) {
        poly_point p = oracle_point(s.shape, random);
        seen += oracle_sees(s.shape, -1, p, oracle_point(s.shape, random));
    }
    double beer = beer_of(s), mean[2], error[2];
    CHECK(fabs((double)seen / PAIRS - beer) <= 4.5 * sqrt(beer * (1 - beer) / PAIRS) + 1.0 / PAIRS);
    if (poly_has_holes(s.shape))
        return;
    oracle_distances(s.shape, PAIRS / 2, random, mean, error);
    CHECK(fabs(l1_of(s) - mean[0]) <= 4.5 * error[0]);
    CHECK(fabs(l2_of(s) - mean[1]) <= 4.5 * error[1]);
}

TEST(measures_agree_with_brute_force_sampling)
{
    for_samples(ALL_FAMILIES, 2, 30, try_sampling);
}

TEST(results_have_the_same_bits_on_any_number_of_threads)
{
    sample s = sample_of_family("coast", 3000, 1);
    for (int jobs = 2; jobs <= 5; jobs += 3) {
        poly_result beer, l1, l2;
        poly_options options = {.jobs = jobs};
        NEED(poly_beer(s.mesh, &options, &beer, NULL));
        NEED(poly_l1(s.shape, &options, &l1, NULL));
        NEED(poly_l2(s.mesh, &options, &l2, NULL));
        CHECK(beer.value == beer_of(s) && l1.value == l1_of(s) && l2.value == l2_of(s));
    }
    sample_free(s);
}

TEST(a_long_spiral_needs_no_deep_recursion)
{
    sample s = sample_of_family("spiral", 400000, 0),
           turned = sample_mapped(s.shape, (double[]){0, 1, 0, 1, 0, 0});
    CHECK_NEAR(l1_of(turned), l1_of(s), 1e-13);
    sample_free(s);
    sample_free(turned);
}
