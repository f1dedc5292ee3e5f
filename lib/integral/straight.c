/* The Laplacian of r^3 is 9 r. So by Green's theorem, twice, the integral of |x - y| over a region
 * is -1/9 of that of |p - q|^3 dp . dq round its boundary, also twice.
 *
 * The edges are clustered in a tree that halves space. Two clusters that are far apart are summed
 * from their moments, and two near leaves edge by edge, as in the fast multipole method.
 *
 * At a distance D, edges contribute terms in D^3 that cancel to one in D round a closed ring. So
 * parts that are small beside the gaps between them are kept whole, in closed clusters, whose
 * moment of degree zero is exactly zero. */
#include "integral/straight.h"

#include "base/error.h"
#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/multipole.h"
#include "integral/projections.h"

#include <float.h>

enum { LEAF = POLY_EDGE_LIST, DEEPEST = 80, JOBS = 64, NODES_IN_A_JOB = 8 };

/* Small leaves are quicker, but their moments take more memory. */
enum { SMALL_LEAF = 28, MANY_CORNERS = 200000 };

/* All truncation errors together may be this share of the integral. No region has a smaller
 * integral than a disc, whose mean distance is 0.51 times the root of its area. */
#define TRUNCATION 5e-14
#define LEAST_MEAN 0.5
/* About how many clusters, and how many edges, one edge is summed with. */
#define CLUSTERS_EACH 50
#define EDGES_EACH 100

/* The moments of a leaf are off by as many roundings as its length times its radius over its area.
 * Past this many, its parts get leaves of their own. */
#define THINNEST_LEAF 1024

typedef struct node {
    poly_multipole multipole;
    poly_span edges;
    int32_t children; /* the first of two, or 0 */
    int32_t depth;
    bool closed;     /* its edges are those of whole parts */
    poly_sum sum[2]; /* of its edges as vectors, which is the moment of degree zero */
    double mass;     /* no moment is larger */
    double reach;    /* the 32nd-power mean of the distance from the centre, over that mass */
    double noise;    /* the moments of higher degree are off by a rounding of this */
} node;

typedef struct part {
    poly_point centre;
    double extent, area_per_edge;
} part;

typedef struct task {
    int32_t a, b;
    poly_noisy sum;
} task;

typedef struct tree {
    POLY_ARRAY(poly_segment) edges;
    POLY_ARRAY(int32_t) owners; /* the part of each edge */
    POLY_ARRAY(part) parts;
    double moved;           /* the area between the edges and the pieces that they were cut into */
    POLY_ARRAY(node) nodes; /* level by level */
    double *moments;
    const poly_multipole_kernels *kernels;
    int32_t leaf; /* the most edges in one */
    poly_span level;
    poly_series series;
    double tolerance; /* for each edge */
    POLY_ARRAY(task) tasks;
    poly_edge_lists_fn *add_lists;
    bool failed;
} tree;

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static double greater(double a, double b)
{
    return a > b ? a : b;
}

static int32_t count_of(const node *n)
{
    return n->edges.end - n->edges.first;
}

static void find_box(const tree *t, poly_span edges, poly_point *low, poly_point *high)
{
    poly_point a = t->edges.items[edges.first].from, b = a;
    for (const poly_segment *e = t->edges.items + edges.first; e < t->edges.items + edges.end;
         e++) {
        a = (poly_point){lesser(a.x, lesser(e->from.x, e->to.x)),
                         lesser(a.y, lesser(e->from.y, e->to.y))};
        b = (poly_point){greater(b.x, greater(e->from.x, e->to.x)),
                         greater(b.y, greater(e->from.y, e->to.y))};
    }
    *low = a;
    *high = b;
}

/* A place that can be subtracted from the whole range without rounding, by Sterbenz's lemma. */
static double exact_origin(double low, double high)
{
    return (low > 0 && high <= 2 * low) || (high < 0 && low >= 2 * high) ? (low + high) / 2 : 0;
}

static void add_edge(tree *t, poly_point a, poly_point b, int32_t pieces)
{
    poly_point from = a;
    for (int32_t k = 1; k <= pieces; k++) {
        poly_point to = k == pieces ? b
                                    : (poly_point){a.x + (b.x - a.x) * k / pieces,
                                                   a.y + (b.y - a.y) * k / pieces};
        double length = poly_distance(from, to);
        t->moved += k < pieces ? fabs(poly_sum_value(poly_cross_doubled(a, b, a, to))) / pieces : 0;
        t->failed |= length > 0x1p-200 && !(POLY_PUSH(t->edges, (poly_segment){from, to, length}) &&
                                            POLY_PUSH(t->owners, (int32_t)t->parts.count));
        from = to;
    }
}

/* A long edge would make all its clusters large, so it is cut up. That is not done in a part so far
 * from the origin that the cuts would be rounded coarsely. */
static void list_edges(tree *t, const poly_shape *shape, poly_span corners)
{
    int32_t count = corners.end - corners.first;
    double longest = 0;
    for (int32_t c = corners.first; c < corners.end; c++)
        longest += 2 * poly_distance(shape->at[c], shape->at[shape->next[c]]) / count;
    poly_point origin = {exact_origin(shape->low.x, shape->high.x),
                         exact_origin(shape->low.y, shape->high.y)};
    for (int32_t c = corners.first; c < corners.end && !t->failed;) {
        const poly_part *own = poly_part_of(shape, c);
        poly_span edges = {(int32_t)t->edges.count, 0};
        for (; c < own->corners.end; c++) {
            poly_point a = {shape->at[c].x - origin.x, shape->at[c].y - origin.y},
                       b = {shape->at[shape->next[c]].x - origin.x,
                            shape->at[shape->next[c]].y - origin.y};
            bool cut = count > LEAF && fabs(a.x) + fabs(a.y) <= 64 * own->span;
            add_edge(t, a, b, cut ? (int32_t)(poly_distance(a, b) / longest) + 1 : 1);
        }
        edges.end = (int32_t)t->edges.count;
        if (edges.end == edges.first)
            continue;
        poly_point low, high;
        find_box(t, edges, &low, &high);
        t->failed |= !POLY_PUSH(t->parts, (part){{(low.x + high.x) / 2, (low.y + high.y) / 2},
                                                 fmax(high.x - low.x, high.y - low.y),
                                                 own->area / (edges.end - edges.first)});
    }
}

/* Moves the edges whose middles, or else whose parts' middles, are below the middle of the box's
 * longer side to the front, and returns where the others start. If that leaves a side empty, or the
 * tree is deep, it halves their number, and clears `by_parts`. */
static int32_t divide(tree *t, const node *n, poly_point low, poly_point high, bool *by_parts)
{
    poly_segment *edges = t->edges.items;
    int32_t *owners = t->owners.items, middle = n->edges.first;
    bool by_y = high.y - low.y > high.x - low.x;
    for (int32_t i = n->edges.first; i < n->edges.end; i++) {
        poly_segment e = edges[i];
        int32_t owner = owners[i];
        poly_point at = *by_parts ? t->parts.items[owner].centre
                                  : (poly_point){(e.from.x + e.to.x) / 2, (e.from.y + e.to.y) / 2};
        edges[i] = edges[middle]; /* always, since a branch would be mispredicted */
        owners[i] = owners[middle];
        edges[middle] = e;
        owners[middle] = owner;
        middle += by_y ? 2 * at.y < low.y + high.y : 2 * at.x < low.x + high.x;
    }
    if (middle > n->edges.first && middle < n->edges.end && n->depth < DEEPEST)
        return middle;
    *by_parts = false;
    return n->edges.first + count_of(n) / 2;
}

/* Whether a closed cluster is to be divided into closed ones. It also lowers the mass: by Green's
 * theorem, the moment of z^j conj(z)^k is at most 2 k times the area over the radius. */
static bool is_scattered(const tree *t, node *n, double extent)
{
    double largest = 0, area = 0, across = 2 * n->multipole.radius;
    for (int32_t i = n->edges.first; i < n->edges.end; i++) {
        const part *own = &t->parts.items[t->owners.items[i]];
        largest = own->extent > largest ? own->extent : largest;
        area += own->area_per_edge;
    }
    double length = n->mass, rounding = DBL_EPSILON * length * length * across * across * across;
    n->mass = fmin(length, 4 * POLY_DEGREES * area / across);
    n->reach = n->mass < length ? n->multipole.radius : n->reach;
    return 2 * largest < extent &&
           (count_of(n) > t->leaf || length * across > THINNEST_LEAF * area ||
            rounding > 16 * t->tolerance * count_of(n));
}

/* Edges of like lengths need like rules, and so share vectors well. */
static void sort_by_length(poly_segment *edges, int32_t count)
{
    for (int32_t i = 1, k; i < count; i++) {
        poly_segment own = edges[i];
        for (k = i; k > 0 && edges[k - 1].length < own.length; k--)
            edges[k] = edges[k - 1];
        edges[k] = own;
    }
}

static double sixteenth_power(double x)
{
    x = x * x * (x * x);
    return x * x * (x * x);
}

/* A power of the distance is convex along an edge, so the mean of its ends is a bound. The small
 * addition keeps the powers from underflowing. */
static void measure(const tree *t, node *n, poly_point low, poly_point high)
{
    poly_point centre = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    double unit = poly_distance(low, high) / 2, scale = 1 / (unit * unit), most = 0, powers = 0,
           mass = 0;
    for (const poly_segment *e = t->edges.items + n->edges.first; e < t->edges.items + n->edges.end;
         e++) {
        poly_point a = {e->from.x - centre.x, e->from.y - centre.y},
                   b = {e->to.x - centre.x, e->to.y - centre.y};
        double from = a.x * a.x + a.y * a.y, to = b.x * b.x + b.y * b.y;
        most = greater(most, greater(from, to));
        powers += e->length *
                  (sixteenth_power(from * scale + 0x1p-8) + sixteenth_power(to * scale + 0x1p-8));
        mass += e->length;
    }
    n->multipole = (poly_multipole){centre, sqrt(most), NULL};
    n->reach = fmin(unit * pow(powers / (2 * mass), 1.0 / 32), n->multipole.radius);
    n->noise = n->mass = mass;
}

static bool grow(tree *t, size_t index)
{
    node n = t->nodes.items[index];
    poly_point low, high;
    find_box(t, n.edges, &low, &high);
    measure(t, &n, low, high);
    bool by_parts = n.closed && is_scattered(t, &n, fmax(high.x - low.x, high.y - low.y));
    n.children = by_parts || count_of(&n) > t->leaf ? (int32_t)t->nodes.count : 0;
    t->nodes.items[index] = n;
    if (!n.children)
        sort_by_length(t->edges.items + n.edges.first, count_of(&n));
    int32_t middle = n.children ? divide(t, &n, low, high, &by_parts) : 0;
    poly_span halves[2] = {{n.edges.first, middle}, {middle, n.edges.end}};
    for (int k = 0; n.children && k < 2; k++)
        if (!POLY_PUSH(t->nodes,
                       (node){.edges = halves[k], .depth = n.depth + 1, .closed = by_parts}))
            return false;
    return true;
}

static void add_net_length(node *n, const poly_segment *e)
{
    poly_sum_merge(&n->sum[0], poly_two_sum(e->to.x, -e->from.x));
    poly_sum_merge(&n->sum[1], poly_two_sum(e->to.y, -e->from.y));
}

static double net_length(const node *n)
{
    return fabs(n->multipole.moments[0]) + fabs(n->multipole.moments[POLY_MOMENTS]);
}

/* A child's errors shrink with its radius, since its moment of degree zero has none. */
static void add_child_moments(const tree *t, node *n, const node *child)
{
    t->kernels->add_cluster(&t->series, &n->multipole, &child->multipole);
    for (int k = 0; k < 2; k++)
        poly_sum_merge(&n->sum[k], child->sum[k]);
    n->noise += net_length(child) + child->noise * child->multipole.radius / n->multipole.radius;
}

static poly_status find_moments(void *context, size_t index)
{
    tree *t = context;
    for (int32_t i = t->level.first + (int32_t)index * NODES_IN_A_JOB, end = i + NODES_IN_A_JOB;
         i < end && i < t->level.end; i++) {
        node *n = &t->nodes.items[i];
        n->multipole.moments = t->moments + (size_t)i * POLY_MOMENT_ROOM;
        if (!n->children)
            t->kernels->add_edges(&n->multipole, t->edges.items + n->edges.first, count_of(n),
                                  t->tolerance / (16 * t->nodes.items->noise));
        for (int32_t e = n->edges.first; !n->children && e < n->edges.end; e++)
            add_net_length(n, &t->edges.items[e]);
        n->noise = n->children ? 0 : n->noise;
        for (int k = 0; n->children && k < 2; k++)
            add_child_moments(t, n, &t->nodes.items[n->children + k]);
        if (n->closed)
            n->sum[0] = n->sum[1] = (poly_sum){0, 0};
        n->multipole.moments[0] = poly_sum_value(n->sum[0]);
        n->multipole.moments[POLY_MOMENTS] = poly_sum_value(n->sum[1]);
    }
    return POLY_OK;
}

/* The root needs no moments. */
static bool build(tree *t, const poly_options *options)
{
    bool ok = !t->failed &&
              POLY_PUSH(t->nodes, (node){.edges = {0, (int32_t)t->edges.count}, .closed = true});
    for (size_t i = 0; ok && i < t->nodes.count; i++)
        ok = grow(t, i);
    if (!ok || t->nodes.count == 1)
        return ok;
    t->moments = POLY_ZEROED(double, t->nodes.count *POLY_MOMENT_ROOM);
    poly_series_init(&t->series);
    poly_options quiet = poly_without_progress(options);
    for (t->level.end = (int32_t)t->nodes.count; t->moments && t->level.end > 1;
         t->level.end = t->level.first) {
        for (t->level.first = t->level.end - 1;
             t->nodes.items[t->level.first - 1].depth == t->nodes.items[t->level.first].depth;)
            t->level.first--;
        poly_run_jobs(&quiet,
                      (size_t)(t->level.end - t->level.first + NODES_IN_A_JOB - 1) / NODES_IN_A_JOB,
                      find_moments, t);
    }
    return t->moments != NULL;
}

/* A bound on the rounding in the series of two clusters. Beside the cube of the distance, the terms
 * of higher degree in one cluster add up to at most 3 times its radius over the distance. */
static double rounding_of(const node *a, const node *b, double distance)
{
    return 4 * DBL_EPSILON * distance *
           (distance * net_length(a) + 3 * a->multipole.radius * a->noise) *
           (distance * net_length(b) + 3 * b->multipole.radius * b->noise);
}

/* The degree at which the series of two clusters can stop, or 0 if they are too near. Its terms of
 * degree p are at most 2.4 / (p - 2)^2.5 times the p-th power of the radii over the distance. Up to
 * the 32nd power the reaches may stand for the radii, by Minkowski's inequality. */
static int degree_for(const tree *t, const node *a, const node *b, double distance)
{
    double ratio = (a->multipole.radius + b->multipole.radius) / distance;
    if (!(ratio <= POLY_WIDEST_PAIR))
        return 0;
    double size = 2 * a->mass * b->mass * distance * distance * distance;
    double share = fmax(t->tolerance * (count_of(a) + count_of(b)) / CLUSTERS_EACH,
                        rounding_of(a, b, distance) / 16) /
                   size,
           mean_ratio = (a->reach + b->reach) / distance,
           tail = 2.4 * mean_ratio * mean_ratio / (1 - ratio);
    for (int degree = 3; degree <= POLY_DEGREES; degree++)
        if ((tail *= mean_ratio) <= share * t->series.decay[degree])
            return degree;
    return 0;
}

static void add_leaves(const tree *t, const node *a, const node *b, poly_noisy *sum)
{
    const poly_segment *edges = t->edges.items;
    for (int32_t i = a->edges.first; a == b && i < a->edges.end; i++)
        poly_add_edge_alone(&edges[i], sum);
    t->add_lists(edges + a->edges.first, count_of(a), edges + b->edges.first, count_of(b),
                 t->tolerance / EDGES_EACH, sum);
}

/* Adds both orders of two clusters, or a cluster with itself. If `sum` is null, it lists tasks
 * instead. */
static void add_pair(tree *t, int32_t first, int32_t second, poly_noisy *sum)
{
    const node *a = &t->nodes.items[first], *b = &t->nodes.items[second];
    double distance = poly_distance(a->multipole.centre, b->multipole.centre);
    int degree = a == b ? 0 : degree_for(t, a, b, distance);
    bool leaves = !a->children && !b->children;
    if (!sum && (degree || leaves ||
                 count_of(a) + count_of(b) < count_of(t->nodes.items) / JOBS + 8 * LEAF)) {
        t->failed |= !POLY_PUSH(t->tasks, (task){first, second, {{0, 0}, 0}});
    } else if (degree) {
        poly_noisy_add(sum,
                       2 * t->kernels->sum_pair(&t->series, &a->multipole, &b->multipole, degree),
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
    tree *t = context;
    task own = t->tasks.items[index]; /* a copy, so that threads share no cache line */
    add_pair(t, own.a, own.b, &own.sum);
    t->tasks.items[index] = own;
    return POLY_OK;
}

static poly_status sum_round_boundary(const poly_shape *shape, poly_span corners, double area,
                                      double tolerance, const poly_options *options, double *value,
                                      double *error)
{
    tree t = {.kernels = POLY_FOR_WIDTH(poly_multipoles, poly_widest()),
              .leaf = corners.end - corners.first < MANY_CORNERS ? SMALL_LEAF : LEAF,
              .add_lists = POLY_FOR_WIDTH(poly_add_edge_lists, poly_widest())};
    list_edges(&t, shape, corners);
    t.tolerance = fmax(TRUNCATION, tolerance / 2) * 9 * LEAST_MEAN * area * area * sqrt(area) /
                  (double)t.edges.count;
    bool ok = t.edges.count && build(&t, options);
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
    double across = ok ? 2 * t.nodes.items->multipole.radius : 0;
    *error = sum.error / 9 + t.tolerance * (double)t.edges.count / 9 + 2 * t.moved * area * across;
    POLY_FREE(t.edges.items, t.owners.items, t.parts.items, t.nodes.items, t.moments,
              t.tasks.items);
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
