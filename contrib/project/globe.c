/* Rings in longitude and latitude, put onto a map.
 *
 * A cut along the antimeridian shows as pairs of edges there that run opposite ways. They are split
 * at the same latitudes, so that they match exactly. Exchanging the ends of a pair then leaves two
 * edges of no length, and the rings on both sides of the cut are one. */
#include "project/globe.h"

#include "exact/predicates.h"

#define DEGREE (M_PI / 180)
#define LONGEST_EDGE 0.5 /* degrees */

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
poly_point globe_centre(const poly_draft *degrees)
{
    vector total = {0, 0, 0};
    for (size_t r = 0; r < degrees->rings.count; r++) {
        poly_ring ring = poly_draft_ring_at(degrees, r);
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
    poly_draft *result;
    bool joins;                   /* the map has no cut at the antimeridian */
    POLY_ARRAY(double) latitudes; /* at which edges along the antimeridian are split */
    POLY_ARRAY(node) nodes;
} projector;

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

static bool list_latitudes(projector *p, const poly_draft *degrees)
{
    bool ok = true;
    for (size_t i = 0; ok && i < degrees->corners.count; i++) {
        poly_point corner = degrees->corners.items[i];
        if (!on_seam(corner) || at_pole(corner))
            continue;
        if (!p->latitudes.count)
            p->joins = poly_distance(p->map->place(p->map->context, corner),
                                     p->map->place(p->map->context,
                                                   (poly_point){-corner.x, corner.y})) < 1e-3;
        ok = POLY_PUSH(p->latitudes, corner.y);
    }
    for (int i = 1; ok && p->joins && i < 180 / LONGEST_EDGE; i++)
        ok = POLY_PUSH(p->latitudes, i * LONGEST_EDGE - 90);
    if (ok && p->joins)
        qsort(p->latitudes.items, p->latitudes.count, sizeof(double), by_value);
    return ok || poly_draft_no_memory(p->result);
}

static bool add_node(projector *p, poly_point degrees)
{
    if (p->joins && (on_seam(degrees) || at_pole(degrees)))
        degrees.x = 180;
    poly_point at = p->map->place(p->map->context, degrees);
    if (!isfinite(at.x + at.y))
        return poly_draft_reject(p->result, 0, POLY_BAD_INPUT, "the point %s is off the map",
                                 poly_place(degrees).text);
    if (p->nodes.count == POLY_MAX_CORNERS)
        return poly_draft_reject(p->result, 0, POLY_OVER_LIMIT,
                                 "more than the limit of %d corners on the map", POLY_MAX_CORNERS);
    return POLY_PUSH(p->nodes, (node){degrees, at, 0, false, false}) ||
           poly_draft_no_memory(p->result);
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
        twice += poly_cross(n[first].at, n[i - 1].at, n[first].at, n[i].at);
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
        poly_compare_points((poly_point){a->south, a->north}, (poly_point){b->south, b->north});
    return order ? order : (a->node > b->node) - (a->node < b->node);
}

/* Returns whether anything was joined. */
static bool join_seam(projector *p)
{
    node *n = p->nodes.items;
    POLY_ARRAY(seam_edge) edges = {0};
    for (size_t i = 0; i < p->nodes.count; i++) {
        poly_point a = n[i].degrees, b = n[n[i].next].degrees;
        if (on_seam(a) && on_seam(b) && a.y != b.y &&
            !POLY_PUSH(edges, (seam_edge){fmin(a.y, b.y), fmax(a.y, b.y), i, a.y < b.y}))
            poly_draft_no_memory(p->result);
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
static void copy_ring(projector *p, size_t start, bool joined, poly_draft *out)
{
    node *n = p->nodes.items;
    size_t first = out->corners.count;
    for (size_t i = start; !n[i].done; i = n[i].next) {
        n[i].done = true;
        if (out->corners.count == first ||
            !poly_same(n[i].at, out->corners.items[out->corners.count - 1]))
            poly_draft_add_corner(out, n[i].at);
    }
    out->corners.count -=
        out->corners.count > first + 1 &&
        poly_same(out->corners.items[first], out->corners.items[out->corners.count - 1]);
    if (joined && out->corners.count < first + 3)
        out->corners.count = first;
    else
        poly_draft_end_ring(out, n[start].hole);
}

static void copy_as(const poly_draft *from, size_t index, bool hole, poly_draft *to)
{
    poly_ring ring = poly_draft_ring_at(from, index);
    bool forwards = hole == (poly_ring_area(ring) < 0);
    for (size_t i = 0; i < ring.count; i++)
        poly_draft_add_corner(to, ring.points[(forwards ? i : ring.count - i) % ring.count]);
    poly_draft_end_ring(to, hole);
}

/* Joining changes which rings are holes, and of which shell. So can a pole: of two rings round it,
 * which comes first means little. Here each ring's place follows from the least ring around it. */
static void nest(const poly_draft *rings, poly_draft *result)
{
    size_t count = rings->rings.count, *parent = POLY_NEW(size_t, count);
    double *area = POLY_NEW(double, count);
    bool *hole = POLY_ZEROED(bool, count),
         ok = (parent && area && hole) || poly_draft_no_memory(result);
    for (size_t r = 0; ok && r < count; r++)
        area[r] = fabs(poly_ring_area(poly_draft_ring_at(rings, r)));
    for (size_t r = 0; ok && r < count; r++) {
        parent[r] = count;
        for (size_t around = 0; around < count; around++) {
            if (area[around] <= area[r] || !poly_ring_contains(poly_draft_ring_at(rings, around),
                                                               poly_draft_ring_at(rings, r)))
                continue;
            hole[r] = !hole[r];
            parent[r] = parent[r] == count || area[around] < area[parent[r]] ? around : parent[r];
        }
    }
    for (size_t shell = 0; ok && shell < count; shell++) {
        if (hole[shell] && !hole[parent[shell]])
            continue;
        copy_as(rings, shell, false, result);
        for (size_t r = 0; r < count && !hole[shell]; r++)
            if (hole[r] && parent[r] == shell)
                copy_as(rings, r, true, result);
    }
    free(parent);
    free(area);
    free(hole);
}

static bool circles_a_pole(poly_ring ring)
{
    double east = 0;
    for (size_t i = 0; i < ring.count; i++)
        east += remainder(ring.points[(i + 1) % ring.count].x - ring.points[i].x, 360);
    return fabs(east) > 180;
}

void globe_project(const poly_draft *degrees, const map *m, poly_draft *result)
{
    projector p = {.map = m, .result = result};
    bool ok = list_latitudes(&p, degrees), polar_hole = false;
    for (size_t r = 0; ok && r < degrees->rings.count; r++) {
        poly_ring ring = poly_draft_ring_at(degrees, r);
        ok = add_ring(&p, ring);
        polar_hole |= ring.hole && circles_a_pole(ring);
    }
    bool joined = ok && p.joins && join_seam(&p);
    poly_draft *rings = joined || polar_hole ? POLY_ZEROED(poly_draft, 1) : result;
    for (size_t i = 0; ok && rings && i < p.nodes.count; i++)
        if (!p.nodes.items[i].done)
            copy_ring(&p, i, joined || polar_hole, rings);
    if (rings != result) {
        if (rings && rings->error.status == POLY_OK)
            nest(rings, result);
        else
            poly_draft_no_memory(result);
        poly_draft_free(rings);
    }
    free(p.latitudes.items);
    free(p.nodes.items);
}
