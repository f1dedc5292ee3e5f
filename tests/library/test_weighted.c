/* The measures over weighted points: against brute force, on cases full of ties; the tuned versions
 * against the plain ones; and a fine grid against the values over area. */
#include "check.h"

#include "distance/distances.h"
#include "points/grid.h"

#include <math.h>

enum { MOST = 40 };

static const poly_options one_thread = {.jobs = 1};

typedef struct cloud {
    poly_point at[MOST];
    double weight[MOST];
    size_t count;
} cloud;

/* Whole weights with zeros among them, fractions, or weights of very different sizes. */
static cloud awkward_cloud(sample s, size_t tries, uint64_t *random)
{
    cloud c = {{s.shape->given[0]}, {1}, 1};
    uint64_t kind = poly_random(random) % 3;
    for (size_t i = 1; i < tries; i++) {
        poly_point p = c.at[c.count] = awkward_point(s, c.at, c.count, random);
        c.weight[c.count] = kind == 0
                                ? (double)(poly_random(random) % 4)
                                : ldexp(poly_uniform(random),
                                        kind == 1 ? 0 : (int)(poly_random(random) % 200) - 100);
        c.count += oracle_sees(s.shape, -1, p, p);
    }
    return c;
}

/* `table` has what each pair adds, and is infinite for those that do not count. */
static void compare_means(sample s, poly_kind measure, const cloud *c, const double *table)
{
    double each[MOST];
    poly_result result, plain;
    NEED(poly_measure_points(s.mesh, measure, c->at, c->weight, c->count, &one_thread, each,
                             &result, NULL));
    NEED(poly_measure_points(s.mesh, measure, c->at, c->weight, c->count, &one_thread, NULL, &plain,
                             NULL));
    long double sum = 0, pairs = 0, weight = 0;
    for (size_t i = 0; i < c->count; i++) {
        long double own = 0, reach = 0;
        for (size_t j = 0; j < c->count; j++) {
            own += isinf(table[i * c->count + j]) ? 0 : c->weight[j] * table[i * c->count + j];
            reach += isinf(table[i * c->count + j]) ? 0 : c->weight[j];
        }
        if (reach > 0)
            CHECK_NEAR(each[i], (double)(own / reach), 1e-14);
        else
            CHECK(isnan(each[i]));
        sum += c->weight[i] * own;
        pairs += c->weight[i] * reach;
        weight += c->weight[i];
    }
    CHECK_NEAR(result.value, (double)(sum / pairs), 1e-14);
    CHECK_NEAR(plain.value, result.value, 0);
    if (measure != POLY_BEER)
        CHECK_NEAR(result.connected, (double)(pairs / weight / weight), 1e-14);
}

typedef struct expected_pairs {
    const double *table;
    size_t count, next; /* the place in the table after the last pair */
} expected_pairs;

static void skip_unlisted(expected_pairs *e)
{
    while (e->next < e->count * e->count &&
           (e->next / e->count >= e->next % e->count || isinf(e->table[e->next])))
        e->next++;
}

static bool compare_pairs(void *context, const poly_pair_distance *batch, size_t count)
{
    expected_pairs *e = context;
    for (size_t i = 0; i < count; i++) {
        skip_unlisted(e);
        if (!CHECK(batch[i].first * e->count + batch[i].second == e->next))
            return false;
        CHECK_NEAR(batch[i].value, e->table[e->next++], 1e-14);
    }
    return true;
}

static void try_ties(sample s, uint64_t *random)
{
    cloud c = awkward_cloud(s, 2 + poly_random(random) % (MOST - 1), random);
    double sees[MOST * MOST] = {0};
    for (size_t k = 0; k < c.count * c.count; k++)
        sees[k] = oracle_sees(s.shape, -1, c.at[k / c.count], c.at[k % c.count]);
    compare_means(s, POLY_BEER, &c, sees);
    for (int metric = 0; metric < 2; metric++) {
        double *table = oracle_table(s.shape, metric, c.at, c.count);
        expected_pairs pairs = {table, c.count, 0};
        compare_means(s, metric ? POLY_L2 : POLY_L1, &c, table);
        CHECK(poly_distances_each(s.mesh, metric ? POLY_L2 : POLY_L1, c.at, c.count, &one_thread,
                                  compare_pairs, &pairs, NULL) == POLY_OK);
        skip_unlisted(&pairs);
        CHECK(pairs.next == c.count * c.count);
        free(table);
    }
}

TEST(weighted_points_equal_brute_force_on_cases_full_of_ties)
{
    for_samples("pixels lattice rubble", 150, 30, try_ties);
    for_samples(ALL_FAMILIES, 6, 40, try_ties);
}

TEST(two_points_where_two_parts_touch_are_one_pair_at_the_shorter_distance)
{
    sample s = sample_of_text("MULTIPOLYGON(((0 0,1 1,2 0,1 2)),((0 0,1 -5,2 0,1 -2)))");
    poly_result result;
    NEED(poly_measure_points(s.mesh, POLY_L2, (poly_point[]){{0, 0}, {2, 0}}, NULL, 2, NULL, NULL,
                             &result, NULL));
    CHECK_NEAR(result.value, sqrt(2), 1e-15);
    CHECK_NEAR(result.connected, 1, 0);
    for (uint64_t seed = 0; seed < 20; seed++)
        try_ties(s, &(uint64_t){seed});
    sample_free(s);
}

static poly_point_list grid_in(sample s, double step)
{
    poly_point_list grid = {0};
    poly_sites sites;
    NEED(poly_grid_candidates(s.shape, step, 1000000, &grid, NULL));
    CHECK(poly_sites_init(&sites, s.mesh, grid.items, (int32_t)grid.count));
    size_t kept = 0;
    for (size_t i = 0; i < grid.count; i++)
        if (sites.of_point[i] >= 0)
            grid.items[kept++] = grid.items[i];
    grid.count = kept;
    poly_sites_free(&sites);
    return grid;
}

static void compare_with_rows(const poly_distances *d, const double *weights, const double *each,
                              int32_t first)
{
    const poly_members *m = &d->members;
    poly_path_tree tree = {.pockets = NULL};
    double *row = POLY_ZEROED(double, m->count);
    for (int32_t site = first; site < m->sites->count; site += 37) {
        long double sum = 0;
        CHECK(poly_distance_row(d, &tree, site, row));
        for (int32_t other = 0; other < m->sites->count; other++) {
            int32_t member = poly_nearest_member(m, row, site, other);
            sum += member < 0 ? 0 : weights[other] * row[member];
        }
        CHECK_NEAR(each[site], (double)sum, 1e-14);
    }
    poly_path_tree_free(&tree);
    free(row);
}

/* The last turn makes a rotational sweep stand in for every expansion, in the sums alone. */
static void try_widths(sample s, uint64_t *random)
{
    poly_point_list grid = grid_in(s, ldexp(1, (int)floor(log2(s.shape->area / 300) / 2)));
    poly_sites sites;
    CHECK(poly_sites_init(&sites, s.mesh, grid.items, (int32_t)grid.count));
    double *weights = POLY_ZEROED(double, sites.count), *each = POLY_ZEROED(double, sites.count);
    long double total, *reach = POLY_ZEROED(long double, sites.count);
    for (int32_t site = 0; site < sites.count; site++)
        weights[site] = poly_uniform(random);
    for (int taxicab = 0; taxicab < 2; taxicab++) {
        poly_distances d;
        NEED(poly_distances_init(&d, &sites, weights, taxicab, &one_thread, NULL));
        size_t most_crossed = d.around.most_crossed;
        for (int turn = 0; turn <= (int)poly_widest() + (most_crossed > 0); turn++) {
            d.width = turn > (int)poly_widest() ? poly_widest() : (poly_width)turn;
            d.around.most_crossed = turn > (int)poly_widest() ? 1 : most_crossed;
            CHECK(poly_sum_distances(&d, &one_thread, &total, reach, each));
            d.around.most_crossed = most_crossed;
            compare_with_rows(&d, weights, each, turn);
        }
        poly_distances_free(&d);
    }
    poly_sites_free(&sites);
    void *blocks[] = {weights, each, reach, grid.items};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
}

TEST(sums_of_distances_on_grids_equal_their_plain_rows_in_each_vector_width)
{
    for_samples("star coast spiral comb pixels lattice rubble columns sponge pickets", 2, 40,
                try_widths);
}

static void try_tenths(sample s, uint64_t *random)
{
    poly_point_list grid = grid_in(s, ldexp(1, (int)floor(log2(s.shape->area / 3000) / 2)));
    double *weights = POLY_ZEROED(double, 2 * grid.count),
           *each = POLY_ZEROED(double, 2 * grid.count);
    for (size_t i = 0; i < grid.count; i++)
        weights[grid.count + i] = (weights[i] = (double)(poly_random(random) % 1000)) / 10;
    poly_result result;
    for (size_t k = 0; k < 2; k++)
        NEED(poly_measure_points(s.mesh, POLY_BEER, grid.items, weights + k * grid.count,
                                 grid.count, NULL, each + k * grid.count, &result, NULL));
    for (size_t i = 0; i < grid.count; i++)
        CHECK_NEAR(each[grid.count + i], each[i], 1e-15);
    free(weights);
    free(each);
    free(grid.items);
}

TEST(weights_in_tenths_see_the_same_shares_as_whole_ones)
{
    for_samples("coast comb rubble", 1, 60, try_tenths);
}

TEST(a_fine_grid_approaches_the_values_over_area)
{
    const char *const shapes[] = {"POLYGON((0 0,3 0,3 2,2 2,2 1,1 1,1 2,0 2))",
                                  "POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))"};
    for (int k = 0; k < 2; k++) {
        sample given = sample_of_text(shapes[k]);
        sample s = sample_mapped(
            given.shape, (double[]){1, 0, 1.0 / 64, 0, 1, 1.0 / 64}); /* no point is on a wall */
        double over_area[] = {beer_of(s), l1_of(s), l2_of(s)};
        for (int fine = 0; fine < 2; fine++) {
            poly_point_list grid = grid_in(s, fine ? 1.0 / 32 : 1.0 / 4);
            for (int i = 0; i < 3; i++) {
                poly_result result;
                NEED(poly_measure_points(s.mesh, (poly_kind)(POLY_BEER + i), grid.items, NULL,
                                         grid.count, NULL, NULL, &result, NULL));
                CHECK_NEAR(result.value, over_area[i], (fine ? 0.01 : 0.08) / (i ? 4 : 1));
            }
            free(grid.items);
        }
        sample_free(s);
        sample_free(given);
    }
}

TEST(weighted_points_keep_their_digits_at_extreme_scales_and_refuse_what_has_no_mean)
{
    sample ell = sample_of_text("POLYGON((0 0,2 0,2 1,1 1,1 2,0 2))");
    poly_result result;
    for (int power = -600; power <= 600; power += 400) {
        double unit = ldexp(1, power),
               weights[] = {ldexp(1, -power * 3 / 2), ldexp(3, -power * 3 / 2)};
        sample s = sample_mapped(ell.shape, (double[]){unit, 0, 0, 0, unit, 0});
        poly_point points[] = {{2 * unit, unit}, {unit, 2 * unit}};
        for (int i = 0; i < 3; i++) {
            NEED(poly_measure_points(s.mesh, (poly_kind)(POLY_BEER + i), points, weights, 2, NULL,
                                     NULL, &result, NULL));
            CHECK_NEAR(result.value, i ? 0.75 * unit : 0.625, 1e-15);
        }
        sample_free(s);
    }
    poly_point points[] = {{0, 0}, {2, 2}};
    CHECK(poly_measure_points(ell.mesh, POLY_L2, points, NULL, 2, NULL, NULL, &result, NULL) ==
          POLY_OUTSIDE);
    CHECK(poly_measure_points(ell.mesh, POLY_L2, points, NULL, 0, NULL, NULL, &result, NULL) ==
          POLY_NO_POINTS);
    CHECK(poly_measure_points(ell.mesh, POLY_L1, points, &(double){0}, 1, NULL, NULL, &result,
                              NULL) == POLY_NO_POINTS);
    CHECK(poly_measure_points(ell.mesh, POLY_BEER, points, &(double){-1}, 1, NULL, NULL, &result,
                              NULL) == POLY_BAD_INPUT);
    CHECK(poly_measure_points(ell.mesh, POLY_BEER, points, &(double){NAN}, 1, NULL, NULL, &result,
                              NULL) == POLY_BAD_INPUT);
    CHECK(poly_measure_points(ell.mesh, POLY_VISPAIRS, points, NULL, 1, NULL, NULL, &result,
                              NULL) == POLY_BAD_INPUT);
    CHECK(poly_distances_each(ell.mesh, POLY_BEER, points, 1, NULL, compare_pairs, NULL, NULL) ==
          POLY_BAD_INPUT);
    sample_free(ell);
}
