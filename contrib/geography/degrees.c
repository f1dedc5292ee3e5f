/* The corners are shifted first, which gives a ground on the target's datum. That is then cut. */
#include "geography/degrees.h"

#include "geography/seam.h"

enum { BELT_PIECES = 4 };

static void add_node(const passage *p, poly_point degrees, bool hole, node_list *nodes)
{
    PUSH(*nodes, (node){degrees, place_of(p, degrees), nodes->count + 1, .hole = hole});
}

/* A shift takes a belt's corners off the seam, so its long edges must get more. For refine.h, the
 * longitudes are kept from jumping near the first corner. */
static void list_nodes(const ground *g, const passage *p, bool keeps_topology, node_list *nodes)
{
    bool unwraps = keeps_topology && p->from->projection;
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        size_t first = nodes->count;
        for (size_t i = 0; i < ring.count; i++) {
            poly_point a = ring.points[i];
            poly_point b = edge_end(ring, i);
            if (unwraps && !at_pole(a))
                a.x += 360 * round((g->rings.corners.items->x - a.x) / 360);
            add_node(p, a, ring.hole, nodes);
            if (!computes_degrees(p) || !goes_round_the_world(ring, i))
                continue;
            for (int k = 1; k < BELT_PIECES; k++) {
                poly_point between = {a.x + (b.x - a.x) * k / BELT_PIECES,
                                      a.y + (b.y - a.y) * k / BELT_PIECES};
                add_node(p, between, ring.hole, nodes);
            }
        }
        if (ring.count)
            nodes->items[nodes->count - 1].next = first;
    }
}

/* Each ring's first node is the first that is not done, since refine.h adds nodes at the end. */
static ground ground_of_nodes(const ground *g, const passage *p, node_list *nodes)
{
    ground moved = {.offset = 0};
    node *n = nodes->items;
    if (!n)
        return moved;
    size_t start = 0;
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        if (!g->rings.rings.items[r].count)
            continue;
        while (n[start].done)
            start++;
        for (size_t i = start; !n[i].done; i = n[i].next) {
            n[i].done = true;
            outline_add(&moved.rings, tidy_degrees(p, n[i].at));
        }
        outline_end_ring(&moved.rings, n[start].hole);
        PUSH(moved.poles, g->poles.items[r]);
    }
    outline_rings(&moved.rings);
    find_poles(&moved);
    return moved;
}

static double flat_area(const ground *g)
{
    outline flat = {{0}, {0}, 0};
    lay_flat(g, 0, &flat);
    double area = 0;
    for (size_t r = 0; r < flat.rings.count; r++)
        area += fabs(ring_area(flat.rings.items[r])) * (flat.rings.items[r].hole ? -1 : 1);
    outline_free(&flat);
    return area;
}

static poly_status cut(task *t, const ground *moved, image *out, bool *was_repaired)
{
    poly_shape *shape = NULL;
    *was_repaired = !is_valid_when_flat(moved);
    poly_status status = cut_shape(moved, &shape, &t->error);
    outline_add_shape(&out->rings, shape);
    poly_shape_free(shape);
    if (status == POLY_OK && !out->rings.corners.count)
        return task_fail(t, POLY_BAD_INPUT, "the shape has no area on the globe");
    return status;
}

poly_status draw_in_degrees(task *t, const ground *g, const passage *p, bool keeps_topology,
                            image *out, bool *was_repaired)
{
    node_list nodes = {0};
    *out = (image){.area = 0};
    *was_repaired = false;
    list_nodes(g, p, keeps_topology, &nodes);
    for (size_t i = 0; i < nodes.count; i++) {
        node n = nodes.items[i];
        if (!isfinite(n.at.x + n.at.y)) {
            free(nodes.items);
            return fail_off_the_map(t, p, n.degrees);
        }
    }
    size_t before = nodes.count;
    if (keeps_topology)
        refine_edges(&nodes, p);
    out->guards = nodes.count - before;
    ground moved = ground_of_nodes(g, p, &nodes);
    free(nodes.items);
    out->area = flat_area(&moved) / (p->to->degrees * p->to->degrees);
    poly_status status = POLY_OK;
    if (crosses_seam(&moved) || passes_seam(&moved.rings)) {
        status = cut(t, &moved, out, was_repaired);
    } else {
        out->rings = moved.rings;
        moved.rings = (outline){{0}, {0}, 0};
    }
    for (size_t i = 0; i < out->rings.corners.count; i++)
        out->rings.corners.items[i] = from_degrees(p->to, out->rings.corners.items[i]);
    ground_free(&moved);
    return status;
}
