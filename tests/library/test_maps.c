/* Shortest path maps and routes, against brute force. */
#include "check.h"

#include "exact/predicates.h"

#include <math.h>

enum { SOURCES = 4, POINTS = 24, ALL = SOURCES + POINTS + 1 };

/* Grids as they are; turned; turned and rounded; or turned and far out, as in UTM. */
static sample disturbed(sample s, uint64_t *random)
{
    int how = (int)(poly_random(random) % 4);
    double angle = how ? 7 * poly_uniform(random) : 0, c = cos(angle), n = sin(angle),
           unit = pow(10, 6 + (int)(poly_random(random) % 8));
    poly_point *corners = POLY_NEW(poly_point, s.shape->count);
    poly_ring *rings = POLY_NEW(poly_ring, s.shape->ring_count);
    for (int32_t i = 0; i < s.shape->count; i++) {
        poly_point p = s.shape->given[i], q = {c * p.x - n * p.y, n * p.x + c * p.y};
        corners[i] = how == 2   ? (poly_point){round(q.x * unit) / unit, round(q.y * unit) / unit}
                     : how == 3 ? (poly_point){q.x + 500000, q.y + 4649776}
                                : q;
    }
    for (size_t r = 0; r < (size_t)s.shape->ring_count; r++) {
        rings[r] = poly_shape_ring(s.shape, r);
        rings[r].points = corners + (rings[r].points - s.shape->given);
    }
    sample moved = {NULL, NULL};
    if (poly_shape_new(rings, (size_t)s.shape->ring_count, &moved.shape, NULL) == POLY_OK)
        NEED(poly_triangulate(moved.shape, &moved.mesh, NULL));
    POLY_FREE(corners, rings);
    return moved;
}

static void choose_points(sample s, poly_point *points, size_t count, uint64_t *random)
{
    for (size_t i = 0; i < count; i++)
        do
            points[i] = awkward_point(s, points, i, random);
        while (!oracle_sees(s.shape, -1, points[i], points[i]));
}

static double nearest_by_table(const double *table, size_t sources, size_t point, size_t width)
{
    double least = INFINITY;
    for (size_t k = 0; k < sources; k++)
        least = fmin(least, table[k * width + point]);
    return least;
}

static void try_map(sample given, uint64_t *random)
{
    sample s = disturbed(given, random);
    if (!s.shape)
        return;
    size_t sources = 1 + poly_random(random) % SOURCES;
    poly_point points[ALL];
    poly_service all, each[SOURCES];
    poly_nearest_source nearest[ALL];
    choose_points(s, points, ALL, random);
    if (CHECK(poly_l2_from(s.mesh, points, sources, NULL, &all, each, NULL) == POLY_OK)) {
        CHECK(oracle_sees(s.shape, -1, all.place, all.place));
        points[ALL - 1] = all.place;
        double *table = oracle_table(s.shape, 1, points, ALL), mean = 0;
        NEED(poly_nearest_sources(s.mesh, points, sources, points, ALL, NULL, nearest, NULL));
        for (size_t i = 0; i < ALL; i++) {
            double least = nearest_by_table(table, sources, i, ALL);
            if (isinf(least) ? !CHECK(nearest[i].source < 0)
                             : CHECK_NEAR(nearest[i].distance, least, 1e-13))
                CHECK(table[(size_t)nearest[i].source * ALL + i] <= least * (1 + 1e-13) &&
                      least <= all.farthest * (1 + 1e-12));
        }
        /* The place is rounded to the coordinates. Where parts touch, it may be nearer in the
         * other. */
        if (s.shape->part_count == 1)
            CHECK(fabs(nearest[ALL - 1].distance - all.farthest) <=
                  1e-12 * all.farthest + 1e-15 * fabs(all.place.y));
        for (size_t k = 0; k < sources; k++)
            mean += each[k].share * each[k].mean;
        CHECK_NEAR(mean, all.share * all.mean, 1e-11);
        free(table);
    }
    sample_free(s);
}

TEST(maps_tile_the_shape_and_agree_with_brute_force)
{
    for_samples(ALL_FAMILIES, seeds_for(4), 50, try_map);
}

/* Each source's farthest place is taken as a point. It is at that distance, but for its rounding.
 */
static void check_farthest(sample s, const poly_point *sources, size_t count,
                           const poly_service *each)
{
    for (const poly_service *own = each; own < each + count; own++) {
        poly_nearest_source there;
        double rounding = 0x1p-48 * (fabs(own->place.x) + fabs(own->place.y));
        if (own->share > 0 && CHECK(poly_nearest_sources(s.mesh, sources, count, &own->place, 1,
                                                         NULL, &there, NULL) == POLY_OK))
            CHECK(fabs(there.distance - own->farthest) <= 1e-12 * own->farthest + rounding);
    }
}

static bool take_points(void *points, const poly_point *batch, size_t count)
{
    memcpy(points, batch, count * sizeof *batch);
    return true;
}

static poly_point any_corner(sample s, uint64_t *random)
{
    return s.shape->given[poly_random(random) % (uint64_t)s.shape->count];
}

/* A point on a side of a triangle, but for rounding. */
static poly_point on_a_side(sample s, uint64_t *random)
{
    int32_t half = (int32_t)(poly_random(random) % (3 * (uint64_t)s.mesh->count));
    poly_point a = s.shape->given[s.mesh->corner[half]];
    poly_point b = s.shape->given[s.mesh->corner[poly_half_next(half)]];
    double t = (double)(1 + poly_random(random) % 3) / 4;
    return (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/* The check on the area needs no oracle, and so can take many more and larger cases. */
static void try_area(sample given, uint64_t *random)
{
    sample s = disturbed(given, random);
    for (int k = 0; s.shape && k < 40; k++) {
        poly_point sources[SOURCES];
        poly_service all, each[SOURCES];
        NEED(poly_random_each(s.mesh, poly_random(random), SOURCES, take_points, sources, NULL));
        for (size_t i = 0; k % 3 && i < SOURCES; i++) {
            poly_point place = k % 3 == 1 ? any_corner(s, random) : on_a_side(s, random);
            sources[i] = oracle_sees(s.shape, -1, place, place) ? place : sources[i];
        }
        size_t count = 1 + (size_t)k % SOURCES;
        poly_options options = {.pinches = k % 5 ? POLY_PINCHES_OPEN : POLY_PINCHES_CLOSED};
        bool done =
            CHECK(poly_l2_from(s.mesh, sources, count, &options, &all, each, NULL) == POLY_OK);
        if (done && options.pinches == POLY_PINCHES_OPEN && s.shape->part_count == 1)
            check_farthest(s, sources, count, each);
    }
    sample_free(s);
}

TEST(maps_tile_grids_on_which_many_paths_tie)
{
    for_samples(GRID_FAMILIES " pickets", seeds_for(4), 300, try_area);
}

/* Stretching by a power of two rounds nothing. */
static void try_stretched(sample given, uint64_t *random)
{
    double stretch = poly_random(random) % 2 ? 256 : 8192;
    sample s = sample_mapped(given.shape, (double[]){stretch, 0, 0, 0, 1, 0});
    try_area(s, random);
    sample_free(s);
}

TEST(maps_tile_shapes_that_are_thousands_of_times_as_long_as_wide)
{
    for_samples(GRID_FAMILIES " pickets star random", seeds_for(4), 100, try_stretched);
}

/* The mean distance from a corner of the unit square is (sqrt 2 + asinh 1) / 3. */
TEST(sources_share_a_square_as_its_closed_form_says)
{
    sample square = sample_of_text("POLYGON((0 0,2 0,2 2,0 2))");
    const poly_point corners[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {0, 0}};
    poly_service all, each[5];
    NEED(poly_l2_from(square.mesh, corners, 5, NULL, &all, each, NULL));
    CHECK_NEAR(all.mean, (sqrt(2) + asinh(1)) / 3, 1e-14);
    CHECK_NEAR(all.farthest, sqrt(2), 1e-14);
    for (int k = 0; k < 4; k++)
        CHECK_NEAR(each[k].share, 0.25, 1e-14);
    CHECK(each[4].share == 0);
    sample_free(square);
}

/* Each source of a square grid serves four unit squares, from their corners. */
TEST(a_crowd_of_sources_shares_a_square_as_its_closed_form_says)
{
    enum { SIDE = 20, COUNT = SIDE * SIDE };
    sample square = sample_of_text("POLYGON((0 0,40 0,40 40,0 40))");
    poly_point sources[COUNT];
    poly_service all, each[COUNT];
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            sources[row * SIDE + column] = (poly_point){2 * column + 1, 2 * row + 1};
    NEED(poly_l2_from(square.mesh, sources, COUNT, NULL, &all, each, NULL));
    for (int k = 0; k < COUNT; k++) {
        CHECK_NEAR(each[k].mean, (sqrt(2) + asinh(1)) / 3, 1e-12);
        CHECK_NEAR(each[k].farthest, sqrt(2), 1e-13);
        CHECK_NEAR(each[k].share, 1.0 / COUNT, 1e-12);
    }
    sample_free(square);
}

/* Each cell is a thin strip, or a thin wedge whose tip all the others touch. */
TEST(sources_on_one_line_or_one_circle_share_a_room_equally)
{
    enum { COUNT = 300 };
    poly_point ring[COUNT], line[COUNT];
    poly_service all, each[COUNT];
    for (int i = 0; i < COUNT; i++) {
        ring[i] = (poly_point){cos(2 * M_PI * i / COUNT), sin(2 * M_PI * i / COUNT)};
        line[i] = (poly_point){(i + 0.5) / COUNT, 0};
    }
    sample rooms[2] = {sample_of_text("POLYGON((0 0,1 0,1 1,0 1))")};
    NEED(poly_shape_new(&(poly_ring){ring, COUNT, false}, 1, &rooms[1].shape, NULL));
    NEED(poly_triangulate(rooms[1].shape, &rooms[1].mesh, NULL));
    for (int k = 0; k < 2; k++) {
        NEED(poly_l2_from(rooms[k].mesh, k ? ring : line, COUNT, NULL, &all, each, NULL));
        for (int i = 0; i < COUNT; i++) {
            CHECK_NEAR(each[i].share, 1.0 / COUNT, 1e-11);
            CHECK_NEAR(each[i].farthest, k ? 1 : hypot(1, 0.5 / COUNT), 1e-11);
        }
        sample_free(rooms[k]);
    }
}

/* The sources are on the axis of the hall and its column. So no shortest path crosses that axis,
 * and the half above it, which has no hole, has the same mean. The second source's wide beam meets
 * the column's many thin ones. */
TEST(the_beams_round_a_column_give_the_mean_of_half_the_hall)
{
    enum { HALF = 150 };
    poly_point column[2 * HALF], upper[HALF + 5] = {{9, 0}, {9, 2}, {0, 2}, {0, 0}};
    for (int i = 0; i <= HALF; i++) {
        poly_point p = {3 - cos(M_PI * i / HALF), i % HALF ? sin(M_PI * i / HALF) : 0};
        column[(2 * HALF - i) % (2 * HALF)] = (poly_point){p.x, -p.y};
        column[i] = upper[4 + i] = p;
    }
    poly_ring rings[] = {{(poly_point[]){{0, -2}, {9, -2}, {9, 2}, {0, 2}}, 4, false},
                         {column, sizeof column / sizeof *column, true},
                         {upper, HALF + 5, false}};
    const poly_point sources[] = {{1, 0}, {9, 0}};
    for (size_t count = 1; count <= 2; count++) {
        poly_service served[2], each[2][2];
        for (int half = 0; half < 2; half++) {
            sample s;
            NEED(poly_shape_new(half ? rings + 2 : rings, half ? 1 : 2, &s.shape, NULL));
            NEED(poly_triangulate(s.shape, &s.mesh, NULL));
            NEED(poly_l2_from(s.mesh, sources, count, NULL, &served[half], each[half], NULL));
            sample_free(s);
        }
        CHECK_NEAR(served[0].mean, served[1].mean, 1e-13);
        CHECK_NEAR(served[0].farthest, served[1].farthest, 1e-13);
        CHECK_NEAR(each[0][0].share, each[1][0].share, 1e-13);
    }
}

/* A beam from the pinch runs back through the source, and is beaten all the way. */
TEST(a_beaten_beam_gives_no_farthest_place)
{
    sample s = sample_of_text("POLYGON((0 0,15 0,15 30,0 30),(5 20,10 25,0 30))");
    poly_service all;
    NEED(poly_l2_from(s.mesh, (poly_point[]){{14.9760055, 29.655315}, {2, 8}}, 2, NULL, &all, NULL,
                      NULL));
    poly_nearest_source there;
    NEED(poly_nearest_sources(s.mesh, (poly_point[]){{14.9760055, 29.655315}, {2, 8}}, 2,
                              &all.place, 1, NULL, &there, NULL));
    CHECK(all.farthest < 23);
    CHECK_NEAR(there.distance, all.farthest, 1e-12);
    sample_free(s);
}

typedef struct trial {
    const poly_shape *shape;
    const poly_point *points;
    const poly_trip *trips;
    double *table;
    size_t done;
} trial;

/* A route is as long as the table says, and as its own legs are, and it turns at each corner. */
static bool check_route(void *context, const poly_route *route)
{
    trial *t = context;
    poly_trip trip = t->trips[route->trip];
    double wanted = t->table[trip.from * ALL + trip.to], length = 0;
    CHECK(route->trip == t->done++);
    if (isinf(wanted))
        return CHECK(isinf(route->length) && !route->count);
    if (!CHECK_NEAR(route->length, wanted, 1e-13))
        return true;
    const poly_point *p = route->corners;
    CHECK(poly_same(p[0], t->points[trip.from]) &&
          poly_same(p[route->count - 1], t->points[trip.to]));
    for (size_t i = 1; i < route->count; i++) {
        length += poly_distance(p[i - 1], p[i]);
        CHECK((route->trip % 16 || oracle_sees(t->shape, -1, p[i - 1], p[i])) &&
              (i < 2 || poly_orient(p[i - 2], p[i - 1], p[i]) != 0));
    }
    return CHECK_NEAR(length, wanted, 1e-13);
}

static bool keep_distances(void *context, const poly_pair_distance *batch, size_t count)
{
    double *table = context;
    for (const poly_pair_distance *p = batch; p < batch + count; p++)
        table[p->first * ALL + p->second] = table[p->second * ALL + p->first] = p->value;
    return true;
}

/* With closed pinches there is no brute force, and the three searches check each other. */
static void close_pinches(sample s, trial *t, const poly_options *closed)
{
    poly_nearest_source nearest[ALL];
    for (size_t i = 0; i < (size_t)ALL * ALL; i++)
        t->table[i] = i / ALL == i % ALL ? 0 : INFINITY;
    NEED(poly_distances_each(s.mesh, POLY_L2, t->points, ALL, closed, keep_distances, t->table,
                             NULL));
    NEED(poly_nearest_sources(s.mesh, t->points, 1, t->points, ALL, closed, nearest, NULL));
    for (size_t i = 0; i < ALL; i++)
        (void)(isinf(t->table[i]) ? CHECK(nearest[i].source < 0)
                                  : CHECK_NEAR(nearest[i].distance, t->table[i], 1e-13));
}

/* There are enough trips for landmarks to be set. */
static void try_routes(sample given, uint64_t *random)
{
    sample s = disturbed(given, random);
    if (!s.shape)
        return;
    poly_point points[ALL];
    poly_trip trips[ALL * ALL];
    choose_points(s, points, ALL, random);
    for (size_t i = 0; i < (size_t)ALL * ALL; i++)
        trips[i] = (poly_trip){i / ALL, i % ALL};
    trial t = {s.shape, points, trips, oracle_table(s.shape, 1, points, ALL), 0};
    for (int closed = 0; closed < 2; closed++, t.done = 0) {
        poly_options options = {.jobs = 1,
                                .pinches = closed ? POLY_PINCHES_CLOSED : POLY_PINCHES_OPEN};
        if (closed)
            close_pinches(s, &t, &options);
        CHECK(poly_routes_each(s.mesh, points, ALL, trips, (size_t)ALL * ALL, &options, check_route,
                               &t, NULL) == POLY_OK);
    }
    free(t.table);
    sample_free(s);
}

TEST(routes_agree_with_brute_force_and_with_pairs)
{
    for_samples(ALL_FAMILIES, seeds_for(4), 50, try_routes);
}
