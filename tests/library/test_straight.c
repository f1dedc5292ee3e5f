/* The mean straight-line distance. */
#include "check.h"
#include "exact/predicates.h"
#include "integral/chords.h"
#include "integral/edge_pairs.h"
#include "integral/straight.h"

#include <math.h>

/* It sets the relative error that is claimed. */
static double straight_of(const poly_shape *shape, double *error)
{
    double value;
    NEED(poly_straight_integral(shape, (poly_span){0, shape->count}, shape->area, NULL, &value,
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
        CHECK(fabs(poly_sum_value(poly_sum_minus(tuned.value, plain.value))) <=
              8 * sqrt(plain.variance));
        CHECK_NEAR(tuned.variance, plain.variance, 1e-9);
    }
}

TEST(lists_of_edges_agree_with_their_pairs_in_each_vector_width)
{
    for_samples("round star coast spiral random", 3, 90, try_widths);
}
