/* A branch and bound search of a tree of boxes. */
#include "points/edge_tree.h"

#include "exact/predicates.h"

enum { LEAF = 8 };
enum { MOST_NEIGHBOURS = 32 }; /* a leaf of a real outline is near about three others */

/* A k-d tree of the edges' middles, whose boxes are then widened to hold the whole edges. */
bool poly_edge_tree_init(poly_edge_tree *t, const poly_point *at, const int32_t *next,
                         int32_t count)
{
    *t = (poly_edge_tree){at, next, POLY_NEW(poly_kd_item, count), {0}};
    int32_t edges = 0;
    for (int32_t e = 0; t->edges && e < count; e++)
        if (next[e] >= 0)
            t->edges[edges++] =
                (poly_kd_item){{(at[e].x + at[next[e]].x) / 2, (at[e].y + at[next[e]].y) / 2}, e};
    if (!t->edges || !POLY_PUSH(t->nodes, (poly_kd_node){.items = {0, edges}}) ||
        !poly_kd_grow(&t->nodes, t->edges, LEAF))
        return false;
    for (size_t index = t->nodes.count; index-- > 0;) {
        poly_kd_node *n = &t->nodes.items[index];
        for (int32_t i = n->items.first; !n->children && i < n->items.end; i++)
            n->box =
                poly_box_with(poly_box_with(n->box, at[t->edges[i].id]), at[next[t->edges[i].id]]);
        for (int k = 0; n->children && k < 2; k++) {
            poly_box child = t->nodes.items[n->children + k].box;
            n->box = poly_box_with(poly_box_with(n->box, child.low), child.high);
        }
    }
    return true;
}

void poly_edge_tree_free(poly_edge_tree *t)
{
    POLY_FREE(t->edges, t->nodes.items);
}

poly_point poly_foot_on(poly_point a, poly_point b, poly_point p)
{
    if (a.x == b.x || a.y == b.y)
        return poly_nearest_in(poly_box_with((poly_box){a, a}, b), p);
    double t = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / poly_dot(a, b, a, b);
    if (!(t > 0))
        return a;
    return t >= 1 ? b : poly_between(a, b, t);
}

static void search(const poly_edge_tree *t, const poly_kd_node *n, const poly_point *apart,
                   poly_nearest *best)
{
    for (int32_t i = n->items.first; !n->children && i < n->items.end; i++) {
        int32_t e = t->edges[i].id;
        poly_point a = t->at[e], b = t->at[t->next[e]];
        poly_point foot = poly_foot_on(a, b, best->from);
        double distance = poly_hypot(best->from, foot);
        if (distance < best->distance && !(apart && (poly_same(a, *apart) || poly_same(b, *apart))))
            *best = (poly_nearest){best->from, foot, distance, e};
    }
    if (!n->children)
        return;
    const poly_kd_node *children = &t->nodes.items[n->children];
    double gaps[2];
    for (int k = 0; k < 2; k++)
        gaps[k] = poly_hypot(best->from, poly_nearest_in(children[k].box, best->from));
    for (int k = 0, first = gaps[1] < gaps[0]; k < 2; k++)
        if (gaps[k ^ first] < best->distance)
            search(t, &children[k ^ first], apart, best);
}

poly_nearest poly_nearest_edge(const poly_edge_tree *t, poly_point from, double reach,
                               const poly_point *apart)
{
    poly_nearest best = {from, from, reach, -1};
    search(t, t->nodes.items, apart, &best);
    return best;
}

static void list_where(const poly_edge_tree *t, const poly_kd_node *n, poly_box_fn *wanted,
                       poly_edge_fn *visit, void *context)
{
    if (!wanted(context, n->box))
        return;
    for (int32_t i = n->items.first; !n->children && i < n->items.end; i++)
        visit(context, t->edges[i].id);
    for (int k = 0; n->children && k < 2; k++)
        list_where(t, &t->nodes.items[n->children + k], wanted, visit, context);
}

void poly_edges_where(const poly_edge_tree *t, poly_box_fn *wanted, poly_edge_fn *visit,
                      void *context)
{
    list_where(t, t->nodes.items, wanted, visit, context);
}

typedef struct box_query {
    poly_box box;
    poly_edge_fn *visit;
    void *context;
} box_query;

static bool meets_query(void *query, poly_box box)
{
    return poly_boxes_meet(((const box_query *)query)->box, box);
}

static void pass_on(void *query, int32_t edge)
{
    const box_query *q = query;
    q->visit(q->context, edge);
}

void poly_edges_near(const poly_edge_tree *t, poly_box box, poly_edge_fn *visit, void *context)
{
    poly_edges_where(t, meets_query, pass_on, &(box_query){box, visit, context});
}

typedef struct plumb_line {
    const poly_edge_tree *tree;
    poly_point from;
    int where;
} plumb_line;

static void cross_edge(void *context, int32_t edge)
{
    plumb_line *line = context;
    poly_point a = line->tree->at[edge], b = line->tree->at[line->tree->next[edge]];
    line->where *= poly_plumb_sign(a, b, line->from, line->from);
}

int poly_edges_locate(const poly_edge_tree *t, poly_point p)
{
    plumb_line line = {t, p, -1};
    poly_edges_near(t, (poly_box){{p.x, -INFINITY}, p}, cross_edge, &line);
    return line.where;
}

typedef struct join {
    const poly_edge_tree *tree;
    double margin;
    poly_edge_pair_fn *visit;
    void *context;
    size_t budget; /* of pairs of leaves */
} join;

static bool join_nodes(join *j, const poly_kd_node *a, const poly_kd_node *b)
{
    if (a->box.low.x > b->box.high.x + j->margin || b->box.low.x > a->box.high.x + j->margin ||
        a->box.low.y > b->box.high.y + j->margin || b->box.low.y > a->box.high.y + j->margin)
        return true;
    const poly_kd_node *halves = &j->tree->nodes.items[a->children];
    if (a->children && a == b)
        return join_nodes(j, halves, halves) && join_nodes(j, halves + 1, halves + 1) &&
               join_nodes(j, halves, halves + 1);
    if (a->children)
        return join_nodes(j, b, halves) && join_nodes(j, b, halves + 1);
    if (b->children)
        return join_nodes(j, b, a);
    for (int32_t i = a->items.first; i < a->items.end; i++)
        for (int32_t k = a == b ? i + 1 : b->items.first; k < b->items.end; k++)
            j->visit(j->context, j->tree->edges[i].id, j->tree->edges[k].id);
    return j->budget-- > 0;
}

bool poly_edge_pairs_near(const poly_edge_tree *t, double margin, poly_edge_pair_fn *visit,
                          void *context)
{
    join j = {t, margin, visit, context, MOST_NEIGHBOURS * t->nodes.count};
    return join_nodes(&j, t->nodes.items, t->nodes.items);
}
