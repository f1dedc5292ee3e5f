/* A query takes the points in the shape's bounding box. Where those are many more than its
 * triangles, as for a thin slanting shape they may be in vain, the triangles go down the k-d tree
 * too, and each node keeps those that meet it.
 *
 * The tree would not repay a few queries, so those just scan the points. */
#include "points/point_index.h"

#include "base/sort.h"
#include "exact/predicates.h"
#include "points/kd_tree.h"

#include <pthread.h>

enum { LEAF = 16, SCANS = 4, POINTS_PER_TRIANGLE = 16 };

struct poly_point_index {
    const poly_weighted_point *points;
    int32_t count;
    pthread_mutex_t lock;
    int scans;
    poly_kd_item *items; /* null until the tree is built */
    poly_kd_nodes nodes;
};

poly_point_index *poly_point_index_new(const poly_weighted_point *points, size_t count)
{
    poly_point_index *index = POLY_NEW(poly_point_index, 1);
    if (index)
        *index = (poly_point_index){
            .points = points, .count = (int32_t)count, .lock = PTHREAD_MUTEX_INITIALIZER};
    return index;
}

void poly_point_index_free(poly_point_index *index)
{
    if (!index)
        return;
    POLY_FREE(index->items, index->nodes.items);
    free(index);
}

static bool build(poly_point_index *index)
{
    poly_kd_item *items = POLY_NEW(poly_kd_item, index->count);
    for (int32_t i = 0; items && i < index->count; i++)
        items[i] = (poly_kd_item){index->points[i].at, i};
    index->nodes.count = 0;
    if (items && POLY_PUSH(index->nodes, (poly_kd_node){.items = {0, index->count}}) &&
        poly_kd_grow(&index->nodes, items, LEAF))
        index->items = items;
    else
        free(items);
    return index->items != NULL;
}

typedef struct query {
    const poly_point_index *index;
    const poly_mesh *mesh;
    double reach;
    poly_box box;
    poly_positions triangles; /* a stack of lists, one for each node on the way down */
    poly_positions *found;
} query;

static poly_box widened(poly_box box, double reach)
{
    return (poly_box){{box.low.x - reach, box.low.y - reach},
                      {box.high.x + reach, box.high.y + reach}};
}

static bool holds(poly_box box, poly_point p)
{
    return poly_boxes_meet(box, (poly_box){p, p});
}

/* It counts whole leaves. */
static int32_t count_in_box(const query *q, const poly_kd_node *node)
{
    if (!poly_boxes_meet(node->box, q->box))
        return 0;
    if (!node->children || (holds(q->box, node->box.low) && holds(q->box, node->box.high)))
        return node->items.end - node->items.first;
    const poly_kd_node *children = &q->index->nodes.items[node->children];
    return count_in_box(q, children) + count_in_box(q, children + 1);
}

static bool meets_triangle(const poly_mesh *mesh, int32_t triangle, poly_box box)
{
    poly_point p[3];
    for (int k = 0; k < 3; k++)
        p[k] = mesh->shape->given[mesh->corner[3 * triangle + k]];
    if (!poly_boxes_meet(box, poly_box_with(poly_box_with((poly_box){p[0], p[0]}, p[1]), p[2])))
        return false;
    for (int k = 0; k < 3; k++) {
        poly_point leftmost = poly_box_corner(box, p[k], p[(k + 1) % 3], 1);
        if (isfinite(leftmost.x) && isfinite(leftmost.y) &&
            poly_orient(p[k], p[(k + 1) % 3], leftmost) < 0)
            return false;
    }
    return true;
}

/* The triangles that meet the node's parent are on the stack from `first` on. If there are none,
 * they play no part. */
static bool descend(query *q, const poly_kd_node *node, size_t first)
{
    if (!poly_boxes_meet(node->box, q->box))
        return true;
    size_t end = q->triangles.count;
    bool ok = POLY_RESERVE(q->triangles, end - first);
    for (size_t i = first; ok && i < end; i++)
        if (meets_triangle(q->mesh, q->triangles.items[i], widened(node->box, q->reach)))
            q->triangles.items[q->triangles.count++] = q->triangles.items[i];
    bool met = first == end || q->triangles.count > end;
    for (int k = 0; ok && met && node->children && k < 2; k++)
        ok = descend(q, &q->index->nodes.items[node->children + k], end);
    for (int32_t i = node->items.first; ok && met && !node->children && i < node->items.end; i++)
        ok = !holds(q->box, q->index->items[i].at) || POLY_PUSH(*q->found, q->index->items[i].id);
    q->triangles.count = end;
    return ok;
}

static bool search_tree(query *q)
{
    const poly_kd_node *root = q->index->nodes.items;
    bool ok = true, crowded = count_in_box(q, root) / POINTS_PER_TRIANGLE > q->mesh->count + LEAF;
    for (int32_t t = 0; ok && crowded && t < q->mesh->count; t++)
        ok = POLY_PUSH(q->triangles, t);
    ok = ok && descend(q, root, 0);
    poly_sort_integers(q->found->items, q->found->count);
    free(q->triangles.items);
    return ok;
}

bool poly_points_near(poly_point_index *index, const poly_mesh *mesh, double reach,
                      poly_positions *found)
{
    const poly_shape *shape = mesh->shape;
    poly_box box = {shape->given[0], shape->given[0]};
    for (int32_t c = 0; c < shape->count; c++)
        box = poly_box_with(box, shape->given[c]);
    query q = {index, mesh, reach, widened(box, reach), {0}, found};
    pthread_mutex_lock(&index->lock);
    bool scans = index->scans < SCANS, ok = scans || index->items || build(index);
    index->scans += scans;
    pthread_mutex_unlock(&index->lock);
    for (int32_t i = 0; ok && scans && i < index->count; i++)
        ok = !holds(q.box, index->points[i].at) || POLY_PUSH(*found, i);
    return ok && (scans || search_tree(&q));
}
