/* The Laplacian of r^3 is 9 r. So by Green's theorem, twice, the integral of |x - y| over a region
 * is -1/9 of that of |p - q|^3 dp . dq round its boundary, also twice.
 *
 * The edges are clustered in a tree that halves space. Two clusters that are far apart are summed
 * from their moments, and two near leaves edge by edge, as in the fast multipole method. */
#include "integral/straight.h"

#include "base/jobs.h"
#include "exact/predicates.h"
#include "integral/multipole.h"

#include <float.h>

enum { LEAF = POLY_EDGE_LIST, DEEPEST = 80, JOBS = 64, NODES_IN_A_JOB = 8 };

/* All truncation errors together may be this share of the integral. No region has a smaller
 * integral than a disc, whose mean distance is 0.51 times the root of its area. */
#define TRUNCATION 5e-14
#define LEAST_MEAN 0.5
/* About how many clusters, and how many edges, one edge is summed with. */
#define CLUSTERS_EACH 50
#define EDGES_EACH 100

typedef struct node {
    poly_multipole multipole;
    poly_span edges;
    int32_t children; /* the first of two, or 0 */
    int32_t depth;
    double length; /* of all its edges */
    double size; /* about that of the terms in its moments: their rounding errors add up as a random
                    walk */
} node;

typedef struct task {
    int32_t a, b;
    poly_noisy sum;
} task;

typedef struct tree {
    POLY_ARRAY(poly_segment) edges;
    POLY_ARRAY(node) nodes; /* level by level */
    poly_point *moments;
    poly_span level;
    poly_series series;
    double tolerance; /* for each edge */
    POLY_ARRAY(task) tasks;
    poly_edge_lists_fn *add_lists;
    bool failed;
} tree;

/* A long edge would make all its clusters large, so it is cut up. Returns whether corners were
 * rounded. */
static bool list_edges(tree *t, const poly_shape *shape, poly_span corners)
{
    int32_t count = corners.end - corners.first;
    double longest = 0;
    for (int32_t c = corners.first; c < corners.end; c++)
        longest += 2 * poly_distance(shape->at[c], shape->at[shape->next[c]]) / count;
    poly_point origin = count > LEAF ? shape->at[corners.first] : (poly_point){0, 0};
    for (int32_t c = corners.first; c < corners.end; c++) {
        poly_point a = {shape->at[c].x - origin.x, shape->at[c].y - origin.y},
                   b = {shape->at[shape->next[c]].x - origin.x,
                        shape->at[shape->next[c]].y - origin.y},
                   from = a;
        int32_t pieces = count > LEAF ? (int32_t)(poly_distance(a, b) / longest) + 1 : 1;
        for (int32_t k = 1; k <= pieces; k++) {
            poly_point to = k == pieces ? b
                                        : (poly_point){a.x + (b.x - a.x) * k / pieces,
                                                       a.y + (b.y - a.y) * k / pieces};
            double length = poly_distance(from, to);
            t->failed |=
                length > 0x1p-200 && !POLY_PUSH(t->edges, (poly_segment){from, to, length});
            from = to;
        }
    }
    return count > LEAF;
}

static void find_box(const tree *t, poly_span edges, poly_point *low, poly_point *high)
{
    *low = *high = t->edges.items[edges.first].from;
    for (int32_t i = 2 * edges.first; i < 2 * edges.end; i++) {
        poly_point p = i % 2 ? t->edges.items[i / 2].to : t->edges.items[i / 2].from;
        *low = (poly_point){p.x < low->x ? p.x : low->x, p.y < low->y ? p.y : low->y};
        *high = (poly_point){p.x > high->x ? p.x : high->x, p.y > high->y ? p.y : high->y};
    }
}

/* Moves the edges whose middles are below the middle of the box's longer side to the front, and
 * returns where the others start. If that leaves a side empty, or the tree is deep, it halves their
 * number. */
static int32_t divide(tree *t, const node *n, poly_point low, poly_point high)
{
    poly_segment *edges = t->edges.items;
    bool by_y = high.y - low.y > high.x - low.x;
    int32_t middle = n->edges.first;
    for (int32_t i = n->edges.first; i < n->edges.end; i++) {
        poly_segment e = edges[i];
        if (by_y ? e.from.y + e.to.y < low.y + high.y : e.from.x + e.to.x < low.x + high.x) {
            edges[i] = edges[middle];
            edges[middle++] = e;
        }
    }
    return middle > n->edges.first && middle < n->edges.end && n->depth < DEEPEST
               ? middle
               : n->edges.first + (n->edges.end - n->edges.first) / 2;
}

static bool grow(tree *t, size_t index)
{
    node n = t->nodes.items[index];
    poly_point low, high;
    find_box(t, n.edges, &low, &high);
    poly_point centre = n.multipole.centre =
        (poly_point){(low.x + high.x) / 2, (low.y + high.y) / 2};
    for (const poly_segment *e = t->edges.items + n.edges.first; e < t->edges.items + n.edges.end;
         e++) {
        double from = poly_distance(centre, e->from), to = poly_distance(centre, e->to),
               further = from > to ? from : to;
        n.multipole.radius = further > n.multipole.radius ? further : n.multipole.radius;
        n.length += e->length;
        n.size += e->length * e->length;
    }
    n.size = sqrt(n.size) + n.multipole.radius;
    n.children = n.edges.end - n.edges.first > LEAF ? (int32_t)t->nodes.count : 0;
    t->nodes.items[index] = n;
    int32_t middle = n.children ? divide(t, &n, low, high) : 0;
    return !n.children ||
           (POLY_PUSH(t->nodes, (node){.edges = {n.edges.first, middle}, .depth = n.depth + 1}) &&
            POLY_PUSH(t->nodes, (node){.edges = {middle, n.edges.end}, .depth = n.depth + 1}));
}

static poly_status find_moments(void *context, size_t index)
{
    tree *t = context;
    for (int32_t i = t->level.first + (int32_t)index * NODES_IN_A_JOB, end = i + NODES_IN_A_JOB;
         i < end && i < t->level.end; i++) {
        node *n = &t->nodes.items[i];
        n->multipole.moments = t->moments + (size_t)i * POLY_MOMENTS;
        for (int32_t e = n->edges.first; !n->children && e < n->edges.end; e++)
            poly_multipole_add_edge(&n->multipole, &t->edges.items[e]);
        for (int k = 0; n->children && k < 2; k++)
            poly_multipole_add_cluster(&n->multipole, &t->nodes.items[n->children + k].multipole);
    }
    return POLY_OK;
}

/* The root needs no moments. */
static bool build(tree *t, const poly_options *options)
{
    bool ok = !t->failed && POLY_PUSH(t->nodes, (node){.edges = {0, (int32_t)t->edges.count}});
    for (size_t i = 0; ok && i < t->nodes.count; i++)
        ok = grow(t, i);
    if (!ok || t->nodes.count == 1)
        return ok;
    t->moments = POLY_ZEROED(poly_point, t->nodes.count * POLY_MOMENTS);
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

static int32_t count_of(const node *n)
{
    return n->edges.end - n->edges.first;
}

/* The degree at which the series of two clusters can stop, or 0 if they are too near. Its terms of
 * degree p are at most 3 / p^2 times the p-th power of the radii over the distance. */
static int degree_for(const tree *t, const node *a, const node *b, double distance)
{
    double ratio = (a->multipole.radius + b->multipole.radius) / distance;
    if (!(ratio <= POLY_WIDEST_PAIR))
        return 0;
    double size = 2 * a->length * b->length * distance * distance * distance;
    double share = fmax(t->tolerance * (count_of(a) + count_of(b)) / CLUSTERS_EACH / size, 1e-17),
           tail = 3 * ratio * ratio / (1 - ratio);
    for (int degree = 3; degree <= POLY_DEGREES; degree++)
        if ((tail *= ratio) <= share * degree * degree)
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
                       2 * poly_multipole_pair(&t->series, &a->multipole, &b->multipole, degree),
                       2 * DBL_EPSILON * a->size * b->size * distance * distance * distance);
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

poly_status poly_straight_integral(const poly_shape *shape, poly_span corners, double area,
                                   const poly_options *options, double *value, double *error)
{
    tree t = {.add_lists = POLY_FOR_WIDTH(poly_add_edge_lists, poly_widest())};
    bool rounded = list_edges(&t, shape, corners);
    t.tolerance = TRUNCATION * 9 * LEAST_MEAN * area * area * sqrt(area) / (double)t.edges.count;
    bool ok = t.edges.count && build(&t, options);
    if (ok)
        add_pair(&t, 0, 0, NULL);
    poly_status status =
        ok && !t.failed ? poly_run_jobs(options, t.tasks.count, run_task, &t) : POLY_NO_MEMORY;
    poly_noisy sum = {{0, 0}, 0};
    for (size_t i = 0; i < t.tasks.count; i++) {
        poly_sum_merge(&sum.value, t.tasks.items[i].sum.value);
        sum.variance += t.tasks.items[i].sum.variance;
    }
    *value = -poly_sum_value(sum.value) / 9;
    /* Moving each corner by a rounding of the radius changes the area by that times `size`. */
    double moved = ok && rounded
                       ? DBL_EPSILON * t.nodes.items->multipole.radius * t.nodes.items->size / area
                       : 0;
    *error = 4 * (sqrt(sum.variance) / 9 + moved * fabs(*value));
    POLY_FREE(t.edges.items, t.nodes.items, t.moments, t.tasks.items);
    return status;
}
