/* The mean straight-line distance. */
#include "check.h"
#include "exact/predicates.h"
#include "integral/chords.h"
#include "integral/edge_pairs.h"
#include "integral/projections.h"
#include "integral/straight.h"

#include <math.h>

/* It sets the relative error that is claimed. */
static double straight_of(const poly_shape *shape, double *error)
{
    double value;
    NEED(poly_straight_integral(shape, (poly_span){0, shape->count}, shape->area, 0, NULL, &value,
                                error));
    *error /= value;
    return ldexp(value / (shape->area * shape->area), -shape->scale);
}

/* Every pair of whole edges, with no clusters and no truncation. */
static void try_all_pairs(sample s, uint64_t *random)
{
    (void)random;
    const poly_shape *shape = s.shape;
    poly_noisy sum = {{0, 0}, 0};
    for (int32_t i = 0; i < shape->count; i++) {
        poly_point a = shape->at[i], b = shape->at[shape->next[i]];
        poly_segment e = {a, b, hypot(b.x - a.x, b.y - a.y)};
        poly_add_edge_alone(&e, &sum);
        for (int32_t k = 0; k < i; k++) {
            poly_point c = shape->at[k], d = shape->at[shape->next[k]];
            poly_add_edge_pair(&e, &(poly_segment){c, d, hypot(d.x - c.x, d.y - c.y)}, 0, &sum);
        }
    }
    double error, value = straight_of(shape, &error);
    CHECK(error < 1e-10);
    CHECK_NEAR(value,
               ldexp(-poly_sum_value(sum.value) / 9 / (shape->area * shape->area), -shape->scale),
               2 * error + 1e-13);
}

TEST(clusters_of_edges_agree_with_all_their_pairs)
{
    for_samples(ALL_FAMILIES, 3, 300, try_all_pairs);
}

static double by_chords(sample s)
{
    poly_chords chords;
    poly_sum sum;
    CHECK(poly_chords_init(&chords, s.shape, POLY_INTEGRAL_L2));
    NEED(poly_chords_integrate(&chords, s.mesh, POLY_ALL, NULL, &sum));
    poly_chords_free(&chords);
    return ldexp(poly_sum_value(sum) / (s.shape->area * s.shape->area), -s.shape->scale);
}

TEST(in_a_convex_shape_the_straight_mean_is_l2_within_its_error_however_thin)
{
    const int sizes[] = {3, 4, 7, 30, 120, 450};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        sample round = sample_of_family("regular", sizes[k], 1);
        for (int bits = 0; bits <= 20; bits += sizes[k] > 100 ? 10 : 2) {
            trying("%d corners, squashed by 2^%d", sizes[k], bits);
            double thin = ldexp(1, -bits), error;
            sample s =
                sample_mapped(round.shape, (double[]){0.8, -0.6 * thin, 0, 0.6, 0.8 * thin, 0});
            double value = straight_of(s.shape, &error), expected = by_chords(s);
            CHECK_NEAR(value, expected, error + 3e-14);
            CHECK(error < 1e-13 / (thin * thin));
            CHECK_NEAR(l2_of(s), expected, 2e-13);
            sample_free(s);
        }
        sample_free(round);
    }
}

static void try_widths(sample s, uint64_t *random)
{
    poly_segment edges[2 * POLY_EDGE_LIST];
    int count = s.shape->count < 2 * POLY_EDGE_LIST ? s.shape->count : 2 * POLY_EDGE_LIST,
        half = count / 2;
    int first = 1 + (int)(poly_random(random) % (uint64_t)half);
    for (int i = 0; i < count; i++) {
        poly_point from = s.shape->at[i], to = s.shape->at[s.shape->next[i]];
        edges[i] = (poly_segment){from, to, poly_distance(from, to)};
    }
    poly_noisy plain = {{0, 0}, 0};
    for (int i = 0; i < first; i++)
        for (int k = i + 1; k < first + half; k++)
            poly_add_edge_pair(&edges[i], &edges[k], 0, &plain);
    for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
        poly_edge_lists_fn *add = POLY_FOR_WIDTH(poly_add_edge_lists, width);
        poly_noisy tuned = {{0, 0}, 0};
        add(edges, first, edges, first, 0, &tuned);
        add(edges, first, edges + first, half, 0, &tuned);
        CHECK(fabs(poly_sum_value(poly_sum_minus(tuned.value, plain.value))) <= 2 * plain.error);
        CHECK_NEAR(tuned.error, plain.error, 1e-9);
    }
}

TEST(lists_of_edges_agree_with_their_pairs_in_each_vector_width)
{
    for_samples("round star coast spiral random", 3, 90, try_widths);
}

/* Any shortcut that a tolerance allows, a low order or a closed form in doubles, stays within it.
 */
TEST(a_pair_of_edges_is_within_its_tolerance)
{
    uint64_t random = 0;
    for (int i = 0; i < 20000; i++) {
        poly_point p[4] = {{i % 3 ? 0 : 5e5, 0}};
        double angle = 0;
        for (int k = 1; k < 4; k++) { /* a chain, often nearly straight or folded back */
            double length = k == 2 && i % 2 ? 0 : pow(10, -3 * poly_uniform(&random));
            angle += M_PI * (double)(poly_random(&random) % 2) +
                     pow(10, 0.2 - 6 * pow(poly_uniform(&random), 2));
            p[k] = (poly_point){p[k - 1].x + length * cos(angle), p[k - 1].y + length * sin(angle)};
        }
        if (poly_orient(p[0], p[1], p[2]) * poly_orient(p[0], p[1], p[3]) < 0 &&
            poly_orient(p[2], p[3], p[0]) * poly_orient(p[2], p[3], p[1]) < 0)
            continue;
        poly_segment e[2] = {{p[0], p[1], poly_distance(p[0], p[1])},
                             {p[2], p[3], poly_distance(p[2], p[3])}};
        poly_noisy exact = {{0, 0}, 0}, rough = exact;
        poly_add_edge_pair(&e[0], &e[1], 0, &exact);
        double tolerance = e[0].length * e[1].length * pow(e[0].length + e[1].length, 3) *
                           pow(10, -5 - 10 * poly_uniform(&random));
        POLY_FOR_WIDTH(poly_add_edge_lists, poly_widest())(e, 1, e + 1, 1, tolerance, &rough);
        trying("pair %d", i);
        CHECK(fabs(poly_sum_value(poly_sum_minus(rough.value, exact.value))) <=
              2 * tolerance + 4 * (exact.error + rough.error));
    }
}

/* The mean straight-line distance between two unit squares whose centres are `apart` along an axis.
 * The next term of the series is below 1e-16 of it from 1000 on. */
static double between_squares(double apart)
{
    return apart + 1 / (12 * apart) + 1 / (180 * apart * apart * apart);
}

TEST(parts_that_are_far_apart_keep_twelve_digits)
{
    const double within = (2 + sqrt(2) + 5 * asinh(1)) / 15;
    for (int count = 2; count <= 50; count += 12) {
        for (int bits = 10; bits <= 45; bits += 5) {
            trying("%d squares, 2^%d apart", count, bits);
            poly_text text = {0};
            double step = ldexp(1, bits), sum = count * within, error;
            for (int i = 0; i < count; i++) {
                long long x = (long long)step * i;
                poly_text_format(&text, "%s((%lld 0,%lld 0,%lld 1,%lld 1))",
                                 i ? "," : "MULTIPOLYGON(", x, x + 1, x + 1, x);
                sum += i ? 2 * (count - i) * between_squares(step * i) : 0;
            }
            poly_text_put(&text, ")");
            sample s = sample_of_text(text.items);
            CHECK_NEAR(straight_of(s.shape, &error), sum / count / count, 1e-13);
            CHECK(error < 1e-12);
            sample_free(s);
            poly_text_free(&text);
        }
    }
}

/* The integral of sqrt(x^2 + y^2) over a tooth of width 1 and height h, and another that is `gap`
 * to its side. The integral over both heights is in closed form, and Simpson's rule does the rest.
 */
static long double between_teeth(long double gap, long double h)
{
    enum { STEPS = 512 };
    long double sum = 0;
    for (int k = 1 - STEPS; k < STEPS; k++) {
        long double x = fabsl(gap + (long double)k / STEPS), r = hypotl(x, h),
                    heights = (x > 0 ? h * x * x * asinhl(h / x) : 0) + h * h * r -
                              2 * (r * r * r - x * x * x) / 3;
        sum += (k % 2 ? 4 : 2) * (1 - fabsl((long double)k / STEPS)) * heights;
    }
    return sum / (3 * STEPS);
}

TEST(the_error_is_a_bound_where_equal_teeth_round_alike)
{
    for (int count = 3; count <= 81; count *= 3) {
        for (int height = 3000; height <= 3000000; height *= 10) {
            trying("%d teeth of height %d", count, height);
            poly_text text = {0};
            long double sum = 0;
            for (int i = 0; i < count; i++) {
                poly_text_format(&text, "%s((%d 0,%d 0,%d %d,%d %d))", i ? "," : "MULTIPOLYGON(",
                                 3 * i, 3 * i + 1, 3 * i + 1, height, 3 * i, height);
                sum += (i ? 2 : 1) * (count - i) * between_teeth(3 * i, height);
            }
            poly_text_put(&text, ")");
            sample s = sample_of_text(text.items);
            double error, value = straight_of(s.shape, &error);
            CHECK_NEAR(value, (double)(sum / count / count / height / height), error);
            sample_free(s);
            poly_text_free(&text);
        }
    }
}

/* The two methods share nothing. A loose tolerance must give a true bound too. */
static void try_projections(sample s, uint64_t *random)
{
    const poly_shape *shape = s.shape;
    poly_span all = {0, shape->count};
    double exact, noise, value, error, tolerance = pow(10, -2 - 9 * poly_uniform(random));
    NEED(poly_straight_integral(shape, all, shape->area, 0, NULL, &exact, &noise));
    NEED(poly_integrate_projections(shape, all, shape->area, tolerance, 1e5, NULL, &value, &error));
    CHECK(fabs(value - exact) <= error + noise && error <= (tolerance + 1e-11) * value);
    NEED(poly_straight_integral(shape, all, shape->area, tolerance, NULL, &value, &error));
    CHECK(fabs(value - exact) <= error + noise && error <= (tolerance + 1e-11) * value);
}

TEST(projections_agree_with_the_sum_round_the_boundary)
{
    for_samples(ALL_FAMILIES, 6, 200, try_projections);
}

/* Equally spaced directions would all meet its ripple at the same phase. */
TEST(projections_notice_the_ripple_of_a_regular_star)
{
    for (int tips = 8; tips <= 128; tips *= 2) {
        poly_point corners[256];
        for (int i = 0; i < 2 * tips; i++)
            corners[i] = (poly_point){(i % 2 ? 0.2 : 1) * cos(M_PI * i / tips),
                                      (i % 2 ? 0.2 : 1) * sin(M_PI * i / tips)};
        sample s = {NULL, NULL};
        NEED(poly_shape_new(&(poly_ring){corners, 2 * (size_t)tips, false}, 1, &s.shape, NULL));
        uint64_t random = (uint64_t)tips;
        for (int k = 0; k < 12; k++)
            try_projections(s, &random);
        sample_free(s);
    }
}
