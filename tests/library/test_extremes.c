/* The longest path and chord, and isovists, against brute force. */
#include "check.h"

#include "exact/predicates.h"

enum { MOST_CORNERS = 48, OPEN_POINTS = 24 };

static double length_of(const poly_longest *line)
{
    double length = 0;
    for (size_t i = 1; i < line->count; i++)
        length += poly_hypot(line->corners[i - 1], line->corners[i]);
    return length;
}

static double greatest_finite(const double *values, size_t count)
{
    double greatest = 0;
    for (size_t i = 0; i < count; i++)
        greatest = isfinite(values[i]) ? fmax(greatest, values[i]) : greatest;
    return greatest;
}

static void try_path(sample s, uint64_t *random)
{
    size_t corners = (size_t)s.shape->count, count = corners + OPEN_POINTS;
    poly_point *places = POLY_NEW(poly_point, count);
    for (size_t i = 0; i < count; i++)
        places[i] = i < corners ? s.shape->given[i] : oracle_point(s.shape, random);
    double *table = oracle_table(s.shape, 1, places, count);
    double found = greatest_finite(table, count * count);
    poly_longest path;
    NEED(poly_longest_path(s.mesh, &(poly_options){.tolerance = 1e-4}, &path, NULL));
    CHECK_NEAR(length_of(&path), path.length, 1e-12);
    if (poly_has_holes(s.shape)) {
        CHECK(path.length + path.error >= found * (1 - 1e-13));
        CHECK(path.error <= 1e-4 * path.length);
    } else {
        CHECK_NEAR(path.length, found, 1e-13);
        CHECK(path.error == 0);
    }
    double *own =
        oracle_table(s.shape, 1, (poly_point[]){path.corners[0], path.corners[path.count - 1]}, 2);
    CHECK_NEAR(own[1], path.length, 1e-12);
    poly_longest_free(&path);
    POLY_FREE(places, table, own);
}

TEST(the_longest_path_is_a_shortest_path_and_no_pair_beats_its_bound)
{
    for_samples(ALL_FAMILIES, seeds_for(4), MOST_CORNERS, try_path);
}

/* Among three equal round bays, the first long path is seldom the longest. */
TEST(the_longest_path_is_found_among_many_candidates)
{
    for (int seed = 0; seed < seeds_for(10); seed++) {
        enum { COUNT = 150 };
        uint64_t random = (uint64_t)seed;
        poly_point corners[COUNT];
        for (int i = 0; i < COUNT; i++) {
            double angle = 2 * M_PI * i / COUNT;
            double radius =
                1 + 0.05 * seed / seeds_for(10) * cos(3 * angle) + 0.004 * poly_uniform(&random);
            corners[i] = (poly_point){radius * cos(angle), radius * sin(angle)};
        }
        sample s;
        NEED(poly_shape_new(&(poly_ring){corners, COUNT, false}, 1, &s.shape, NULL));
        NEED(poly_triangulate(s.shape, &s.mesh, NULL));
        try_path(s, &random);
        sample_free(s);
    }
}

/* Where the line from a through b crosses an edge, in steps from a to b; or NaN. */
static double crossing(const poly_shape *shape, poly_point a, poly_point b, int32_t edge)
{
    poly_point c = shape->given[edge], d = shape->given[shape->next[edge]];
    if (oracle_orient(a, b, c) * oracle_orient(a, b, d) >= 0)
        return NAN;
    long double ex = (long double)d.x - c.x, ey = (long double)d.y - c.y;
    return (double)((((long double)c.x - a.x) * ey - ((long double)c.y - a.y) * ex) /
                    (((long double)b.x - a.x) * ey - ((long double)b.y - a.y) * ex));
}

/* How far the line from a goes on past the corner b, in the wedges of one part, until it crosses an
 * edge. It is 0 if the line meets another corner first, since a longer pair then stands for it. */
static double overhang(const poly_shape *shape, const poly_part *part, poly_point a, poly_point b)
{
    bool goes_on = false;
    double nearest = INFINITY;
    for (int32_t c = part->corners.first; c < part->corners.end; c++) {
        poly_point p = shape->given[c], before = shape->given[shape->previous[c]],
                   after = shape->given[shape->next[c]];
        int left_of_edges = (oracle_orient(before, p, a) < 0) + (oracle_orient(p, after, a) < 0);
        if (poly_same(p, b))
            goes_on |= left_of_edges >= (oracle_orient(before, p, after) < 0 ? 1 : 2);
        double t = crossing(shape, a, b, c);
        nearest = t > 1 ? fmin(nearest, t) : nearest;
    }
    double length = (nearest - 1) * poly_hypot(a, b);
    for (int32_t c = part->corners.first; c < part->corners.end; c++) {
        poly_point p = shape->given[c];
        goes_on &=
            oracle_orient(a, b, p) != 0 || !poly_same_way(a, b, b, p) || poly_hypot(b, p) > length;
    }
    return goes_on ? length : 0;
}

static void try_chord(sample s, uint64_t *random)
{
    (void)random;
    const poly_shape *shape = s.shape;
    double longest = 0;
    for (int32_t u = 0; u < shape->count; u++) {
        const poly_part *part = poly_part_of(shape, u);
        for (int32_t v = u + 1; v < part->corners.end; v++) {
            poly_point a = shape->given[u], b = shape->given[v];
            if (!poly_same(a, b) && oracle_sees(shape, (int32_t)(part - shape->parts), a, b))
                longest = fmax(longest, poly_hypot(a, b) + overhang(shape, part, a, b) +
                                            overhang(shape, part, b, a));
        }
    }
    poly_longest chord;
    NEED(poly_longest_chord(s.mesh, NULL, &chord, NULL));
    CHECK_NEAR(chord.length, longest, 1e-12);
    CHECK(chord.count == 2 && chord.error == 0);
    CHECK_NEAR(length_of(&chord), longest, 1e-12);
    poly_longest_free(&chord);
}

TEST(the_longest_chord_is_that_of_brute_force)
{
    for_samples(ALL_FAMILIES, seeds_for(6), MOST_CORNERS, try_chord);
}

typedef struct viewing {
    sample s;
    const poly_point *eyes;
    uint64_t *random;
} viewing;

static bool check_isovist(void *context, const poly_isovist *isovist)
{
    viewing *v = context;
    poly_point eye = v->eyes[isovist->point];
    CHECK(isovist->shape != NULL);
    if (!isovist->shape)
        return true;
    CHECK_NEAR(poly_shape_area(isovist->shape), isovist->area, 1e-10);
    CHECK_NEAR(isovist->share * poly_shape_area(v->s.shape), isovist->area, 1e-13);
    double farthest = 0;
    for (int32_t c = 0; c < isovist->shape->count; c++)
        farthest = fmax(farthest, poly_hypot(eye, isovist->shape->given[c]));
    CHECK(farthest <= isovist->farthest * (1 + 1e-12));
    for (int i = 0; i < OPEN_POINTS; i++) {
        poly_point p = oracle_point(v->s.shape, v->random);
        CHECK(oracle_sees(v->s.shape, -1, eye, p) == oracle_sees(isovist->shape, -1, p, p));
    }
    poly_shape_free(isovist->shape);
    return true;
}

static void try_isovists(sample s, uint64_t *random)
{
    poly_point eyes[OPEN_POINTS];
    size_t count = 0;
    for (int i = 0; i < OPEN_POINTS; i++) {
        eyes[count] = awkward_point(s, eyes, count, random);
        count += oracle_sees(s.shape, -1, eyes[count], eyes[count]);
    }
    NEED(poly_isovists_each(s.mesh, eyes, count, NULL, check_isovist, &(viewing){s, eyes, random},
                            NULL));
}

TEST(an_isovist_holds_just_the_points_that_are_seen)
{
    for_samples(ALL_FAMILIES, seeds_for(3), MOST_CORNERS, try_isovists);
}

static bool add_share(void *sum, const poly_isovist *isovist)
{
    *(double *)sum += isovist->share;
    poly_shape_free(isovist->shape);
    return true;
}

/* Stern's form. The midpoint rule errs by the square of its step. */
TEST(the_mean_share_of_the_isovists_is_the_beer_index)
{
    enum { SIDE = 90 };
    static poly_point grid[SIDE * SIDE];
    sample s = sample_of_text("POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))");
    size_t count = 0;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            grid[count] = (poly_point){3 * (column + 0.5) / SIDE, 3 * (row + 0.5) / SIDE};
            count += oracle_sees(s.shape, -1, grid[count], grid[count]);
        }
    }
    double sum = 0;
    NEED(poly_isovists_each(s.mesh, grid, count, NULL, add_share, &sum, NULL));
    CHECK_NEAR(sum / (double)count, beer_of(s), 1.0 / (SIDE * SIDE));
    sample_free(s);
}
