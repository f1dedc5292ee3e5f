/* A line meets O(sqrt k) nodes of a k-d tree of k sites. Leaves are large, and scanned as vectors.
 */
#include "pairs/site_trees.h"

#include "base/sort.h"
#include "exact/predicates.h"

enum { LEAF = 192 };

typedef struct along {
    const poly_point *at;
    bool y;
} along;

static int by_coordinate(const void *context, int32_t a, int32_t b)
{
    const along *axis = context;
    const poly_point *at = axis->at;
    return axis->y ? (at[a].y > at[b].y) - (at[a].y < at[b].y)
                   : (at[a].x > at[b].x) - (at[a].x < at[b].x);
}

static poly_point site_at(const poly_site_trees *trees, int32_t site)
{
    return (poly_point){trees->x[site], trees->y[site]};
}

/* Sites along a wall are all on the line of a query along it, and would each need an exact test. */
static void find_ends(poly_site_node *n, const poly_sites *sites, const int32_t *order)
{
    n->ends[0] = n->ends[1] = n->first < n->end ? order[n->first] : -1;
    for (int32_t i = n->first + 1; i < n->end; i++) {
        poly_point p = sites->at[order[i]];
        if (poly_orient(sites->at[order[n->first]], sites->at[order[n->first + 1]], p) != 0) {
            n->ends[0] = n->ends[1] = -1;
            return;
        }
        n->ends[0] = poly_compare_points(p, sites->at[n->ends[0]]) < 0 ? order[i] : n->ends[0];
        n->ends[1] = poly_compare_points(p, sites->at[n->ends[1]]) > 0 ? order[i] : n->ends[1];
    }
}

/* Fills in a node, and adds its children to the end of the list. */
static bool grow(poly_site_trees *trees, size_t index, const poly_sites *sites, int32_t *order)
{
    poly_site_node n = trees->nodes.items[index];
    n.low = (poly_point){INFINITY, INFINITY};
    n.high = (poly_point){-INFINITY, -INFINITY};
    for (int32_t i = n.first; i < n.end; i++) {
        poly_point p = sites->at[order[i]];
        n.low = (poly_point){fmin(n.low.x, p.x), fmin(n.low.y, p.y)};
        n.high = (poly_point){fmax(n.high.x, p.x), fmax(n.high.y, p.y)};
        trees->x[i] = p.x;
        trees->y[i] = p.y;
        n.weight += trees->weight[i] = (double)sites->weight[order[i]];
    }
    find_ends(&n, sites, order);
    int32_t middle = (n.first + n.end) / 2;
    n.children = n.end - n.first > LEAF ? (int32_t)trees->nodes.count : 0;
    trees->nodes.items[index] = n;
    along axis = {sites->at, n.high.y - n.low.y > n.high.x - n.low.x};
    return !n.children ||
           (poly_sort(order + n.first, (size_t)(n.end - n.first), by_coordinate, &axis) &&
            POLY_PUSH(trees->nodes, (poly_site_node){.first = n.first, .end = middle}) &&
            POLY_PUSH(trees->nodes, (poly_site_node){.first = middle, .end = n.end}));
}

bool poly_site_trees_init(poly_site_trees *trees, const poly_sites *sites)
{
    const poly_shape *shape = sites->mesh->shape;
    int32_t room = sites->count + POLY_BAND_PADDING, *order = POLY_NEW(int32_t, room);
    double size =
        fabs(shape->low.x) + fabs(shape->high.x) + fabs(shape->low.y) + fabs(shape->high.y);
    /* The margin, with u = 2^-53. A query's two points and all sites are in the bounding box, so
     * |x| + |y|, and any difference of two coordinates, is at most `size`. The slope is at most 1,
     * and has three roundings, which move the line by at most 3 u size. Its intercept adds 2 u
     * size, and evaluating y - intercept - slope x adds 5 u size. That is 10 u size, of the 32
     * allowed. */
    *trees = (poly_site_trees){{0},
                               POLY_ZEROED(double, room),
                               POLY_ZEROED(double, room),
                               POLY_ZEROED(double, room),
                               poly_band_scan_for(poly_widest()),
                               0x1p-48 * size,
                               sites->at};
    bool ok = order && trees->x && trees->y && trees->weight;
    for (int32_t i = 0; ok && i < room; i++)
        order[i] = i;
    for (int32_t t = 0; ok && t < sites->mesh->count; t++)
        ok = POLY_PUSH(trees->nodes,
                       (poly_site_node){.first = sites->first[t], .end = sites->first[t + 1]});
    for (size_t i = 0; ok && i < trees->nodes.count; i++)
        ok = grow(trees, i, sites, order);
    free(order);
    return ok;
}

void poly_site_trees_free(poly_site_trees *trees)
{
    free(trees->nodes.items);
    free(trees->x);
    free(trees->y);
    free(trees->weight);
}

/* The line is y = slope x + value, or the same with x and y exchanged, whichever is less steep. */
typedef struct query {
    const poly_site_trees *trees;
    poly_point from, to;
    bool steep;
    int upper; /* the side of from->to on which y - value - slope x is positive */
    poly_band band;
    poly_band_row row;
    double on;
} query;

static bool is_upper(void *context, size_t row, int32_t site)
{
    (void)row;
    query *q = context;
    int side = poly_orient(q->from, q->to, site_at(q->trees, site));
    q->on += side == 0 ? q->trees->weight[site] : 0;
    return side == q->upper;
}

/* False if the query's line crosses the node's. */
static bool settle_line(query *q, const poly_site_node *n)
{
    int side = poly_orient(q->from, q->to, q->trees->sites[n->ends[0]]);
    if (side != poly_orient(q->from, q->to, q->trees->sites[n->ends[1]]))
        return false;
    q->row.gain += side == q->upper ? n->weight : 0;
    q->on += side == 0 ? n->weight : 0;
    return true;
}

static void descend(query *q, const poly_site_node *n)
{
    poly_point low = q->steep ? (poly_point){n->low.y, n->low.x} : n->low,
               high = q->steep ? (poly_point){n->high.y, n->high.x} : n->high;
    double slope = q->row.slope;
    if (low.y - q->row.value - slope * (slope > 0 ? high.x : low.x) > q->row.margin) {
        q->row.gain += n->weight;
    } else if (high.y - q->row.value - slope * (slope > 0 ? low.x : high.x) < -q->row.margin ||
               (n->ends[0] >= 0 && settle_line(q, n))) {
        return;
    } else if (n->children) {
        descend(q, &q->trees->nodes.items[n->children]);
        descend(q, &q->trees->nodes.items[n->children + 1]);
    } else {
        q->row.first = n->first;
        q->row.end = n->end;
        q->trees->scan(&q->band, &q->row, 1);
    }
}

poly_halfplane_weight poly_weigh_halfplane(const poly_site_trees *trees, int32_t triangle,
                                           poly_point from, poly_point to)
{
    const poly_site_node *root = &trees->nodes.items[triangle];
    double dx = to.x - from.x, dy = to.y - from.y;
    bool steep = fabs(dy) > fabs(dx);
    double slope = steep ? dx / dy : dy / dx;
    query q = {trees,
               from,
               to,
               steep,
               (steep ? dy < 0 : dx > 0) ? 1 : -1,
               {steep ? trees->x : trees->y, steep ? trees->y : trees->x, trees->weight, NULL,
                is_upper, &q},
               {.value = steep ? from.x - slope * from.y : from.y - slope * from.x,
                .slope = slope,
                .margin = trees->margin},
               0};
    descend(&q, root);
    return (poly_halfplane_weight){q.upper > 0 ? q.row.gain : root->weight - q.row.gain - q.on,
                                   q.on};
}
