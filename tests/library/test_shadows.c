/* The Beer index from shadows, against the paper's rotating trapezoids. */
#include "check.h"
#include "integral/shadows.h"
#include "pairs/tally.h"
#include "sight/rotating.h"

#include <math.h>
#include <stdio.h>

static double by_trapezoids(sample s)
{
    poly_chords chords;
    poly_sum sum;
    CHECK(poly_chords_init(&chords, s.shape, POLY_INTEGRAL_BEER));
    NEED(poly_chords_integrate(&chords, s.mesh, POLY_ALL, NULL, &sum));
    poly_chords_free(&chords);
    return poly_sum_value(sum) / (s.shape->area * s.shape->area);
}

static poly_bounded by_shadows(sample s, poly_width width, bool tuned)
{
    poly_shadows shadows;
    poly_bounded seen;
    NEED(poly_shadows_init(&shadows, s.mesh, NULL) ? POLY_OK : POLY_NO_MEMORY);
    shadows.tangents.kernel = poly_wedge_kernel_for(width);
    shadows.kernel = tuned ? poly_shadow_kernel_for(width) : NULL;
    NEED(poly_shadows_integrate(&shadows, POLY_ALL, NULL, &seen, NULL));
    poly_shadows_free(&shadows);
    return seen;
}

static void try_kernels(sample s, uint64_t *random)
{
    (void)random;
    poly_bounded plain = by_shadows(s, poly_widest(), false);
    CHECK_NEAR(poly_sum_value(plain.value) / (s.shape->area * s.shape->area), by_trapezoids(s),
               1e-13);
    for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
        poly_bounded tuned = by_shadows(s, width, true);
        CHECK(fabs(poly_sum_value(poly_sum_minus(tuned.value, plain.value))) <=
              tuned.bound + plain.bound);
        CHECK(tuned.bound < 1e-11 * s.shape->area * s.shape->area);
    }
}

TEST(shadows_agree_with_trapezoids_and_each_kernel_keeps_its_bound)
{
    for_samples(ALL_FAMILIES, 12, 150, try_kernels);
}

/* A turn leaves collinear corners nearly collinear, and a shear makes every angle tiny. */
static void try_degenerate(sample s, uint64_t *random)
{
    double angle = 7 * poly_uniform(random),
           far = (double)(UINT64_C(1) << poly_random(random) % 36);
    double maps[2][6] = {{1, far, 0, 1, far + 1, 0},
                         {cos(angle), sin(angle), far, -sin(angle), cos(angle), 0.1}};
    bool touches = false; /* then rounding would make it invalid */
    for (int32_t c = 0; c < s.shape->count; c++)
        touches |= poly_corners_at(s.shape, c).end - poly_corners_at(s.shape, c).first > 1;
    for (int i = 0; i < 2 - touches; i++) {
        sample mapped = sample_mapped(s.shape, maps[i]);
        CHECK_NEAR(beer_of(mapped), by_trapezoids(mapped), 1e-12);
        sample_free(mapped);
    }
}

TEST(shadows_agree_with_trapezoids_on_degenerate_shapes)
{
    for_samples(GRID_FAMILIES, 12, 80, try_degenerate);
}

/* A band that zigzags, with no line of sight past a bend but along its own width. */
static sample zigzag(int legs)
{
    poly_point *corners = malloc(2 * (size_t)(legs + 1) * sizeof *corners);
    NEED(corners ? POLY_OK : POLY_NO_MEMORY);
    for (int i = 0; corners && i <= legs; i++) {
        corners[i] = (poly_point){1.1 * i, i % 2 * 3.3};
        corners[2 * legs + 1 - i] = (poly_point){1.1 * i, i % 2 * 3.3 + 0.1};
    }
    sample s;
    NEED(poly_shape_new(&(poly_ring){corners, 2 * (size_t)(legs + 1), false}, 1, &s.shape, NULL));
    NEED(poly_triangulate(s.shape, &s.mesh, NULL));
    free(corners);
    return s;
}

TEST(a_small_index_keeps_its_digits)
{
    for (int legs = 30; legs <= 30000; legs *= 10) {
        trying("%d legs", legs);
        sample s = zigzag(legs);
        double index = beer_of(s);
        CHECK(index > 1.0 / legs && index < 1.1 / legs);
        CHECK_NEAR(index, by_trapezoids(s), 1e-12);
        sample_free(s);
    }
}

static bool add_up(void *context, const poly_rotating *batch, size_t count)
{
    void **both = context;
    poly_chords_add(both[0], batch, count, both[1]);
    return true;
}

TEST(among_many_holes_the_sweeps_take_over_and_agree)
{
    sample s = sample_of_family("pickets", 900, 1);
    poly_walk *walk = poly_walk_new(s.mesh);
    CHECK(poly_walk_try(walk, NULL) == POLY_OVER_LIMIT);
    poly_chords chords;
    poly_sum walked = {0, 0};
    CHECK(poly_chords_init(&chords, s.shape, POLY_INTEGRAL_BEER));
    NEED(poly_walk_edges(walk, (poly_span){0, s.shape->count},
                         &(poly_walk_sink){add_up, NULL, (void *[]){&chords, &walked}}));
    double index = poly_sum_value(walked) / (s.shape->area * s.shape->area);
    CHECK_NEAR(by_trapezoids(s), index, 1e-13);
    CHECK_NEAR(beer_of(s), index, 1e-13);
    poly_chords_free(&chords);
    poly_walk_free(walk);
    sample_free(s);
}

/* The corners and a half-integer grid, so that many points are on walls, diagonals and rays. */
static void try_sweep_counts(sample s, uint64_t *random)
{
    enum { MOST = 400 };
    poly_point points[MOST];
    int32_t count = 0;
    for (; count < s.shape->count && count < MOST / 2; count++)
        points[count] = s.shape->given[count];
    for (int i = 0; i < MOST / 2; i++) {
        poly_point a = s.shape->given[poly_random(random) % (uint64_t)s.shape->count],
                   b = s.shape->given[poly_random(random) % (uint64_t)s.shape->count];
        points[count++] = (poly_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
    }
    poly_sites sites;
    _Atomic int64_t seen[2][MOST] = {{0}};
    CHECK(poly_sites_init(&sites, s.mesh, points, count));
    for (int sweeps = 0; sweeps < 2; sweeps++)
        CHECK(poly_count_by_per_point_visibility(&(poly_tally){&sites, seen[sweeps], NULL},
                                                 sweeps ? 1 : INT32_MAX));
    for (int32_t site = 0; site < sites.count; site++)
        CHECK(seen[0][site] == seen[1][site]);
    poly_sites_free(&sites);
}

TEST(the_rotational_sweep_counts_the_same_pairs_as_the_expansion)
{
    for_samples("columns sponge rubble pickets", 25, 120, try_sweep_counts);
}
