/* A map with hyperbolic cells, against numerical integration of a distance that is written out by
 * hand. The shape is a frame: the square from 0 to 3, less the square from 1 to 2. */
#include "check.h"

#include <math.h>

enum { SOURCES = 2, CORNERS = 4, DEEPEST = 40 };

#define ALLOWED 1e-13 /* the error of one interval */

static const poly_point sources[SOURCES] = {{0.3, 0.2}, {2.9, 1.4}};
static const poly_point corners[CORNERS] = {{1, 1}, {2, 1}, {2, 2}, {1, 2}};
static double to_corner[SOURCES][CORNERS];

/* Infinite if the segment crosses the inside of the hole. */
static double straight(poly_point a, poly_point b)
{
    const double from[] = {a.x, a.y}, along[] = {b.x - a.x, b.y - a.y};
    double enters = 0, leaves = 1;
    for (int k = 0; k < 2; k++) {
        if (along[k] == 0 && (from[k] <= 1 || from[k] >= 2))
            leaves = 0;
        if (along[k] != 0) {
            double low = (1 - from[k]) / along[k], high = (2 - from[k]) / along[k];
            enters = fmax(enters, fmin(low, high));
            leaves = fmin(leaves, fmax(low, high));
        }
    }
    return enters < leaves ? INFINITY : sqrt(along[0] * along[0] + along[1] * along[1]);
}

static double from_source(int source, poly_point p)
{
    double least = straight(sources[source], p);
    for (int c = 0; c < CORNERS; c++)
        least = fmin(least, to_corner[source][c] + straight(corners[c], p));
    return least;
}

static void find_corner_distances(void)
{
    for (int s = 0; s < SOURCES; s++) {
        for (int c = 0; c < CORNERS; c++)
            to_corner[s][c] = INFINITY;
        for (int step = 0; step < CORNERS * CORNERS; step++)
            to_corner[s][step % CORNERS] = from_source(s, corners[step % CORNERS]);
    }
}

typedef double integrand(double x, double t);

/* Lobatto's rule has nodes at both ends, and so misses no step that is near one. */
static double lobatto(integrand *f, double x, double from, double to)
{
    double middle = (from + to) / 2, half = (to - from) / 2, node = half * sqrt(3.0 / 7);
    double ends = f(x, from) + f(x, to), inner = f(x, middle - node) + f(x, middle + node);
    return half * (ends / 10 + inner * 49 / 90 + f(x, middle) * 32 / 45);
}

static double refine(integrand *f, double x, double from, double to, double whole, int depth)
{
    double middle = (from + to) / 2;
    double left = lobatto(f, x, from, middle), right = lobatto(f, x, middle, to);
    if (depth == DEEPEST || (depth > 0 && fabs(left + right - whole) < ALLOWED))
        return left + right;
    return refine(f, x, from, middle, left, depth + 1) + refine(f, x, middle, to, right, depth + 1);
}

static double integral(integrand *f, double x, double from, double to)
{
    return refine(f, x, from, to, lobatto(f, x, from, to), 0);
}

static double nearest_distance(double x, double y)
{
    return fmin(from_source(0, (poly_point){x, y}), from_source(1, (poly_point){x, y}));
}

static double is_served_by_first(double x, double y)
{
    return from_source(0, (poly_point){x, y}) < from_source(1, (poly_point){x, y});
}

static integrand *over_area;

static double along_row(double row, double x)
{
    return integral(over_area, x, row, row + 1);
}

static double mean_over_frame(integrand *f)
{
    double sum = 0;
    over_area = f;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            sum += row == 1 && column == 1 ? 0 : integral(along_row, row, column, column + 1);
    return sum / 8;
}

TEST(hyperbolic_cells_agree_with_numerical_integration)
{
    sample frame = sample_of_text("POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))");
    poly_service all, each[SOURCES];
    NEED(poly_l2_from(frame.mesh, sources, SOURCES, NULL, &all, each, NULL));
    find_corner_distances();
    CHECK_NEAR(all.mean, mean_over_frame(nearest_distance), 1e-11);
    CHECK_NEAR(each[0].share, mean_over_frame(is_served_by_first), 1e-11);
    CHECK_NEAR(all.farthest, nearest_distance(all.place.x, all.place.y), 1e-13);
    sample_free(frame);
}
