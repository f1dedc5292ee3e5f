/* The Laplacian of r^3 is 9 r. So by Green's theorem, twice, the integral of |x - y| over a region
 * is -1/9 of that of |p - q|^3 dp . dq round its boundary, also twice.
 *
 * Two clusters of edges that are far apart are summed from their moments, and two near leaves edge
 * by edge, as in the fast multipole method. */
#include "integral/straight.h"

#include "base/error.h"
#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/cluster_tree.h"
#include "integral/projections.h"

#include <float.h>

enum { JOBS = 64 };

/* All truncation errors together may be this share of the integral. No region has a smaller
 * integral than a disc, whose mean distance is 0.51 times the root of its area. */
#define TRUNCATION 5e-14
#define LEAST_MEAN 0.5
/* About how many clusters, and how many edges, one edge is summed with. */
#define CLUSTERS_EACH 50
#define EDGES_EACH 100

typedef struct task {
    int32_t a, b;
    poly_noisy sum;
} task;

typedef struct summing {
    poly_cluster_tree tree;
    POLY_ARRAY(task) tasks;
    poly_edge_lists_fn *add_lists;
    bool failed;
} summing;

/* A bound on the rounding in the series of two clusters. Beside the cube of the distance, the terms
 * of higher degree in one cluster add up to at most 3 times its radius over the distance. */
static double rounding_of(const poly_cluster *a, const poly_cluster *b, double distance)
{
    return 4 * DBL_EPSILON * distance *
           (distance * poly_net_length(a) + 3 * a->multipole.radius * a->noise) *
           (distance * poly_net_length(b) + 3 * b->multipole.radius * b->noise);
}

/* The degree at which the series of two clusters can stop, or 0 if they are too near. Its terms of
 * degree p are at most 2.4 / (p - 2)^2.5 times the p-th power of the radii over the distance. Up to
 * the 32nd power the reaches may stand for the radii, by Minkowski's inequality. */
static int degree_for(const summing *t, const poly_cluster *a, const poly_cluster *b,
                      double distance)
{
    double ratio = (a->multipole.radius + b->multipole.radius) / distance;
    if (!(ratio <= POLY_WIDEST_PAIR))
        return 0;
    double size = 2 * a->mass * b->mass * distance * distance * distance;
    double share = fmax(t->tree.tolerance * (poly_edges_in(a) + poly_edges_in(b)) / CLUSTERS_EACH,
                        rounding_of(a, b, distance) / 16) /
                   size,
           mean_ratio = (a->reach + b->reach) / distance,
           tail = 2.4 * mean_ratio * mean_ratio / (1 - ratio);
    for (int degree = 3; degree <= POLY_DEGREES; degree++)
        if ((tail *= mean_ratio) <= share * t->tree.series.decay[degree])
            return degree;
    return 0;
}

static void add_leaves(const summing *t, const poly_cluster *a, const poly_cluster *b,
                       poly_noisy *sum)
{
    const poly_segment *edges = t->tree.edges.items;
    for (int32_t i = a->edges.first; a == b && i < a->edges.end; i++)
        poly_add_edge_alone(&edges[i], sum);
    t->add_lists(edges + a->edges.first, poly_edges_in(a), edges + b->edges.first, poly_edges_in(b),
                 t->tree.tolerance / EDGES_EACH, sum);
}

/* Adds both orders of two clusters, or a cluster with itself. If `sum` is null, it lists tasks
 * instead. */
static void add_pair(summing *t, int32_t first, int32_t second, poly_noisy *sum)
{
    const poly_cluster *a = &t->tree.nodes.items[first], *b = &t->tree.nodes.items[second];
    double distance = poly_distance(a->multipole.centre, b->multipole.centre);
    int degree = a == b ? 0 : degree_for(t, a, b, distance);
    bool leaves = !a->children && !b->children;
    if (!sum && (degree || leaves ||
                 poly_edges_in(a) + poly_edges_in(b) <
                     poly_edges_in(t->tree.nodes.items) / JOBS + 8 * POLY_EDGE_LIST)) {
        t->failed |= !POLY_PUSH(t->tasks, (task){first, second, {{0, 0}, 0}});
    } else if (degree) {
        poly_noisy_add(
            sum,
            2 * t->tree.kernels->sum_pair(&t->tree.series, &a->multipole, &b->multipole, degree),
            rounding_of(a, b, distance));
    } else if (leaves) {
        add_leaves(t, a, b, sum);
    } else if (a == b) {
        for (int k = 0; k < 3; k++)
            add_pair(t, a->children + k / 2, a->children + (k + 1) / 2, sum);
    } else {
        bool splits_a = !b->children || (a->children && a->multipole.radius > b->multipole.radius);
        for (int k = 0; k < 2; k++)
            add_pair(t, splits_a ? a->children + k : first, splits_a ? second : b->children + k,
                     sum);
    }
}

static poly_status run_task(void *context, size_t index)
{
    summing *t = context;
    task own = t->tasks.items[index]; /* a copy, so that threads share no cache line */
    add_pair(t, own.a, own.b, &own.sum);
    t->tasks.items[index] = own;
    return POLY_OK;
}

static poly_status sum_round_boundary(const poly_shape *shape, poly_span corners, double area,
                                      double tolerance, const poly_options *options, double *value,
                                      double *error)
{
    summing t = {.add_lists = POLY_FOR_WIDTH(poly_add_edge_lists, poly_widest())};
    double truncation = fmax(TRUNCATION, tolerance / 2) * LEAST_MEAN * area * area * sqrt(area);
    bool ok = poly_cluster_tree_init(&t.tree, shape, corners, 9 * truncation, options);
    if (ok)
        add_pair(&t, 0, 0, NULL);
    poly_status status =
        ok && !t.failed ? poly_run_jobs(options, t.tasks.count, run_task, &t) : POLY_NO_MEMORY;
    poly_noisy sum = {{0, 0}, 0};
    for (size_t i = 0; i < t.tasks.count; i++) {
        poly_sum_merge(&sum.value, t.tasks.items[i].sum.value);
        sum.error += t.tasks.items[i].sum.error;
    }
    *value = -poly_sum_value(sum.value) / 9;
    double across = ok ? 2 * t.tree.nodes.items->multipole.radius : 0;
    *error = sum.error / 9 + truncation + 2 * t.tree.moved * area * across;
    poly_cluster_tree_free(&t.tree);
    free(t.tasks.items);
    return status;
}

/* Of the pairs among a few edges that are spread evenly along the perimeter, the share that are
 * nearly parallel but not exactly. */
static double share_askew(const poly_shape *shape, poly_span corners, double perimeter)
{
    enum { SAMPLE = 23 };
    poly_point ways[SAMPLE];
    int count = 0, askew = 0;
    double passed = 0;
    for (int32_t c = corners.first; c < corners.end; c++) {
        poly_point a = shape->at[c], b = shape->at[shape->next[c]];
        double length = poly_distance(a, b);
        for (passed += length; count < SAMPLE && passed > (count + 0.5) / SAMPLE * perimeter;)
            ways[count++] = (poly_point){(b.x - a.x) / length, (b.y - a.y) / length};
    }
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < i; k++) {
            double sine = fabs(ways[i].x * ways[k].y - ways[i].y * ways[k].x);
            askew += sine > 0 && sine < 0.02;
        }
    }
    return askew / (SAMPLE * (SAMPLE - 1) / 2.0);
}

/* How many directions take as long as the sum round the boundary. If the edges were spread evenly
 * over their box, so many pairs would be near each other. Those that are askew have no closed form
 * that keeps its digits. */
static double directions_as_costly(const poly_shape *shape, poly_span corners, double area)
{
    enum {
        EDGE_COST = 20,
        NEAR_PAIR_COST = 100,
        ASKEW_COST = 900
    }; /* in corners of one direction */
    double perimeter = 0, count = corners.end - corners.first;
    for (int32_t c = corners.first; c < corners.end; c++)
        perimeter += poly_distance(shape->at[c], shape->at[shape->next[c]]);
    double span = count < shape->count
                      ? poly_part_of(shape, corners.first)->span
                      : shape->high.x - shape->low.x + shape->high.y - shape->low.y,
           near = fmin(perimeter * perimeter / fmax(area, span * span / 64) / 4 / count, count / 4);
    return EDGE_COST +
           near * (NEAR_PAIR_COST +
                   (near > 1 ? ASKEW_COST * share_askew(shape, corners, perimeter) : 0));
}

poly_status poly_straight_integral(const poly_shape *shape, poly_span corners, double area,
                                   double tolerance, const poly_options *options, double *value,
                                   double *error)
{
    double directions = directions_as_costly(shape, corners, area),
           accuracy = fmax(tolerance, 10 * TRUNCATION);
    if (directions > 4 * pow(accuracy, -0.25)) {
        /* They may not converge, so they get only half of that time. */
        POLY_TRY(poly_integrate_projections(shape, corners, area, accuracy, directions / 2, options,
                                            value, error));
        if (isfinite(*error))
            return POLY_OK;
    }
    return sum_round_boundary(shape, corners, area, tolerance, options, value, error);
}
