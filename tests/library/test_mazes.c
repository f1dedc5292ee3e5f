/* Shortest paths in mazes whose corners are collinear but for rounding, against brute force. There,
 * two paths to a corner can tie after rounding although only one of them is taut further on.
 * $POLY_MAZES sets the number of cases. */
#include "check.h"

#include "common/outline.h"

#include <math.h>

enum { USUAL_CASES = 400, POINTS = 24 };

static int below(uint64_t *random, int count)
{
    return (int)(poly_random(random) % (uint64_t)count);
}

/* A box with one or two columns of small triangles. Each has one corner on its column's line, and
 * lies to one side of that line, so that paths along the line graze them all. */
static void draw_posts(outline *o, uint64_t *random)
{
    int width = 1 + (below(random, 16) == 0), height = 5 + (width > 1 ? 0 : below(random, 5));
    for (int k = 0; k < 4; k++)
        outline_add(o, (poly_point){k == 1 || k == 2 ? width : -1, k >= 2 ? height : -1});
    outline_end_ring(o, false);
    for (int cell = 0; cell < width * height; cell++) {
        int row = cell / width;
        poly_point at = {cell % width, row};
        double angle = M_PI * (below(random, 2) - 0.5);
        outline_add(o, at);
        for (int k = 0; k < 2; k++) {
            double reach = 0.2 + 0.29 * poly_uniform(random);
            angle += 0.1 + 1.4 * poly_uniform(random);
            outline_add(o, (poly_point){at.x + reach * cos(angle), at.y + reach * sin(angle)});
        }
        outline_end_ring(o, true);
    }
}

static void draw_family(outline *o, uint64_t *random)
{
    static const char *const names[] = {"sponge", "columns", "rubble"};
    sample s =
        sample_of_family(names[below(random, 3)], 20 + below(random, 30), poly_random(random));
    for (size_t r = 0; r < poly_shape_ring_count(s.shape); r++) {
        poly_ring ring = poly_shape_ring(s.shape, r);
        for (size_t i = 0; i < ring.count; i++)
            outline_add(o, ring.points[i]);
        outline_end_ring(o, ring.hole);
    }
    sample_free(s);
}

/* Turns the corners, and then squashes them, rounds them, or moves them as far out as UTM does. */
static void distort(outline *o, uint64_t *random)
{
    double angle = 2 * M_PI * poly_uniform(random), c = cos(angle), s = sin(angle);
    double squash = below(random, 3) ? 1 : pow(10, -6 * poly_uniform(random));
    int how = below(random, 3);
    double unit = pow(10, 6 + below(random, 8));
    for (poly_point *p = o->corners.items; p < o->corners.items + o->corners.count; p++) {
        *p = (poly_point){c * p->x - s * p->y, squash * (s * p->x + c * p->y)};
        if (how == 1)
            *p = (poly_point){round(p->x * unit) / unit, round(p->y * unit) / unit};
        else if (how == 2)
            *p = (poly_point){p->x + 500000, p->y + 4649776};
    }
}

static bool compare_pairs(void *table, const poly_pair_distance *batch, size_t count)
{
    for (size_t i = 0; i < count; i++)
        CHECK_NEAR(batch[i].value, ((double *)table)[batch[i].first * POINTS + batch[i].second],
                   1e-13);
    return true;
}

static void try_maze(const poly_shape *shape, uint64_t *random)
{
    poly_mesh *mesh;
    poly_point points[POINTS];
    NEED(poly_triangulate(shape, &mesh, NULL));
    for (int i = 0; i < POINTS; i++)
        points[i] = i % 6 ? shape->given[below(random, shape->count)] : oracle_point(shape, random);
    double *table = oracle_table(shape, 1, points, POINTS);
    NEED(poly_distances_each(mesh, POLY_L2, points, POINTS, NULL, compare_pairs, table, NULL));
    free(table);
    poly_mesh_free(mesh);
}

TEST(rounding_loses_no_path_in_rotated_rounded_and_squashed_mazes)
{
    const char *asked = getenv("POLY_MAZES");
    long cases = asked ? strtol(asked, NULL, 10) : USUAL_CASES;
    for (uint64_t seed = 0; cases > 0; seed++) {
        uint64_t random = poly_hash(seed, 7);
        outline o = {{0}, {0}, 0};
        poly_shape *shape;
        trying("maze %llu", (unsigned long long)seed);
        (seed % 16 ? draw_posts : draw_family)(&o, &random);
        distort(&o, &random);
        if (poly_shape_new(outline_rings(&o), o.rings.count, &shape, NULL) == POLY_OK) {
            try_maze(shape, &random);
            poly_shape_free(shape);
            cases--;
        }
        outline_free(&o);
    }
}

/* Five posts on alternate sides of a line. A slack path to the fourth is shorter, after rounding,
 * than the taut one, and only the taut one can go on to the fifth. */
TEST(a_taut_path_goes_on_although_a_slack_one_ties_with_it)
{
    sample posts = sample_of_text(
        "POLYGON((499998.78 4649774.63,500000.37 4649774.2,500007.18 4649799.56,500005.6 "
        "4649799.98),"
        "(500004.04623706813 4649791.055335429,500003.86 4649791.25,500004.06 4649791.23),"
        "(500004.8980764509 4649794.22487973,500005.05 4649794.1,500005.07 4649794.02),"
        "(500005.11103629664 4649795.017265805,500004.82 4649795.04,500005.09 4649795.38),"
        "(500005.7499158337 4649797.394424031,500005.89 4649797.08,500005.73 4649797.19),"
        "(500005.96287567937 4649798.186810106,500005.72 4649798.24,500005.79 4649798.31))");
    const poly_point ends[2] = {{500006.1758355251, 4649798.9791961815},
                                {500003.75674428843, 4649790.41010783}};
    double *table = oracle_table(posts.shape, 1, ends, 2);
    CHECK_NEAR(table[1], 8.912239686582188, 1e-14);
    NEED(poly_distances_each(posts.mesh, POLY_L2, ends, 2, NULL, compare_pairs, table, NULL));
    free(table);
    sample_free(posts);
}
