/* The two estimators: their intervals must hold the true value. */
#include "check.h"

#include "common/outline.h"
#include "distance/search.h"
#include "estimate/estimate.h"
#include "estimate/strata.h"
#include "integral/marginals.h"
#include "mesh/dead_ends.h"

#include <math.h>
#include <stdio.h>

enum { SEEDS = 200 };

static void check_coverage(const char *name, int held)
{
    trying("%s", name);
    printf("# %s: %d of %d intervals hold the true value\n", name, held, SEEDS);
    CHECK(held >= SEEDS * 9 / 10);
}

static void try_directions(const char *name, sample s, poly_kind measure, double tolerance)
{
    double exact = (measure == POLY_BEER ? beer_of(s) : l2_of(s)) * s.shape->area * s.shape->area;
    int held = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        poly_estimate e = {0, 0};
        CHECK(poly_estimate_within(
            s.mesh, measure == POLY_BEER ? POLY_INTEGRAL_BEER : POLY_INTEGRAL_L2,
            &(poly_options){.tolerance = tolerance, .seed = seed}, INFINITY, &e));
        CHECK(e.error > 0 && e.error <= tolerance * e.value);
        held += fabs(e.value - exact) <= e.error;
    }
    check_coverage(name, held);
    sample_free(s);
}

TEST(estimates_by_directions_hold_the_true_value)
{
    const char *corridor = "POLYGON((0 0,1 0,1 0.5,6 0.5,6 0.51,1 0.51,1 1,0 1))";
    try_directions("beer, smooth", sample_of_family("coast", 30, 1), POLY_BEER, 1e-3);
    try_directions("beer, pixels", sample_of_family("sponge", 30, 1), POLY_BEER, 1e-3);
    try_directions("beer, corridor", sample_of_text(corridor), POLY_BEER, 1e-3);
    try_directions("l2, smooth", sample_of_family("coast", 30, 1), POLY_L2, 1e-4);
    try_directions("l2, pixels", sample_of_family("pixels", 30, 1), POLY_L2, 1e-4);
    try_directions("l2, corridor", sample_of_text(corridor), POLY_L2, 1e-4);
}

/* A hole of 1e-9 changes the mean by far less than the tolerance. */
static sample with_tiny_hole(sample s)
{
    outline out = {{0}, {0}, 0};
    for (int32_t c = 0; c < s.shape->count; c++)
        outline_add(&out, s.shape->given[c]);
    outline_end_ring(&out, false);
    poly_point p = oracle_point(s.shape, &(uint64_t){1});
    for (int i = 0; i < 3; i++)
        outline_add(&out, (poly_point){p.x + (i == 1) * 1e-9, p.y + (i == 2) * 1e-9});
    outline_end_ring(&out, true);
    sample holed;
    NEED(poly_shape_new(outline_rings(&out), out.rings.count, &holed.shape, NULL));
    NEED(poly_triangulate(holed.shape, &holed.mesh, NULL));
    outline_free(&out);
    return holed;
}

static poly_result estimate_of(sample s, poly_kind measure, poly_options options)
{
    poly_result result;
    NEED(measure == POLY_L1 ? poly_l1(s.shape, &options, &result, NULL)
                            : poly_l2(s.mesh, &options, &result, NULL));
    return result;
}

static void try_holes(const char *name, sample s, poly_kind measure)
{
    double exact = measure == POLY_L1 ? l1_of(s) : l2_of(s);
    sample holed = with_tiny_hole(s);
    int held = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        poly_result r =
            estimate_of(holed, measure, (poly_options){.tolerance = 5e-3, .seed = seed});
        CHECK(r.error > 0 && r.error <= 5e-3 * r.value);
        held += fabs(r.value - exact) <= r.error;
    }
    check_coverage(name, held);
    sample_free(holed);
    sample_free(s);
}

TEST(estimates_around_holes_hold_the_true_value)
{
    try_holes("l1, smooth", sample_of_family("coast", 16, 1), POLY_L1);
    try_holes("l1, rectilinear", sample_of_family("comb", 12, 1), POLY_L1);
    try_holes("l2, smooth", sample_of_family("coast", 16, 1), POLY_L2);
    try_holes("l2, rectilinear", sample_of_family("comb", 12, 1), POLY_L2);
}

static void try_brute_force(sample s, uint64_t *random)
{
    double mean[2], error[2];
    oracle_distances(s.shape, 4000, random, mean, error);
    for (int metric = 0; metric < 2; metric++) {
        poly_result r =
            estimate_of(s, metric ? POLY_L2 : POLY_L1, (poly_options){.tolerance = 5e-3});
        CHECK(fabs(r.value - mean[metric]) <= 4.5 * error[metric] + r.error);
    }
}

TEST(paths_around_holes_agree_with_brute_force)
{
    for_samples("columns rubble sponge", 4, 36, try_brute_force);
    /* The hole touches both walls, so every path across goes through one of those points. */
    sample s = sample_of_text("POLYGON((0 0,4 0,4 2,0 2),(2 0,3 1,2 2,1 1))");
    try_brute_force(s, &(uint64_t){0});
    sample_free(s);
}

static double shortest_by(poly_search *from, const poly_search *source, poly_located place)
{
    double least = INFINITY;
    from->steps.count = 0;
    CHECK(poly_search_look(from, place));
    for (size_t i = 0; i < from->steps.count; i++)
        least = fmin(least,
                     from->steps.items[i].length + source->distance[from->steps.items[i].corner]);
    return least;
}

static void try_dead_ends(sample s, uint64_t *random)
{
    const poly_part *part = s.shape->parts;
    poly_paths paths;
    poly_sampler sampler;
    int32_t *way_out = poly_find_dead_ends(s.mesh);
    CHECK(poly_paths_init(&paths, s.mesh, (poly_path_rules){.everywhere = true}, NULL));
    CHECK(poly_sampler_init(&sampler, s.mesh));
    for (int i = 0; i < 4; i++) {
        poly_mesh pruned = *s.mesh;
        poly_search source = {.paths = &paths}, whole = source,
                    part_way = {&paths, .pruned = &pruned};
        poly_located from = poly_sampler_draw(&sampler, part, poly_uniform(random), random);
        pruned.twin = poly_close_dead_ends(s.mesh, way_out);
        poly_open_dead_end(s.mesh, way_out, from.triangle, pruned.twin);
        CHECK(poly_search_from(&source, part, from));
        for (int k = 0; k < 20; k++) {
            poly_located to = poly_sampler_draw(&sampler, part, poly_uniform(random), random);
            if (!oracle_sees(s.shape, 0, from.at, to.at))
                CHECK_NEAR(shortest_by(&part_way, &source, to), shortest_by(&whole, &source, to),
                           1e-14);
        }
        poly_search_free(&source);
        poly_search_free(&whole);
        poly_search_free(&part_way);
        free(pruned.twin);
    }
    free(way_out);
    poly_sampler_free(&sampler);
    poly_paths_free(&paths);
}

TEST(no_path_is_lost_by_closing_dead_ends)
{
    for_samples(ALL_FAMILIES, 3, 120, try_dead_ends);
}

/* The cells' weights add up to each triangle's, and evenly spread draws find the centroid. */
static void try_strata(sample s, uint64_t *random)
{
    enum { DRAWS = 4000 };
    const poly_part *part = s.shape->parts;
    poly_terrain terrain = {POLY_NEW(double, s.mesh->count),
                            POLY_ZEROED(poly_pilot_distances, s.shape->count)};
    double *share = POLY_ZEROED(double, s.shape->part_count),
           *weight = POLY_ZEROED(double, s.mesh->count);
    for (int32_t t = 0; t < s.mesh->count; t++)
        terrain.density[t] = 0.5 + poly_uniform(random);
    share[0] = 1;
    poly_sampler sampler;
    CHECK(poly_stratify(&sampler, s.mesh, terrain, share, 1000));
    for (int32_t i = 0; i < sampler.count; i++)
        weight[sampler.triangles[i]] += sampler.before[i + 1] - sampler.before[i];
    double all = sampler.before[sampler.count], centre = 0, drawn = 0;
    for (int32_t t = 0; t < s.mesh->count; t++) {
        const int32_t *corners = s.mesh->corner + 3 * (size_t)t;
        bool own = poly_part_of(s.shape, corners[0]) == part;
        CHECK(fabs(weight[t] - own * terrain.density[t] * poly_triangle_area(s.mesh, t)) <
              1e-13 * all);
        for (int k = 0; k < 3; k++)
            centre += weight[t] / all * s.shape->at[corners[k]].x / 3;
    }
    for (int i = 0; i < DRAWS; i++)
        drawn +=
            poly_sampler_draw(&sampler, part, (i + poly_uniform(random)) / DRAWS, random).at.x /
            DRAWS;
    /* Independent draws would have a standard error of about three times this bound. */
    CHECK(fabs(drawn - centre) < 1e-3 * part->span);
    poly_sampler_free(&sampler);
    POLY_FREE(terrain.density, terrain.from_pilot, share, weight);
}

TEST(strata_keep_the_density_and_spread_the_draws)
{
    for_samples(ALL_FAMILIES, 2, 100, try_strata);
}

TEST(an_estimate_is_the_same_on_any_threads_and_exact_where_that_is_cheaper)
{
    sample s = sample_of_family("columns", 40, 0), large = sample_of_family("round", 3000, 0),
           small = sample_of_family("star", 20, 0);
    poly_result one = estimate_of(s, POLY_L2, (poly_options){.jobs = 1}),
                three = estimate_of(s, POLY_L2, (poly_options){.jobs = 3});
    CHECK(one.value == three.value && one.error == three.error);
    one = estimate_of(large, POLY_L2, (poly_options){.jobs = 1, .tolerance = 1e-4});
    three = estimate_of(large, POLY_L2, (poly_options){.jobs = 3, .tolerance = 1e-4});
    CHECK(one.error > 0 && one.value == three.value &&
          fabs(one.value - l2_of(large)) < 3 * one.error);
    one = estimate_of(small, POLY_L2, (poly_options){.tolerance = 1e-2});
    CHECK(one.error == 0 && one.value == l2_of(small));
    sample_free(s);
    sample_free(large);
    sample_free(small);
}

/* A hall, a thin corridor that winds to and fro, and a small room at its end. */
static sample far_room(uint64_t *random)
{
    int legs = 2 * (1 + (int)(poly_random(random) % 8));
    double width = pow(10, -2 - 3 * poly_uniform(random)), room = 0.02 + 0.2 * poly_uniform(random),
           end = 10.25 + 0.25 * legs;
    outline out = {{0}, {0}, 0};
    outline_add(&out, (poly_point){0, 0});
    outline_add(&out, (poly_point){10, 0});
    for (int side = 1; side >= -1;
         side -= 2) { /* out along the right wall, and back along the left */
        double w = side * width;
        outline_add(&out, (poly_point){side > 0 ? 10 : end, 1 - w});
        for (int i = 0; i < 2 * legs; i++) {
            int k = side > 0 ? i : 2 * legs - 1 - i;
            outline_add(&out, (poly_point){10.25 + 0.25 * (k >> 1) + (k & 2 ? -w : w),
                                           ((k + 1) & 2 ? 9 : 1) - w});
        }
        outline_add(&out, (poly_point){side > 0 ? end : 10, 1 - w});
        for (int k = 0; side > 0 && k < 4; k++)
            outline_add(&out, (poly_point){end + (k == 1 || k == 2 ? room : 0),
                                           1 + (k < 2 ? -room : room)});
    }
    outline_add(&out, (poly_point){10, 10});
    outline_add(&out, (poly_point){0, 10});
    outline_end_ring(&out, false);
    sample s;
    NEED(poly_shape_new(outline_rings(&out), 1, &s.shape, NULL));
    NEED(poly_triangulate(s.shape, &s.mesh, NULL));
    outline_free(&out);
    return s;
}

static bool holds(sample s, poly_kind measure, double tolerance, uint64_t seed, double truth,
                  double doubt)
{
    poly_result r =
        estimate_of(s, measure, (poly_options){.tolerance = tolerance, .seed = seed, .jobs = 1});
    CHECK(r.error > 0 && r.error <= tolerance * r.value);
    return fabs(r.value - truth) <= hypot(r.error, doubt);
}

TEST(estimates_with_far_rooms_and_islands_hold_the_true_value)
{
    for (poly_kind measure = POLY_L1; measure <= POLY_L2; measure++) {
        sample lake = sample_of_family("columns", 40, 1);
        poly_result fine =
            estimate_of(lake, measure, (poly_options){.tolerance = 3e-5, .seed = 1000});
        for (int digits = 2; digits <= 3; digits++) {
            int rooms = 0, islands = 0;
            for (uint64_t seed = 0; seed < 200; seed++) {
                trying("far room %d", (int)seed);
                sample simple = far_room(&(uint64_t){seed}), holed = with_tiny_hole(simple);
                rooms += holds(holed, measure, pow(10, -digits), seed,
                               measure == POLY_L1 ? l1_of(simple) : l2_of(simple), 0);
                islands += holds(lake, measure, pow(10, -digits), seed, fine.value, fine.error);
                sample_free(holed);
                sample_free(simple);
            }
            printf("# %s at 1e-%d: %d of 200 intervals hold with far rooms, and %d with islands\n",
                   poly_kind_name(measure), digits, rooms, islands);
            CHECK(rooms >= 180 && islands >= 180);
        }
        sample_free(lake);
    }
}

/* A tiny turn makes some edges nearly, but not exactly, parallel to the axes. */
static void try_taxicab(sample s, uint64_t *random)
{
    double angle = 1e-17 * (double)(poly_random(random) % 50), value;
    sample turned = sample_mapped(s.shape, (double[]){1, angle, 0, -angle, 3, 0});
    CHECK(poly_taxicab_integral(turned.shape, turned.shape->parts, &value));
    CHECK_NEAR(ldexp(value / (turned.shape->area * turned.shape->area), -turned.shape->scale),
               l1_of(turned), 1e-13);
    sample_free(turned);
}

TEST(the_straight_taxicab_mean_is_l1_in_a_convex_shape)
{
    for_samples("regular", 40, 60, try_taxicab);
    sample frame = sample_of_text("POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))");
    double value;
    CHECK(poly_taxicab_integral(frame.shape, frame.shape->parts, &value));
    /* On each axis: columns of 3, 2 and 3 squares. Pairs in one are 1/3 apart, and others 1 or 2.
     */
    CHECK_NEAR(ldexp(value, -5 * frame.shape->scale), 2 * (22.0 / 3 + 24 + 2 * 18), 1e-14);
    sample_free(frame);
}
