/* A line meets O(sqrt k) nodes of a k-d tree of k sites. Leaves are large, and scanned as vectors.
 */
#include "pairs/site_trees.h"

#include "exact/predicates.h"

/* 32 roundings of the size; see poly_site_trees_init. */
#define BAND 0x1p-48

enum { LEAF = 192 };

static poly_point site_at(const poly_site_trees *trees, int32_t site)
{
    return (poly_point){trees->x[site], trees->y[site]};
}

/* Sites along a wall are all on the line of a query along it, and would each need an exact test. */
static poly_site_summary summarise(const poly_sites *sites, const poly_kd_item *items,
                                   poly_span span)
{
    int32_t first = span.first < span.end ? items[span.first].id : -1;
    poly_site_summary s = {0, {first, first}};
    for (const poly_kd_item *p = items + span.first; p < items + span.end; p++) {
        s.weight += (double)sites->weight[p->id];
        if (s.ends[0] < 0 || p->id == first)
            continue;
        if (poly_orient(items[span.first].at, items[span.first + 1].at, p->at) != 0)
            s.ends[0] = s.ends[1] = -1;
        else if (poly_compare_points(p->at, sites->at[s.ends[0]]) < 0)
            s.ends[0] = p->id;
        else if (poly_compare_points(p->at, sites->at[s.ends[1]]) > 0)
            s.ends[1] = p->id;
    }
    return s;
}

bool poly_site_trees_init(poly_site_trees *trees, const poly_sites *sites)
{
    const poly_shape *shape = sites->mesh->shape;
    int32_t room = sites->count + POLY_BAND_PADDING;
    poly_kd_item *items = POLY_ZEROED(poly_kd_item, room);
    double size =
        fabs(shape->low.x) + fabs(shape->high.x) + fabs(shape->low.y) + fabs(shape->high.y);
    /* The margin, with u = 2^-53. A query's two points and all sites are in the bounding box, so
     * |x| + |y|, and any difference of two coordinates, is at most `size`. The slope is at most 1,
     * and has three roundings, which move the line by at most 3 u size. Its intercept adds 2 u
     * size, and evaluating y - intercept - slope x adds 5 u size. That is 10 u size, of the 32
     * allowed. */
    *trees = (poly_site_trees){{0},
                               NULL,
                               POLY_ZEROED(double, room),
                               POLY_ZEROED(double, room),
                               POLY_ZEROED(double, room),
                               poly_band_scan_for(poly_widest()),
                               BAND * size,
                               sites->at};
    bool ok = items && trees->x && trees->y && trees->weight;
    for (int32_t i = 0; ok && i < sites->count; i++)
        items[i] = (poly_kd_item){sites->at[i], i};
    for (int32_t t = 0; ok && t < sites->mesh->count; t++)
        ok = POLY_PUSH(trees->nodes,
                       (poly_kd_node){.items = {sites->first[t], sites->first[t + 1]}});
    ok = ok && poly_kd_grow(&trees->nodes, items, LEAF) &&
         (trees->summaries = POLY_NEW(poly_site_summary, trees->nodes.count));
    for (size_t n = 0; ok && n < trees->nodes.count; n++)
        trees->summaries[n] = summarise(sites, items, trees->nodes.items[n].items);
    for (int32_t i = 0; ok && i < sites->count; i++) {
        trees->x[i] = items[i].at.x;
        trees->y[i] = items[i].at.y;
        trees->weight[i] = (double)sites->weight[items[i].id];
    }
    free(items);
    return ok;
}

void poly_site_trees_free(poly_site_trees *trees)
{
    POLY_FREE(trees->nodes.items, trees->summaries, trees->x, trees->y, trees->weight);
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
static bool settle_line(query *q, const poly_site_summary *n)
{
    int side = poly_orient(q->from, q->to, q->trees->sites[n->ends[0]]);
    if (side != poly_orient(q->from, q->to, q->trees->sites[n->ends[1]]))
        return false;
    q->row.gain += side == q->upper ? n->weight : 0;
    q->on += side == 0 ? n->weight : 0;
    return true;
}

static void descend(query *q, int32_t index)
{
    const poly_kd_node *n = &q->trees->nodes.items[index];
    const poly_site_summary *summary = &q->trees->summaries[index];
    poly_point low = q->steep ? (poly_point){n->box.low.y, n->box.low.x} : n->box.low,
               high = q->steep ? (poly_point){n->box.high.y, n->box.high.x} : n->box.high;
    double slope = q->row.slope;
    if (low.y - q->row.value - slope * (slope > 0 ? high.x : low.x) > q->row.margin) {
        q->row.gain += summary->weight;
    } else if (high.y - q->row.value - slope * (slope > 0 ? low.x : high.x) < -q->row.margin ||
               (summary->ends[0] >= 0 && settle_line(q, summary))) {
        return;
    } else if (n->children) {
        descend(q, n->children);
        descend(q, n->children + 1);
    } else {
        q->row.first = n->items.first;
        q->row.end = n->items.end;
        q->trees->scan(&q->band, &q->row, 1);
    }
}

poly_halfplane_weight poly_weigh_halfplane(const poly_site_trees *trees, int32_t triangle,
                                           poly_point from, poly_point to)
{
    const poly_site_summary *root = &trees->summaries[triangle];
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
    descend(&q, triangle);
    return (poly_halfplane_weight){q.upper > 0 ? q.row.gain : root->weight - q.row.gain - q.on,
                                   q.on};
}
