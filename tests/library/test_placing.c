/* Giving shapes their points: the spatial index, clipping and snapping, against brute force. */
#include "check.h"

#include <math.h>

enum { POINTS = 1500 };

static double distance_to_boundary(const poly_shape *shape, poly_point p)
{
    long double least = INFINITY;
    for (int32_t e = 0; e < shape->count; e++) {
        poly_point a = shape->given[e], b = shape->given[shape->next[e]];
        long double dx = (long double)b.x - a.x, dy = (long double)b.y - a.y,
                    x = (long double)p.x - a.x, y = (long double)p.y - a.y;
        long double t = fminl(fmaxl((x * dx + y * dy) / (dx * dx + dy * dy), 0), 1);
        least = fminl(least, hypotl(x - t * dx, y - t * dy));
    }
    return (double)least;
}

static void compare_placing(const poly_shape *original, const poly_item *set, double snap,
                            double size)
{
    sample s = sample_mapped(original, (double[]){1, 0, 0, 0, 1, 0});
    poly_mesh_free(s.mesh);
    poly_item *item;
    NEED(poly_item_new("shape", s.shape, NULL, &item, NULL));
    NEED(poly_item_place_points(item, &(poly_request){.points = set, .clip = true, .snap = snap},
                                NULL));
    const poly_weighted_point *kept = item->points, *end = kept + item->point_count;
    for (const poly_weighted_point *p = set->points; p < set->points + set->point_count; p++) {
        bool taken = kept < end && kept->index == p->index;
        double distance = oracle_sees(s.shape, -1, p->at, p->at) ? 0
                          : snap > 0 ? fmax(distance_to_boundary(s.shape, p->at), 1e-300)
                                     : INFINITY;
        CHECK(taken == (distance <= snap) ||
              (distance > 0 && fabs(distance - snap) < 1e-13 * size));
        if (!taken)
            continue;
        CHECK((distance > 0) == (kept->moved > 0) && fabs(kept->moved - distance) < 1e-13 * size);
        CHECK(kept->weight == p->weight &&
              (distance == 0 || oracle_sees(s.shape, -1, kept->at, kept->at)));
        kept++;
    }
    CHECK(kept == end && item->has_points);
    poly_item_free(item);
}

/* The first few shapes scan the points, and the later ones search their tree. */
static void try_placing(sample s, uint64_t *random)
{
    double size = s.shape->high.x - s.shape->low.x + s.shape->high.y - s.shape->low.y;
    poly_weighted_point *points = POLY_ZEROED(poly_weighted_point, POINTS);
    for (int64_t i = 0; i < POINTS; i++) {
        poly_point p = {s.shape->low.x + size * (0.8 * poly_uniform(random) - 0.1),
                        s.shape->low.y + size * (0.8 * poly_uniform(random) - 0.1)};
        points[i] = (poly_weighted_point){i % 8 ? p : awkward_point(s, NULL, 0, random), (double)i,
                                          .index = 2 * i};
    }
    poly_item *set;
    NEED(poly_item_new("points", NULL, NULL, &set, NULL));
    NEED(poly_item_set_points(set, points, POINTS, 0, NULL));
    for (int turn = 0; turn < 6; turn++)
        compare_placing(s.shape, set, turn % 3 == 1 ? size / 50 : 0, size);
    poly_item_free(set);
    free(points);
}

TEST(clipping_and_snapping_equal_brute_force)
{
    for_samples("star spiral random coast lattice rubble spikes", 2, 24, try_placing);
}

TEST(an_item_takes_only_points_that_records_can_hold)
{
    poly_item *set;
    NEED(poly_item_new("points", NULL, NULL, &set, NULL));
    const poly_weighted_point bad[] = {{.index = 0},
                                       {.weight = -1, .index = 1},
                                       {.at.x = NAN, .index = 1},
                                       {.index = 1, .name = "a b"},
                                       {.index = 1, .name = ""}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        CHECK(poly_item_set_points(set, (poly_weighted_point[]){{.index = 0}, bad[i]}, 2, 0,
                                   NULL) == POLY_BAD_INPUT);
    NEED(
        poly_item_set_points(set, &(poly_weighted_point){.index = 7, .name = "a%20b"}, 1, 0, NULL));
    NEED(poly_item_set_points(set, set->points, 1, 0, NULL));
    CHECK(set->point_count == 1 && strcmp(set->points->name, "a%20b") == 0);
    CHECK(poly_item_place_points(set, &(poly_request){.grid = 1}, NULL) != POLY_OK);
    poly_item_free(set);
}
