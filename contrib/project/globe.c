/* Rings in longitude and latitude, put onto a map.
 *
 * A cut along the antimeridian shows as pairs of edges there that run opposite ways. They are split
 * at the same latitudes, so that they match exactly. Exchanging the ends of a pair then leaves two
 * edges of no length, and the rings on both sides of the cut are one. */
#include "project/globe.h"

#include "project/refine.h"

#include <math.h>
#include <stdio.h>

#define USUAL_STEP 0.5 /* degrees */
#define HUGE_AREA 1e13 /* in square metres or feet: a fiftieth of the earth, or less */

typedef struct seam_edge {
    double south, north;
    size_t node;
    bool northward;
} seam_edge;

typedef struct projector {
    const map *map;
    poly_error *error;
    image *image;
    double step;
    bool joins;              /* the map has no cut at the antimeridian */
    ARRAY(double) latitudes; /* at which edges along the antimeridian are split */
    node_list nodes;
} projector;

static bool same(poly_point a, poly_point b)
{
    return a.x == b.x && a.y == b.y;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void list_latitudes(projector *p, poly_ring ring)
{
    for (size_t i = 0; i < ring.count; i++) {
        poly_point corner = ring.points[i];
        if (!on_seam(corner) || at_pole(corner))
            continue;
        if (!p->latitudes.count) {
            poly_point east = p->map->place(p->map->context, corner),
                       west = p->map->place(p->map->context, (poly_point){-corner.x, corner.y});
            p->joins = hypot(east.x - west.x, east.y - west.y) < 1e-3;
            for (int k = 1; k < 180 / USUAL_STEP; k++)
                PUSH(p->latitudes, k * USUAL_STEP - 90);
        }
        PUSH(p->latitudes, corner.y);
    }
}

static bool add_node(projector *p, poly_point degrees)
{
    if (p->joins && (on_seam(degrees) || at_pole(degrees)))
        degrees.x = 180;
    poly_point at = p->map->place(p->map->context, degrees);
    poly_error *error = p->error;
    if (!isfinite(at.x + at.y)) {
        snprintf(error->message, sizeof error->message, "the point (%s %s) is off the map",
                 poly_number(degrees.x).text, poly_number(degrees.y).text);
        error->status = POLY_BAD_INPUT;
        return false;
    }
    if (p->nodes.count == MOST_CORNERS) {
        snprintf(error->message, sizeof error->message,
                 "more than the limit of %d corners on the map", MOST_CORNERS);
        error->status = POLY_OVER_LIMIT;
        return false;
    }
    PUSH(p->nodes, (node){.degrees = degrees, .at = at});
    return true;
}

/* Adds a, and the points between it and b. */
static bool add_edge(projector *p, poly_point a, poly_point b, bool round_the_world)
{
    double east = round_the_world ? b.x - a.x : remainder(b.x - a.x, 360);
    bool ok = add_node(p, a);
    if (at_pole(a) || at_pole(b)) {
        a.x = at_pole(a) ? b.x : a.x;
        east = 0;
    }
    if (p->joins && on_seam(a) && east == 0) {
        for (size_t i = 0, count = p->latitudes.count; ok && i < count; i++) {
            double y = p->latitudes.items[a.y < b.y ? i : count - 1 - i];
            ok = y <= fmin(a.y, b.y) || y >= fmax(a.y, b.y) ||
                 y == p->nodes.items[p->nodes.count - 1].degrees.y ||
                 add_node(p, (poly_point){a.x, y});
        }
        return ok;
    }
    double step = p->step > 0 || !round_the_world ? p->step : USUAL_STEP;
    int pieces = step > 0 ? (int)ceil(fmax(fabs(east), fabs(b.y - a.y)) / step) : 1;
    for (int i = 1; ok && i < pieces; i++)
        ok = add_node(p, (poly_point){a.x + east * i / pieces, a.y + (b.y - a.y) * i / pieces});
    return ok;
}

static double distance(poly_point a, poly_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* On a short edge that crosses a cut, the midpoint's image is near one end. Only an edge that the
 * map stretches far more than it stretches some other edge can be such a one. */
static void find_tear(projector *p, const node *n, size_t count)
{
    double least = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < count && !p->image->torn; i++) {
            node a = n[i], b = n[(i + 1) % count];
            double east = remainder(b.degrees.x - a.degrees.x, 360),
                   span = hypot(east, b.degrees.y - a.degrees.y), length = distance(a.at, b.at);
            if (at_pole(a.degrees) || at_pole(b.degrees) || length == 0)
                continue;
            least = fmin(least, length / span);
            if (pass == 0 || length < 20 * least * span)
                continue;
            poly_point middle = {a.degrees.x + east / 2, (a.degrees.y + b.degrees.y) / 2},
                       at = p->map->place(p->map->context, middle);
            /* So that rounding cannot pass for a tear, the edge must be long beside the map itself.
             */
            p->image->torn = length > 1e-6 * (fabs(a.at.x) + fabs(a.at.y)) &&
                             !(fmax(distance(a.at, at), distance(at, b.at)) < 0.95 * length);
            p->image->tear = middle;
        }
    }
}

/* Whether the map turns the ground over, as one with x to the west does. */
static bool mirrors(const map *m, poly_point at)
{
    at = (poly_point){0.999 * remainder(at.x, 360), 0.999 * at.y};
    poly_point o = m->place(m->context, at);
    return poly_cross_product(o, m->place(m->context, (poly_point){at.x + 1e-3, at.y}), o,
                              m->place(m->context, (poly_point){at.x, at.y + 1e-3})) < 0;
}

/* Links the ring's nodes so that the interior is on the left. */
static bool add_ring(projector *p, poly_ring ring)
{
    bool ok = true;
    size_t first = p->nodes.count;
    for (size_t i = 0; ok && i < ring.count; i++)
        ok = add_edge(p, ring.points[i], ring.points[(i + 1) % ring.count],
                      goes_round_the_world(ring, i));
    size_t count = p->nodes.count - first;
    double twice = 0;
    node *n = p->nodes.items;
    for (size_t i = first + 2; i < first + count; i++)
        twice += poly_cross_product(n[first].at, n[i - 1].at, n[first].at, n[i].at);
    p->image->area += fabs(twice) / (ring.hole ? -2 : 2);
    if (ok && p->step > 0)
        find_tear(p, n + first, count);
    if (ok && fabs(twice) > HUGE_AREA && !circles_a_pole(ring))
        p->image->inside_out |=
            ((twice < 0) != (true_area(ring) < 0)) != mirrors(p->map, ring.points[0]);
    for (size_t i = 0; i < count; i++) {
        n[first + i].next = first + ((twice < 0) == ring.hole ? i + 1 : i + count - 1) % count;
        n[first + i].hole = ring.hole;
    }
    return ok;
}

static int by_latitudes(const void *first, const void *second)
{
    const seam_edge *a = first, *b = second;
    int order =
        a->south != b->south ? by_value(&a->south, &b->south) : by_value(&a->north, &b->north);
    return order ? order : (a->node > b->node) - (a->node < b->node);
}

/* Returns whether anything was joined. */
static bool join_seam(projector *p)
{
    node *n = p->nodes.items;
    ARRAY(seam_edge) edges = {0};
    for (size_t i = 0; i < p->nodes.count; i++) {
        poly_point a = n[i].degrees, b = n[n[i].next].degrees;
        if (on_seam(a) && on_seam(b) && a.y != b.y)
            PUSH(edges, (seam_edge){fmin(a.y, b.y), fmax(a.y, b.y), i, a.y < b.y});
    }
    if (edges.count)
        qsort(edges.items, edges.count, sizeof *edges.items, by_latitudes);
    bool joined = false;
    for (size_t i = 1; i < edges.count; i++) {
        seam_edge a = edges.items[i - 1], b = edges.items[i];
        if (a.south != b.south || a.north != b.north || a.northward == b.northward)
            continue;
        size_t next = n[a.node].next;
        n[a.node].next = n[b.node].next;
        n[b.node].next = next;
        joined = true;
        i++;
    }
    free(edges.items);
    return joined;
}

/* Copies the ring through a node, less repeated corners. After a join, rings of no length go. */
static void copy_ring(projector *p, size_t start, bool joined, outline *out)
{
    node *n = p->nodes.items;
    size_t first = out->corners.count;
    for (size_t i = start; !n[i].done; i = n[i].next) {
        n[i].done = true;
        if (out->corners.count == first ||
            !same(n[i].at, out->corners.items[out->corners.count - 1]))
            outline_add(out, n[i].at);
    }
    out->corners.count -=
        out->corners.count > first + 1 &&
        same(out->corners.items[first], out->corners.items[out->corners.count - 1]);
    if (joined && out->corners.count < first + 3)
        out->corners.count = first;
    else
        outline_end_ring(out, n[start].hole);
}

/* Turns the rings so that the interior is on the left. Each keeps its first corner. */
static void orient(outline *out)
{
    for (const poly_ring *ring = out->rings.items; ring < out->rings.items + out->rings.count;
         ring++) {
        poly_point *at = out->corners.items + (ring->points - out->corners.items);
        double twice = 0;
        for (size_t i = 2; i < ring->count; i++)
            twice += poly_cross_product(at[0], at[i - 1], at[0], at[i]);
        for (size_t i = 1, j = ring->count - 1; (twice < 0) != ring->hole && i < j; i++, j--) {
            poly_point swapped = at[i];
            at[i] = at[j];
            at[j] = swapped;
        }
    }
}

static void find_ends(projector *p)
{
    const node *ends[4] = {p->nodes.items, p->nodes.items, p->nodes.items, p->nodes.items};
    for (const node *n = p->nodes.items; n < p->nodes.items + p->nodes.count; n++) {
        ends[0] = n->at.x < ends[0]->at.x ? n : ends[0];
        ends[1] = n->at.x > ends[1]->at.x ? n : ends[1];
        ends[2] = n->at.y < ends[2]->at.y ? n : ends[2];
        ends[3] = n->at.y > ends[3]->at.y ? n : ends[3];
    }
    for (int i = 0; i < 4; i++)
        p->image->ends[i] = ends[i]->degrees;
    p->image->extent = ends[1]->at.x - ends[0]->at.x + ends[3]->at.y - ends[2]->at.y;
}

poly_status globe_project(const poly_ring *rings, size_t count, const map *m, double step,
                          image *out, poly_error *error)
{
    projector p = {.map = m, .error = error, .image = out, .step = step};
    *out = (image){.area = 0};
    for (size_t r = 0; r < count; r++)
        list_latitudes(&p, rings[r]);
    if (p.joins)
        qsort(p.latitudes.items, p.latitudes.count, sizeof(double), by_value);
    bool ok = true, polar_hole = false;
    for (size_t r = 0; ok && r < count; r++) {
        ok = add_ring(&p, rings[r]);
        polar_hole |= rings[r].hole && circles_a_pole(rings[r]);
    }
    if (p.nodes.count)
        find_ends(&p);
    /* Joining changes which rings are holes, and of which shell. So can a pole: of two rings round
     * it, which comes first means little. */
    bool nests = (ok && p.joins && join_seam(&p)) || polar_hole;
    if (ok && m->keeps_topology)
        refine_edges(&p.nodes, m);
    for (size_t i = 0; ok && i < p.nodes.count; i++)
        if (!p.nodes.items[i].done)
            copy_ring(&p, i, nests, &out->rings);
    poly_ring *mapped = outline_rings(&out->rings);
    ok = ok && (!nests || poly_rings_nest(mapped, out->rings.rings.count, error) == POLY_OK);
    if (ok && nests)
        orient(&out->rings);
    free(p.latitudes.items);
    free(p.nodes.items);
    return ok ? POLY_OK : error->status;
}
