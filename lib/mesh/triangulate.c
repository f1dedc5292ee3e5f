/* Triangulation in one linear pass over the shape's sweep. It is the usual decomposition into
 * monotone polygons, with each polygon triangulated as it grows.
 *
 * Each region between two edges has a front: the chain of corners, from its lower edge up to its
 * upper edge, left of which all is triangulated. A new corner joins the front and cuts off every
 * triangle that it can see.
 *
 *        upper edge  o----------------
 *                     \
 *                      o newest         o  next corner
 *                     /
 *                    o
 *        lower edge o-----------------                                                        */
#include "base/error.h"
#include "exact/predicates.h"
#include "mesh/mesh.h"
#include "shape/sweep.h"

typedef struct front_node {
    int32_t corner, down, up;
    int32_t behind; /* what lies left of the link to `up`: a half-edge, ~edge, or a bridge */
} front_node;

typedef struct front {
    int32_t lowest, highest, newest;
} front;

typedef struct builder {
    poly_mesh *mesh;
    POLY_ARRAY(front_node) nodes;
    int32_t unused; /* a list of nodes through `up`, or -1 */
    front *fronts;  /* by lower edge */
    /* A split corner is tied to the front by a bridge that has no triangle on either side yet.
     * The bridge of corner c is called first_bridge + c, and `waiting` holds its first side. */
    int32_t first_bridge, *waiting;
} builder;

static int32_t new_node(builder *b, front_node node)
{
    int32_t index = b->unused;
    if (index >= 0)
        b->unused = b->nodes.items[index].up;
    else
        index = (int32_t)b->nodes.count++;
    POLY_ASSERT((size_t)index < b->nodes.capacity); /* a corner adds at most three */
    b->nodes.items[index] = node;
    return index;
}

static void attach(builder *b, int32_t half, int32_t behind)
{
    if (behind >= b->first_bridge) {
        int32_t *waiting = &b->waiting[behind - b->first_bridge];
        if (!*waiting) {
            *waiting = half + 1;
            return;
        }
        behind = *waiting - 1;
    }
    poly_mesh_join(b->mesh, half, behind);
}

/* Cuts off the triangle at a node in the middle of a front, if the front is concave there. */
static bool cut(builder *b, int32_t node)
{
    front_node *n = b->nodes.items, middle = n[node];
    if (middle.down < 0 || middle.up < 0)
        return false;
    poly_mesh *mesh = b->mesh;
    const poly_point *at = mesh->shape->at;
    int32_t low = n[middle.down].corner, high = n[middle.up].corner;
    if (poly_orient(at[high], at[middle.corner], at[low]) <= 0)
        return false;
    int32_t half = 3 * mesh->count++;
    mesh->corner[half] = high;
    mesh->corner[half + 1] = middle.corner;
    mesh->corner[half + 2] = low;
    attach(b, half, middle.behind);
    attach(b, half + 1, n[middle.down].behind);
    n[middle.down].behind = half + 2;
    n[middle.down].up = middle.up;
    n[middle.up].down = middle.down;
    n[node].up = b->unused;
    b->unused = node;
    return true;
}

static void add_lowest(builder *b, front *f, int32_t corner, int32_t behind)
{
    front_node *n = b->nodes.items;
    int32_t node = new_node(b, (front_node){corner, -1, f->lowest, behind});
    n[f->lowest].down = node;
    f->lowest = f->newest = node;
    while (cut(b, n[node].up))
        ;
}

static void add_highest(builder *b, front *f, int32_t corner, int32_t behind)
{
    front_node *n = b->nodes.items;
    int32_t node = new_node(b, (front_node){corner, f->highest, -1, 0});
    n[f->highest].up = node;
    n[f->highest].behind = behind;
    f->highest = f->newest = node;
    while (cut(b, n[node].down))
        ;
}

/* Splits the front at its newest node, which the corner is sure to see. */
static void split(builder *b, front *lower, front *upper, int32_t corner)
{
    front_node *n = b->nodes.items;
    int32_t hinge = lower->newest, copy = new_node(b, n[hinge]);
    *upper = (front){copy, hinge == lower->highest ? copy : lower->highest, copy};
    n[copy].down = -1;
    if (n[copy].up >= 0)
        n[n[copy].up].down = copy;
    lower->highest = hinge;
    add_highest(b, lower, corner, b->first_bridge + corner);
    add_lowest(b, upper, corner, b->first_bridge + corner);
}

static void merge(builder *b, front *lower, front *upper, int32_t corner, int32_t previous)
{
    add_highest(b, lower, corner, ~corner);
    add_lowest(b, upper, corner, ~previous);
    front_node *n = b->nodes.items, *kept = &n[lower->highest];
    kept->up = n[upper->lowest].up;
    kept->behind = n[upper->lowest].behind;
    n[kept->up].down = lower->highest;
    lower->highest = upper->highest;
}

static void visit(builder *b, int32_t corner)
{
    const poly_shape *shape = b->mesh->shape;
    int32_t previous = shape->previous[corner], below = shape->sweep.below[corner];
    front *fronts = b->fronts;
    switch (poly_sweep_event(shape, &shape->sweep, corner)) {
    case POLY_EVENT_START: {
        int32_t node = new_node(b, (front_node){corner, -1, -1, 0});
        fronts[corner] = (front){node, node, node};
        break;
    }
    case POLY_EVENT_SPLIT:
        split(b, &fronts[below], &fronts[corner], corner);
        break;
    case POLY_EVENT_LOWER:
        fronts[corner] = fronts[previous];
        add_lowest(b, &fronts[corner], corner, ~previous);
        break;
    case POLY_EVENT_UPPER:
        add_highest(b, &fronts[below], corner, ~corner);
        break;
    case POLY_EVENT_MERGE:
        merge(b, &fronts[below], &fronts[previous], corner, previous);
        break;
    case POLY_EVENT_END:
        add_lowest(b, &fronts[previous], corner, ~previous);
        attach(b, b->nodes.items[fronts[previous].lowest].behind, ~corner);
        break;
    }
}

poly_status poly_triangulate_with(const poly_shape *shape, const poly_options *options,
                                  poly_mesh **mesh, poly_error *error)
{
    builder b = {.mesh = poly_mesh_empty(shape),
                 .unused = -1,
                 .fronts = POLY_ZEROED(front, shape->count),
                 .first_bridge = 3 * poly_most_triangles(shape),
                 .waiting = POLY_ZEROED(int32_t, shape->count)};
    bool ok = b.mesh && b.fronts && b.waiting;
    for (int32_t i = 0; ok && i < shape->count; i++) {
        ok = POLY_RESERVE(b.nodes, 3);
        if (ok)
            visit(&b, shape->sweep.order[i]);
    }
    POLY_FREE(b.nodes.items, b.fronts, b.waiting);
    ok = ok && poly_flip_to_delaunay(b.mesh, options);
    POLY_ASSERT(!ok || poly_mesh_is_sound(b.mesh));
    if (!ok)
        poly_mesh_free(b.mesh);
    *mesh = ok ? b.mesh : NULL;
    return ok ? POLY_OK : poly_no_memory(error);
}

poly_status poly_triangulate(const poly_shape *shape, poly_mesh **mesh, poly_error *error)
{
    *mesh = NULL;
    POLY_TRY(poly_need_area(shape, error));
    return poly_triangulate_with(shape, &(poly_options){.jobs = 1}, mesh, error);
}
