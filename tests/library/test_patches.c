/* L2 from patches, against the paper's rotating trapezoids. */
#include "check.h"

#include "integral/chords.h"
#include "integral/patches.h"

#include <math.h>

/* So many that the halvings are not limited. It makes the budget tight, too. */
#define MANY_PATCHES ((poly_patch_survey){.count = 1e7})

static double by_trapezoids(sample s, int32_t part)
{
    bool *left_out = malloc((size_t)s.shape->part_count * sizeof *left_out);
    NEED(left_out ? POLY_OK : POLY_NO_MEMORY);
    for (int32_t p = 0; left_out && p < s.shape->part_count; p++)
        left_out[p] = p != part;
    poly_chords chords;
    poly_sum sum;
    CHECK(poly_chords_init(&chords, s.shape, POLY_INTEGRAL_L2));
    chords.left_out = left_out;
    NEED(poly_chords_integrate(&chords, s.mesh, POLY_ALL, NULL, &sum));
    poly_chords_free(&chords);
    free(left_out);
    return poly_sum_value(sum);
}

static poly_status by_patches(sample s, int32_t part, poly_width width, poly_patch_survey survey,
                              int jobs, double *integral)
{
    poly_tangents tangents;
    CHECK(poly_tangents_init(&tangents, s.mesh, NULL));
    tangents.kernel = poly_wedge_kernel_for(width);
    tangents.breaks_ties = true;
    poly_status status = poly_patches_integrate(&tangents, &s.shape->parts[part], &survey,
                                                POLY_FOR_WIDTH(poly_patches, width),
                                                &(poly_options){.jobs = jobs}, integral);
    poly_tangents_free(&tangents);
    return status;
}

static void try_widths(sample s, uint64_t *random)
{
    (void)random;
    for (int32_t p = 0; p < s.shape->part_count; p++) {
        if (poly_part_has_holes(&s.shape->parts[p]) || poly_part_is_thin(&s.shape->parts[p]))
            continue;
        double expected = by_trapezoids(s, p), got;
        for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
            NEED(by_patches(s, p, width, MANY_PATCHES, 1, &got));
            CHECK_NEAR(got, expected, 1e-13);
        }
    }
}

TEST(patches_of_each_width_agree_with_trapezoids)
{
    for_samples(SIMPLE_FAMILIES, seeds_for(6), 120, try_widths);
}

/* A shear keeps every tie, and changes how they are broken. A turn leaves them nearly tied. */
static void try_ties(sample s, uint64_t *random)
{
    if (s.shape->ring_count > 1)
        return;
    double angle = 7 * poly_uniform(random), c = cos(angle), n = sin(angle);
    double maps[][6] = {{0, -1, 0, 1, 0, 0},
                        {-2, 1, 0, 1, 1, 0},
                        {c, n, 0, -n, c, 0},
                        {c, n, 5e5, -n, c, 4.5e6},
                        {0x1p-30, 0, 0, 0, 0x1p-30, 0},
                        {0x1p27, 0, 0, 0, 0x1p27, 0}};
    for (size_t i = 0; i < sizeof maps / sizeof *maps; i++) {
        sample mapped = sample_mapped(s.shape, maps[i]);
        try_widths(mapped, random);
        sample_free(mapped);
    }
}

TEST(patches_agree_with_trapezoids_where_corners_are_on_one_line_or_nearly)
{
    for_samples("comb pixels lattice spiral", seeds_for(8), 90, try_ties);
    const char *const straight_corners[] = {
        "POLYGON((0 0,1 0,2 0,3 0,3 1,3 2,2 2,1 2,0 2,0 1))",
        "POLYGON((2 1,2 2,3 2,4 2,4 1,4 0,2 0,0 0,0 2,1 2,1 1))",
        "POLYGON((1 1,1 0,2 0,2 1,3 1,3 2,2 2,2 3,1 3,1 2,0 2,0 1))"};
    uint64_t random = 1;
    for (int i = 0; i < 3; i++) {
        sample s = sample_of_text(straight_corners[i]);
        try_ties(s, &random);
        sample_free(s);
    }
}

TEST(patches_give_the_mean_distance_in_a_square)
{
    sample s = sample_of_text("POLYGON((0 0,1 0,1 1,0 1))");
    double got;
    NEED(by_patches(s, 0, poly_widest(), MANY_PATCHES, 1, &got));
    CHECK_NEAR(got, (2 + sqrt(2) + 5 * asinh(1)) / 15, 1e-15);
    sample_free(s);
}

/* The errors on a disc all have one sign. The spiral has jobs in several rounds. */
TEST(patches_keep_thirteen_digits_on_their_usual_budget_with_any_threads)
{
    const char *const families[] = {"regular", "round", "coast", "pockets", "spiral"};
    const int sizes[] = {170, 3000, 2500, 700, 12000};
    for (int i = 0; i < 5; i++) {
        trying("%s %d", families[i], sizes[i]);
        sample s = sample_of_family(families[i], sizes[i], 0);
        poly_patch_survey survey;
        double alone, together;
        CHECK(poly_survey_patches(s.mesh, s.shape->parts, &survey) && survey.is_quicker);
        NEED(by_patches(s, 0, poly_widest(), survey, 1, &alone));
        NEED(by_patches(s, 0, poly_widest(), survey, 3, &together));
        CHECK(alone == together);
        CHECK_NEAR(alone, by_trapezoids(s, 0), 1e-13);
        sample_free(s);
    }
}

TEST(patches_keep_thirteen_digits_on_a_gear)
{
    poly_text text = {0};
    for (int i = 0; i < 1200; i++) {
        double radius = i % 2 ? 99.3 : 100, angle = i * (M_PI / 600);
        poly_text_format(&text, "%s%.17g %.17g", i ? "," : "POLYGON((", radius * cos(angle),
                         radius * sin(angle));
    }
    poly_text_put(&text, "))");
    sample s = sample_of_text(poly_text_string(&text));
    CHECK_NEAR(l2_of(s), by_trapezoids(s, 0) / (s.shape->area * s.shape->area), 1e-13);
    sample_free(s);
    poly_text_free(&text);
}

/* A disc with a long, narrow inlet, whose two banks no probe is likely to draw. */
TEST(long_edges_that_are_close_together_are_left_to_the_trapezoids)
{
    poly_text text = {0};
    poly_text_format(&text, "POLYGON((3 0,3 0.00001");
    for (int i = 0; i < 500; i++) {
        double angle = 1e-5 + i * (2 * M_PI / 500);
        poly_text_format(&text, ",%.17g %.17g", cos(angle), sin(angle));
    }
    poly_text_format(&text, ",1 0))");
    sample s = sample_of_text(poly_text_string(&text));
    double unused, area = s.shape->area;
    poly_patch_survey survey;
    CHECK(poly_survey_patches(s.mesh, s.shape->parts, &survey) && !survey.is_quicker);
    CHECK(by_patches(s, 0, poly_widest(), (poly_patch_survey){.count = 125000}, 1, &unused) ==
          POLY_OVER_LIMIT);
    CHECK_NEAR(l2_of(s), by_trapezoids(s, 0) / (area * area), 1e-15);
    sample_free(s);
    poly_text_free(&text);
}
