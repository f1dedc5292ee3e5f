/* Rings in longitude and latitude, put onto a map.
 *
 * A cut along the antimeridian shows as pairs of edges there that run opposite ways. They are split
 * at the same latitudes, so that they match exactly. Exchanging the ends of a pair then leaves two
 * edges of no length, and the rings on both sides of the cut are one. */
#include "project/globe.h"

#include <math.h>
#include <stdio.h>

#define DEGREE (M_PI / 180)
#define MOST_CORNERS 20000000 /* the limit of poly(7) */
#define LONGEST_EDGE 0.5      /* degrees */

typedef struct vector {
    double x, y, z;
} vector;

static vector on_sphere(poly_point p)
{
    return (vector){cos(p.y * DEGREE) * cos(p.x * DEGREE), cos(p.y * DEGREE) * sin(p.x * DEGREE),
                    sin(p.y * DEGREE)};
}

static vector plus(vector a, double times, vector b)
{
    return (vector){a.x + times * b.x, a.y + times * b.y, a.z + times * b.z};
}

/* By Stokes, the sum of a x b over a ring points to the centroid of the area inside it. */
poly_point globe_centre(const poly_ring *rings, size_t count)
{
    vector total = {0, 0, 0};
    for (size_t r = 0; r < count; r++) {
        poly_ring ring = rings[r];
        vector moment = {0, 0, 0}, mean = {0, 0, 0};
        for (size_t i = 0; i < ring.count; i++) {
            vector a = on_sphere(ring.points[i]),
                   b = plus(on_sphere(ring.points[(i + 1) % ring.count]), -1, a);
            vector from = plus(a, -1, on_sphere(ring.points[0]));
            moment = plus(moment, 1,
                          (vector){from.y * b.z - from.z * b.y, from.z * b.x - from.x * b.z,
                                   from.x * b.y - from.y * b.x});
            mean = plus(mean, 1 / (double)ring.count, a);
        }
        total = plus(total,
                     ring.hole                                                       ? 0
                     : moment.x * mean.x + moment.y * mean.y + moment.z * mean.z < 0 ? -1
                                                                                     : 1,
                     moment);
        total = plus(total, 1e-14, mean); /* it stands in for a ring whose areas cancel */
    }
    return (poly_point){atan2(total.y, total.x) / DEGREE,
                        atan2(total.z, hypot(total.x, total.y)) / DEGREE};
}

typedef struct node {
    poly_point degrees, at;
    size_t next;
    bool hole, done;
} node;

typedef struct seam_edge {
    double south, north;
    size_t node;
    bool northward;
} seam_edge;

typedef struct projector {
    const map *map;
    poly_error *error;
    bool joins;              /* the map has no cut at the antimeridian */
    ARRAY(double) latitudes; /* at which edges along the antimeridian are split */
    ARRAY(node) nodes;
} projector;

static bool same(poly_point a, poly_point b)
{
    return a.x == b.x && a.y == b.y;
}

static bool on_seam(poly_point p)
{
    return fabs(p.x) == 180;
}

static bool at_pole(poly_point p)
{
    return fabs(p.y) == 90;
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
            for (int k = 1; k < 180 / LONGEST_EDGE; k++)
                PUSH(p->latitudes, k * LONGEST_EDGE - 90);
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
    PUSH(p->nodes, (node){degrees, at, 0, false, false});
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
    int pieces = p->map->bends_edges || round_the_world
                     ? (int)ceil(fmax(fabs(east), fabs(b.y - a.y)) / LONGEST_EDGE)
                     : 1;
    for (int i = 1; ok && i < pieces; i++)
        ok = add_node(p, (poly_point){a.x + east * i / pieces, a.y + (b.y - a.y) * i / pieces});
    return ok;
}

/* Links the ring's nodes so that the interior is on the left. */
static bool add_ring(projector *p, poly_ring ring)
{
    bool band = true, ok = true; /* a box from -180 to 180 has edges that go all the way round */
    for (size_t i = 0; i < ring.count; i++)
        band &= on_seam(ring.points[i]);
    size_t first = p->nodes.count;
    for (size_t i = 0; ok && i < ring.count; i++)
        ok = add_edge(p, ring.points[i], ring.points[(i + 1) % ring.count], band);
    size_t count = p->nodes.count - first;
    double twice = 0;
    node *n = p->nodes.items;
    for (size_t i = first + 2; i < first + count; i++)
        twice += poly_cross_product(n[first].at, n[i - 1].at, n[first].at, n[i].at);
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

static bool circles_a_pole(poly_ring ring)
{
    double east = 0;
    for (size_t i = 0; i < ring.count; i++)
        east += remainder(ring.points[(i + 1) % ring.count].x - ring.points[i].x, 360);
    return fabs(east) > 180;
}

poly_status globe_project(poly_item *item, const map *m, poly_error *error)
{
    projector p = {.map = m, .error = error};
    for (size_t r = 0; r < item->ring_count; r++)
        list_latitudes(&p, item->rings[r]);
    if (p.joins)
        qsort(p.latitudes.items, p.latitudes.count, sizeof(double), by_value);
    bool ok = true, polar_hole = false;
    for (size_t r = 0; ok && r < item->ring_count; r++) {
        ok = add_ring(&p, item->rings[r]);
        polar_hole |= item->rings[r].hole && circles_a_pole(item->rings[r]);
    }
    /* Joining changes which rings are holes, and of which shell. So can a pole: of two rings round
     * it, which comes first means little. */
    bool nests = (ok && p.joins && join_seam(&p)) || polar_hole;
    outline out = {{0}, {0}, 0};
    for (size_t i = 0; ok && i < p.nodes.count; i++)
        if (!p.nodes.items[i].done)
            copy_ring(&p, i, nests, &out);
    poly_ring *rings = outline_rings(&out);
    ok = ok && (!nests || poly_rings_nest(rings, out.rings.count, error) == POLY_OK);
    if (ok && nests)
        orient(&out);
    poly_status status =
        ok ? poly_item_replace(item, rings, out.rings.count, error) : error->status;
    outline_free(&out);
    free(p.latitudes.items);
    free(p.nodes.items);
    return status;
}
