/* The nearest edge comes from a branch and bound search of a tree of boxes. */
#include "points/snap.h"

#include "exact/predicates.h"
#include "points/kd_tree.h"

enum { LEAF = 8 };

typedef struct edge_tree {
    const poly_shape *shape;
    poly_kd_item *edges;
    poly_kd_nodes nodes;
} edge_tree;

typedef struct nearest {
    poly_point from, foot;
    double distance;
    int32_t edge;
} nearest;

/* A k-d tree of the edges' middles, whose boxes are then widened to hold the whole edges. */
static bool build(edge_tree *t)
{
    const poly_shape *shape = t->shape;
    for (int32_t e = 0; t->edges && e < shape->count; e++) {
        poly_point a = shape->at[e], b = shape->at[shape->next[e]];
        t->edges[e] = (poly_kd_item){{(a.x + b.x) / 2, (a.y + b.y) / 2}, e};
    }
    if (!t->edges || !POLY_PUSH(t->nodes, (poly_kd_node){.items = {0, shape->count}}) ||
        !poly_kd_grow(&t->nodes, t->edges, LEAF))
        return false;
    for (size_t index = t->nodes.count; index-- > 0;) {
        poly_kd_node *n = &t->nodes.items[index];
        for (int32_t i = n->items.first; !n->children && i < n->items.end; i++)
            n->box = poly_box_with(poly_box_with(n->box, shape->at[t->edges[i].id]),
                                   shape->at[shape->next[t->edges[i].id]]);
        for (int k = 0; n->children && k < 2; k++) {
            poly_box child = t->nodes.items[n->children + k].box;
            n->box = poly_box_with(poly_box_with(n->box, child.low), child.high);
        }
    }
    return true;
}

static poly_point nearest_in(poly_box box, poly_point p)
{
    return (poly_point){fmin(fmax(p.x, box.low.x), box.high.x),
                        fmin(fmax(p.y, box.low.y), box.high.y)};
}

static double distance_between(poly_point a, poly_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static poly_point foot_on(poly_point a, poly_point b, poly_point p)
{
    if (a.x == b.x || a.y == b.y)
        return nearest_in(poly_box_with((poly_box){a, a}, b), p);
    double t = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / poly_dot(a, b, a, b);
    return !(t > 0) ? a : t >= 1 ? b : (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

static void search(const edge_tree *t, const poly_kd_node *n, nearest *best)
{
    for (int32_t i = n->items.first; !n->children && i < n->items.end; i++) {
        int32_t e = t->edges[i].id;
        poly_point foot = foot_on(t->shape->at[e], t->shape->at[t->shape->next[e]], best->from);
        double distance = distance_between(best->from, foot);
        if (distance < best->distance)
            *best = (nearest){best->from, foot, distance, e};
    }
    if (!n->children)
        return;
    const poly_kd_node *children = &t->nodes.items[n->children];
    double gaps[2];
    for (int k = 0; k < 2; k++)
        gaps[k] = distance_between(best->from, nearest_in(children[k].box, best->from));
    for (int k = 0, first = gaps[1] < gaps[0]; k < 2; k++)
        if (gaps[k ^ first] < best->distance)
            search(t, &children[k ^ first], best);
}

/* The foot is rounded, and so may be just outside its edge. It is pushed in by growing steps. */
static poly_point on_inner_side(const poly_shape *shape, nearest n)
{
    poly_point a = shape->at[n.edge], b = shape->at[shape->next[n.edge]], p = n.foot;
    double step = fmax(0x1p-53 * (fabs(p.x) + fabs(p.y)) / distance_between(a, b), 0x1p-56);
    for (int k = 0; poly_orient(a, b, p) < 0; k++)
        p = (poly_point){n.foot.x - ldexp(step, k) * (b.y - a.y),
                         n.foot.y + ldexp(step, k) * (b.x - a.x)};
    return (poly_point){ldexp(p.x, -shape->scale) + 0.0, ldexp(p.y, -shape->scale) + 0.0};
}

double poly_snap_reach(const poly_shape *shape, double distance)
{
    double size = fmax(fmax(fabs(shape->low.x), fabs(shape->high.x)),
                       fmax(fabs(shape->low.y), fabs(shape->high.y)));
    return distance > 0 ? distance * (1 + 0x1p-50) + ldexp(size, -49 - shape->scale) : 0;
}

/* Where the shape is narrower than the spacing of doubles, the nearer end of the edge has to do. */
static void use_corner(const poly_shape *shape, nearest n, double reach, poly_point *point)
{
    int32_t end = shape->next[n.edge];
    int32_t corner =
        distance_between(n.from, shape->at[end]) < distance_between(n.from, shape->at[n.edge])
            ? end
            : n.edge;
    if (distance_between(n.from, shape->at[corner]) < reach)
        *point = shape->given[corner];
}

bool poly_snap_points(const poly_sites *sites, poly_point *points, int32_t count, double distance)
{
    const poly_shape *shape = sites->mesh->shape;
    double reach = ldexp(poly_snap_reach(shape, distance), shape->scale);
    edge_tree tree = {shape, POLY_NEW(poly_kd_item, shape->count), {0}};
    POLY_ARRAY(nearest) found = {0};
    POLY_ARRAY(int32_t) which = {0};
    POLY_ARRAY(poly_point) places = {0};
    bool ok = build(&tree);
    for (int32_t i = 0; ok && i < count; i++) {
        nearest n = {.from = poly_to_working(shape, points[i]), .distance = reach, .edge = -1};
        if (sites->of_point[i] < 0)
            search(&tree, tree.nodes.items, &n);
        ok = n.edge < 0 || (POLY_PUSH(found, n) && POLY_PUSH(which, i) &&
                            POLY_PUSH(places, on_inner_side(shape, n)));
    }
    poly_sites checked = {0};
    ok = ok && poly_sites_init(&checked, sites->mesh, places.items, (int32_t)places.count);
    for (size_t k = 0; ok && k < places.count; k++)
        if (checked.of_point[k] >= 0)
            points[which.items[k]] = places.items[k];
        else
            use_corner(shape, found.items[k], reach, &points[which.items[k]]);
    poly_sites_free(&checked);
    POLY_FREE(tree.edges, tree.nodes.items, found.items, which.items, places.items);
    return ok;
}
