/* Visible pairs against brute force, on cases full of ties; and sums over point sets. */
#include "check.h"

#include "pairs/band.h"
#include "pairs/halfplanes.h"
#include "points/grid.h"

#include <math.h>

static void compare_counts(sample s, const poly_point *points, size_t count, size_t stride)
{
    int64_t *sees = POLY_ZEROED(int64_t, count), twice = 0;
    poly_pairs result;
    NEED(poly_vispairs(s.mesh, points, count, true, &(poly_options){.jobs = stride > 1 ? 2 : 1},
                       sees, &result, NULL));
    for (size_t i = 0; i < count; i++) {
        twice += sees[i] > 0 ? sees[i] : 0;
        if (i % stride)
            continue;
        int64_t expected = -1; /* it sees itself too, if it is inside */
        for (size_t j = 0; j < count; j++)
            expected += (sees[j] >= 0 || i == j) && oracle_sees(s.shape, -1, points[i], points[j]);
        CHECK_NEAR((double)sees[i], (double)expected, 0);
    }
    CHECK((uint64_t)twice == 2 * result.pairs);
    free(sees);
}

static void try_ties(sample s, uint64_t *random)
{
    poly_point points[30];
    for (size_t i = 0; i < 30; i++)
        points[i] = awkward_point(s, points, i, random);
    compare_counts(s, points, 30, 1);
}

TEST(pairs_equal_brute_force_on_cases_full_of_ties)
{
    for_samples("pixels lattice rubble", 700, 24, try_ties);
    for_samples(ALL_FAMILIES, 20, 40, try_ties);
}

static void try_corners(sample s, uint64_t *random)
{
    (void)random;
    compare_counts(s, s.shape->given, (size_t)s.shape->count, 1);
}

TEST(pairs_of_corners_equal_brute_force)
{
    for_samples(ALL_FAMILIES, 10, 60, try_corners);
}

static void try_grid(sample s, uint64_t *random)
{
    poly_point_list grid = {0};
    double step = ldexp(1, (int)floor(log2(s.shape->area / 5000) / 2));
    NEED(poly_grid_candidates(s.shape, step, 1000000, &grid, NULL));
    compare_counts(s, grid.items, grid.count, 1500 + poly_random(random) % 100);
    free(grid.items);
}

TEST(pairs_on_large_grids_equal_brute_force_at_sampled_points)
{
    for_samples("star coast pockets comb pixels lattice rubble columns", 2, 40, try_grid);
}

static void try_grid_points(sample s, uint64_t *random)
{
    (void)random;
    poly_point_list grid = {0};
    poly_pairs result;
    NEED(poly_grid_candidates(s.shape, 0.5, 1000000, &grid, NULL));
    NEED(poly_vispairs(s.mesh, grid.items, grid.count, true, &(poly_options){.jobs = 1}, NULL,
                       &result, NULL));
    uint64_t inside = 0;
    for (int i = 2 * (int)s.shape->low.x; i <= 2 * (int)s.shape->high.x; i++)
        for (int j = 2 * (int)s.shape->low.y; j <= 2 * (int)s.shape->high.y; j++)
            inside += oracle_sees(s.shape, -1, (poly_point){i / 2.0, j / 2.0},
                                  (poly_point){i / 2.0, j / 2.0});
    CHECK(result.points == inside);
    free(grid.items);
}

TEST(a_grid_has_every_point_in_the_shape)
{
    for_samples(GRID_FAMILIES, 10, 30, try_grid_points);
}

TEST(counts_pass_32_bits_and_points_in_line_stay_fast)
{
    enum { COUNT = 100000 };
    sample s = sample_of_text("POLYGON((0 0,131072 0,131072 3,65536 1,0 3))");
    poly_point *points = POLY_ZEROED(poly_point, COUNT);
    for (int i = 0; i < COUNT; i++)
        points[i] = (poly_point){i + 10000, 1};
    poly_pairs result;
    NEED(poly_vispairs(s.mesh, points, COUNT, false, NULL, NULL, &result, NULL));
    CHECK(result.pairs == (uint64_t)COUNT * (COUNT - 1) / 2);
    points[7].y = -1;
    CHECK(poly_vispairs(s.mesh, points, COUNT, false, NULL, NULL, &result, NULL) == POLY_OUTSIDE &&
          result.points == 7);
    free(points);
    sample_free(s);
}

static void try_extreme_scales(sample s, uint64_t *random)
{
    poly_point points[2][25];
    int64_t sees[2][25];
    const double m[6] = {0x1p-400, 0, 0, 0, 0x1p-500, 0};
    sample both[2] = {s, sample_mapped(s.shape, m)};
    for (size_t i = 0; i < 25; i++) {
        points[0][i] = awkward_point(s, points[0], i, random);
        points[1][i] = (poly_point){points[0][i].x * m[0], points[0][i].y * m[4]};
    }
    for (int k = 0; k < 2; k++)
        NEED(poly_vispairs(both[k].mesh, points[k], 25, true, &(poly_options){.jobs = 1}, sees[k],
                           &(poly_pairs){0, 0}, NULL));
    CHECK(memcmp(sees[0], sees[1], sizeof sees[0]) == 0);
    sample_free(both[1]);
}

TEST(pairs_survive_extreme_scales)
{
    for_samples("lattice rubble", 50, 20, try_extreme_scales);
}

static bool by_parity(void *context, size_t row, int32_t column)
{
    (void)context;
    return (row + (size_t)column) % 2;
}

TEST(every_band_scan_agrees_with_a_plain_loop)
{
    enum { COLUMNS = 40, ROOM = COLUMNS + POLY_BAND_PADDING, ROWS = 200 };
    for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
        uint64_t random = 6;
        double value[ROOM] = {0}, slope[ROOM] = {0}, weight[ROOM] = {0}, gain[ROOM] = {0},
               expected[ROOM] = {0};
        poly_band_row rows[ROWS];
        for (int c = 0; c < COLUMNS; c++) {
            value[c] = (double)(poly_random(&random) % 9);
            slope[c] = (double)(poly_random(&random) % 3);
            weight[c] = c + 1;
        }
        for (int r = 0; r < ROWS; r++)
            rows[r] = (poly_band_row){r % 5, r % 3,  r % 7 ? 0.5 : INFINITY, r - 50,
                                      0,     r % 19, r % (COLUMNS + 1)};
        poly_band_scan_for(width)(&(poly_band){value, slope, weight, gain, by_parity, NULL}, rows,
                                  ROWS);
        for (size_t r = 0; r < ROWS; r++) {
            double own = 0;
            for (int32_t c = rows[r].first; c < rows[r].end; c++) {
                double excess = value[c] - rows[r].value - slope[c] * rows[r].slope;
                bool paired = fabs(excess) > rows[r].margin ? excess > 0 : by_parity(NULL, r, c);
                own += paired ? weight[c] : 0;
                expected[c] += paired ? rows[r].weight : 0;
            }
            CHECK(rows[r].gain == own);
        }
        for (int c = 0; c < ROOM; c++)
            CHECK(gain[c] == expected[c]);
    }
}

/* Half of the points are in two tight clusters, which defeats buckets and forces the sort. */
TEST(halfplane_counts_equal_a_loop_over_all_pairs)
{
    enum { COUNT = 6000 };
    static poly_dual_point points[COUNT];
    static poly_dual_line lines[COUNT];
    static poly_point places[COUNT][3];
    static double line_gains[COUNT];
    uint64_t random = 7;
    for (int i = 0; i < COUNT; i++) {
        int column = i / 100, stripe = i / 94;
        double a = (double)(poly_random(&random) % 64), b = column, t = stripe / 64.0,
               s = (double)(poly_random(&random) % 64) - 16;
        if (i < COUNT / 2) {
            a = 1000 * (i % 2) + a / 64;
            b /= 64;
        }
        int32_t first = i % 3 ? 0 : (int32_t)(poly_random(&random) % COUNT);
        memcpy(places[i], (poly_point[]){{b, a}, {0, s}, {1, s + t}}, sizeof places[i]);
        points[i] =
            (poly_dual_point){a, b,         1e-9,  places[i],
                              0, 1 + i % 3, first, i % 5 ? COUNT : first + (COUNT - first) / 2};
        lines[i] =
            (poly_dual_line){t, s, 1e-9, i % 2 ? 1 : -2, 0, &places[i][1], &places[i][2], i % 2};
    }
    CHECK(poly_count_halfplanes(points, COUNT, lines, 0, COUNT));
    for (int i = 0; i < COUNT; i++) {
        double expected = 0;
        for (int32_t j = points[i].first; j < points[i].end; j++) {
            double excess = points[i].a - points[i].b * lines[j].t - lines[j].s;
            bool left = excess > 0 || (excess == 0 && lines[j].closed);
            expected += left ? lines[j].weight : 0;
            line_gains[j] += left ? points[i].weight : 0;
        }
        CHECK((double)points[i].gain == expected);
    }
    for (int j = 0; j < COUNT; j++)
        CHECK(lines[j].gain == line_gains[j]);
}

TEST(l1_sums_equal_a_loop_over_all_pairs)
{
    enum { COUNT = 300 };
    static double x[COUNT * 7];
    uint64_t random = 8;
    for (size_t dimension = 1; dimension <= 7; dimension += 2) {
        for (size_t i = 0; i < COUNT * dimension; i++)
            x[i] = 1e9 + (i % 2 ? poly_uniform(&random) : (double)(poly_random(&random) % 5));
        long double expected = 0;
        for (size_t i = 0; i < COUNT * dimension; i++)
            for (size_t j = i % dimension; j < i; j += dimension)
                expected += fabs(x[i] - x[j]);
        double sum;
        NEED(poly_l1_sum(x, COUNT, dimension, &sum, NULL));
        CHECK_NEAR(sum, (double)expected, 1e-15);
    }
}
