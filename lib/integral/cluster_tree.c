/* Building the tree from its root down, and then its moments from the leaves up. */
#include "integral/cluster_tree.h"

#include "base/jobs.h"
#include "exact/predicates.h"

#include <float.h>

/* A shorter edge adds nothing, and its powers would underflow. */
#define SHORTEST_EDGE 0x1p-200

/* Added to a squared share of the radius, so that its sixteenth power stays normal. */
#define LEAST_SQUARE 0x1p-8

enum { LEAF = POLY_EDGE_LIST, DEEPEST = 80, NODES_IN_A_JOB = 8 };

/* Small leaves are quicker, but their moments take more memory. */
enum { SMALL_LEAF = 28, MANY_CORNERS = 200000 };

/* The moments of a leaf are off by as many roundings as its length times its radius over its area.
 * Past this many, its parts get leaves of their own. */
#define THINNEST_LEAF 1024

typedef struct part {
    poly_point centre;
    double extent, area_per_edge;
} part;

typedef struct builder {
    poly_cluster_tree *tree;
    POLY_ARRAY(int32_t) owners; /* the part of each edge, until its leaf is sorted */
    POLY_ARRAY(part) parts;
    int32_t leaf; /* the most edges in one */
    poly_span level;
    bool failed;
} builder;

static void find_box(const builder *t, poly_span edges, poly_point *low, poly_point *high)
{
    poly_point a = t->tree->edges.items[edges.first].from, b = a;
    for (const poly_segment *e = t->tree->edges.items + edges.first;
         e < t->tree->edges.items + edges.end; e++) {
        a = (poly_point){poly_lesser(a.x, poly_lesser(e->from.x, e->to.x)),
                         poly_lesser(a.y, poly_lesser(e->from.y, e->to.y))};
        b = (poly_point){poly_greater(b.x, poly_greater(e->from.x, e->to.x)),
                         poly_greater(b.y, poly_greater(e->from.y, e->to.y))};
    }
    *low = a;
    *high = b;
}

/* A place that can be subtracted from the whole range without rounding, by Sterbenz's lemma. */
static double exact_origin(double low, double high)
{
    return (low > 0 && high <= 2 * low) || (high < 0 && low >= 2 * high) ? (low + high) / 2 : 0;
}

static void add_edge(builder *t, poly_point a, poly_point b, int32_t pieces)
{
    poly_point from = a;
    for (int32_t k = 1; k <= pieces; k++) {
        poly_point to = k == pieces ? b
                                    : (poly_point){a.x + (b.x - a.x) * k / pieces,
                                                   a.y + (b.y - a.y) * k / pieces};
        double length = poly_distance(from, to);
        t->tree->moved +=
            k < pieces ? fabs(poly_sum_value(poly_cross_doubled(a, b, a, to))) / pieces : 0;
        if (length > SHORTEST_EDGE)
            t->failed |= !POLY_PUSH(t->tree->edges, (poly_segment){from, to, length}) ||
                         !POLY_PUSH(t->owners, (int32_t)t->parts.count);
        from = to;
    }
}

/* A long edge would make all its clusters large, so it is cut up. That is not done in a part so far
 * from the origin that the cuts would be rounded coarsely. */
static void list_edges(builder *t, const poly_shape *shape, poly_span corners)
{
    int32_t count = corners.end - corners.first;
    double longest = 0;
    for (int32_t c = corners.first; c < corners.end; c++)
        longest += 2 * poly_distance(shape->at[c], shape->at[shape->next[c]]) / count;
    poly_point origin = {exact_origin(shape->low.x, shape->high.x),
                         exact_origin(shape->low.y, shape->high.y)};
    for (int32_t c = corners.first; c < corners.end && !t->failed;) {
        const poly_part *own = poly_part_of(shape, c);
        poly_span edges = {(int32_t)t->tree->edges.count, 0};
        for (; c < own->corners.end; c++) {
            poly_point a = {shape->at[c].x - origin.x, shape->at[c].y - origin.y},
                       b = {shape->at[shape->next[c]].x - origin.x,
                            shape->at[shape->next[c]].y - origin.y};
            bool cut = count > LEAF && fabs(a.x) + fabs(a.y) <= 64 * own->span;
            add_edge(t, a, b, cut ? (int32_t)(poly_distance(a, b) / longest) + 1 : 1);
        }
        edges.end = (int32_t)t->tree->edges.count;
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
static int32_t divide(builder *t, const poly_cluster *n, poly_point low, poly_point high,
                      bool *by_parts)
{
    poly_segment *edges = t->tree->edges.items;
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
    return n->edges.first + poly_edges_in(n) / 2;
}

/* Whether a closed cluster is to be divided into closed ones. It also lowers the mass: by Green's
 * theorem, the moment of z^j conj(z)^k is at most 2 k times the area over the radius. */
static bool is_scattered(const builder *t, poly_cluster *n, double extent)
{
    double largest = 0, area = 0, across = 2 * n->multipole.radius;
    for (int32_t i = n->edges.first; i < n->edges.end; i++) {
        const part *own = &t->parts.items[t->owners.items[i]];
        largest = poly_greater(own->extent, largest);
        area += own->area_per_edge;
    }
    double length = n->mass, rounding = DBL_EPSILON * length * length * across * across * across;
    n->mass = fmin(length, 4 * POLY_DEGREES * area / across);
    n->reach = n->mass < length ? n->multipole.radius : n->reach;
    return 2 * largest < extent &&
           (poly_edges_in(n) > t->leaf || length * across > THINNEST_LEAF * area ||
            rounding > 16 * t->tree->tolerance * poly_edges_in(n));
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
static void measure(const builder *t, poly_cluster *n, poly_point low, poly_point high)
{
    poly_point centre = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    double unit = poly_distance(low, high) / 2, scale = 1 / (unit * unit), most = 0, powers = 0,
           mass = 0;
    for (const poly_segment *e = t->tree->edges.items + n->edges.first;
         e < t->tree->edges.items + n->edges.end; e++) {
        poly_point a = {e->from.x - centre.x, e->from.y - centre.y},
                   b = {e->to.x - centre.x, e->to.y - centre.y};
        double from = a.x * a.x + a.y * a.y, to = b.x * b.x + b.y * b.y;
        most = poly_greater(most, poly_greater(from, to));
        powers += e->length * (sixteenth_power(from * scale + LEAST_SQUARE) +
                               sixteenth_power(to * scale + LEAST_SQUARE));
        mass += e->length;
    }
    n->multipole = (poly_multipole){centre, sqrt(most), NULL};
    n->reach = fmin(unit * pow(powers / (2 * mass), 1.0 / 32), n->multipole.radius);
    n->noise = n->mass = mass;
}

static bool grow(builder *t, size_t index)
{
    poly_cluster n = t->tree->nodes.items[index];
    poly_point low, high;
    find_box(t, n.edges, &low, &high);
    measure(t, &n, low, high);
    bool by_parts = n.closed && is_scattered(t, &n, fmax(high.x - low.x, high.y - low.y));
    n.children = by_parts || poly_edges_in(&n) > t->leaf ? (int32_t)t->tree->nodes.count : 0;
    t->tree->nodes.items[index] = n;
    if (!n.children)
        sort_by_length(t->tree->edges.items + n.edges.first, poly_edges_in(&n));
    int32_t middle = n.children ? divide(t, &n, low, high, &by_parts) : 0;
    poly_span halves[2] = {{n.edges.first, middle}, {middle, n.edges.end}};
    for (int k = 0; n.children && k < 2; k++)
        if (!POLY_PUSH(
                t->tree->nodes,
                (poly_cluster){.edges = halves[k], .depth = n.depth + 1, .closed = by_parts}))
            return false;
    return true;
}

static void add_net_length(poly_cluster *n, const poly_segment *e)
{
    poly_sum_merge(&n->sum[0], poly_two_sum(e->to.x, -e->from.x));
    poly_sum_merge(&n->sum[1], poly_two_sum(e->to.y, -e->from.y));
}

/* A child's errors shrink with its radius, since its moment of degree zero has none. */
static void add_child_moments(const builder *t, poly_cluster *n, const poly_cluster *child)
{
    t->tree->kernels->add_cluster(&t->tree->series, &n->multipole, &child->multipole);
    for (int k = 0; k < 2; k++)
        poly_sum_merge(&n->sum[k], child->sum[k]);
    n->noise +=
        poly_net_length(child) + child->noise * child->multipole.radius / n->multipole.radius;
}

static poly_status find_moments(void *context, size_t index)
{
    builder *t = context;
    double perimeter = t->tree->nodes.items->noise; /* the root's is never changed */
    for (int32_t i = t->level.first + (int32_t)index * NODES_IN_A_JOB, end = i + NODES_IN_A_JOB;
         i < end && i < t->level.end; i++) {
        poly_cluster *n = &t->tree->nodes.items[i];
        n->multipole.moments = t->tree->moments + (size_t)i * POLY_MOMENT_ROOM;
        if (!n->children)
            t->tree->kernels->add_edges(&n->multipole, t->tree->edges.items + n->edges.first,
                                        poly_edges_in(n), t->tree->tolerance / (16 * perimeter));
        for (int32_t e = n->edges.first; !n->children && e < n->edges.end; e++)
            add_net_length(n, &t->tree->edges.items[e]);
        n->noise = n->children ? 0 : n->noise;
        for (int k = 0; n->children && k < 2; k++)
            add_child_moments(t, n, &t->tree->nodes.items[n->children + k]);
        if (n->closed)
            n->sum[0] = n->sum[1] = (poly_sum){0, 0};
        n->multipole.moments[0] = poly_sum_value(n->sum[0]);
        n->multipole.moments[POLY_MOMENTS] = poly_sum_value(n->sum[1]);
    }
    return POLY_OK;
}

/* The root needs no moments. */
static bool build(builder *t, const poly_options *options)
{
    bool ok = !t->failed &&
              POLY_PUSH(t->tree->nodes, (poly_cluster){.edges = {0, (int32_t)t->tree->edges.count},
                                                       .closed = true});
    for (size_t i = 0; ok && i < t->tree->nodes.count; i++)
        ok = grow(t, i);
    if (!ok || t->tree->nodes.count == 1)
        return ok;
    t->tree->moments = POLY_ZEROED(double, t->tree->nodes.count *POLY_MOMENT_ROOM);
    poly_series_init(&t->tree->series);
    poly_options quiet = poly_without_progress(options);
    for (t->level.end = (int32_t)t->tree->nodes.count; t->tree->moments && t->level.end > 1;
         t->level.end = t->level.first) {
        for (t->level.first = t->level.end - 1; t->tree->nodes.items[t->level.first - 1].depth ==
                                                t->tree->nodes.items[t->level.first].depth;)
            t->level.first--;
        poly_run_jobs(&quiet,
                      (size_t)(t->level.end - t->level.first + NODES_IN_A_JOB - 1) / NODES_IN_A_JOB,
                      find_moments, t);
    }
    return t->tree->moments != NULL;
}

bool poly_cluster_tree_init(poly_cluster_tree *tree, const poly_shape *shape, poly_span corners,
                            double tolerance, const poly_options *options)
{
    *tree = (poly_cluster_tree){.kernels = POLY_FOR_WIDTH(poly_multipoles, poly_widest())};
    builder b = {tree, .leaf = corners.end - corners.first < MANY_CORNERS ? SMALL_LEAF : LEAF};
    list_edges(&b, shape, corners);
    tree->tolerance = tolerance / (double)tree->edges.count;
    bool ok = b.owners.items && b.parts.items && build(&b, options);
    POLY_FREE(b.owners.items, b.parts.items);
    return ok;
}

void poly_cluster_tree_free(poly_cluster_tree *tree)
{
    POLY_FREE(tree->edges.items, tree->nodes.items, tree->moments);
}
