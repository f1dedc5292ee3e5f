/* Rings in longitude and latitude, put onto a map.
 *
 * A cut along the antimeridian shows as pairs of edges there that run opposite ways. They are split
 * at the same latitudes, so that they match exactly. Exchanging the ends of a pair then leaves two
 * edges of no length, and the rings on both sides of the cut are one. */
#include "geography/globe.h"

#include "common/compare.h"
#include "geography/earth.h"
#include "geography/ground.h"

#define USUAL_STEP 0.5 /* degrees */
#define HUGE_AREA 1e13 /* in square metres or feet: a fiftieth of the earth, or less */

/* An edge counts as straight if it strays from its chord by under this share of its length. */
#define LEAST_BEND 1e-4

/* These are rules of thumb, and not derived. */
#define SEAM_GAP 1e-3     /* in map units: two sides of the antimeridian that are nearer are one */
#define LEAST_TEAR 1e-6   /* of an edge's coordinates: a shorter edge crosses no cut */
#define TORN_HALF 0.95    /* of an edge's length: a half that is so long holds the jump */
#define TORN_STRETCH 20   /* times a ring's least stretch: an edge with less crosses no cut */
#define CANCELLATION 1e-6 /* of the size of its terms: a smaller area is summed with more care */

typedef struct seam_edge {
    double south, north;
    size_t node;
    bool northward;
} seam_edge;

typedef struct projector {
    task *task;
    const ground *ground;
    const passage *passage;
    drawing how;
    image *image;
    bool joins;              /* the map has no cut at the antimeridian */
    ARRAY(double) latitudes; /* at which edges along the antimeridian are split */
    node_list nodes;
} projector;

/* Adds the latitudes of a ring's corners on the antimeridian. The first such corner shows whether
 * the map is cut there, and brings in a latitude at every usual step. */
static void list_latitudes(projector *p, poly_ring ring)
{
    for (size_t i = 0; i < ring.count; i++) {
        poly_point corner = ring.points[i];
        if (!on_seam(corner) || at_pole(corner))
            continue;
        if (!p->latitudes.count) {
            poly_point east = place_of(p->passage, corner);
            poly_point west = place_of(p->passage, (poly_point){-corner.x, corner.y});
            p->joins = hypot(east.x - west.x, east.y - west.y) < SEAM_GAP;
            for (int k = 1; k < 180 / USUAL_STEP; k++)
                PUSH(p->latitudes, k * USUAL_STEP - 90);
        }
        PUSH(p->latitudes, corner.y);
    }
}

poly_status fail_off_the_map(task *t, const passage *p, poly_point degrees)
{
    degrees.x += p->offset;
    bool has_shift = isfinite(shifted(&p->shift, degrees).x);
    return task_fail(t, POLY_BAD_INPUT, "the point (%s %s) is %s", poly_number(degrees.x).text,
                     poly_number(degrees.y).text,
                     has_shift ? "off the map"
                               : "beyond the datum shift that was chosen at the first shape; "
                                 "convert this shape in a run of its own");
}

/* Mercator's map has no poles, but rounding gives them a place, far from their surroundings. */
static bool is_lost_pole(const passage *p, poly_point degrees, poly_point at)
{
    const double step = 1e-4, farthest = 1e6; /* 11 m on the ground, and metres on the map */
    if (!at_pole(degrees))
        return false;
    poly_point near = place_of(p, (poly_point){degrees.x, copysign(90 - step, degrees.y)});
    return hypot(at.x - near.x, at.y - near.y) * p->to->metres > farthest;
}

static bool add_node(projector *p, poly_point degrees, bool is_added)
{
    if (p->joins && (on_seam(degrees) || at_pole(degrees)))
        degrees.x = 180;
    poly_point at = place_of(p->passage, degrees);
    if (!isfinite(at.x + at.y) || is_lost_pole(p->passage, degrees, at)) {
        fail_off_the_map(p->task, p->passage, degrees);
        return false;
    }
    if (p->nodes.count == MOST_CORNERS) {
        task_fail(p->task, POLY_OVER_LIMIT, "more than the limit of %d corners on the map",
                  MOST_CORNERS);
        return false;
    }
    PUSH(p->nodes, (node){.degrees = degrees, .at = at, .is_added = is_added});
    return true;
}

static bool add_along_seam(projector *p, poly_point a, poly_point b)
{
    bool ok = true;
    size_t count = p->latitudes.count;
    for (size_t i = 0; ok && i < count; i++) {
        double y = p->latitudes.items[a.y < b.y ? i : count - 1 - i];
        bool between = y > fmin(a.y, b.y) && y < fmax(a.y, b.y);
        if (between && y != p->nodes.items[p->nodes.count - 1].degrees.y)
            ok = add_node(p, (poly_point){a.x, y}, false);
    }
    return ok;
}

/* Adds the places strictly between a and b. They are counted from the same end, whichever way the
 * edge runs, so that neighbours get the very same corners. */
static bool add_between(projector *p, poly_point a, poly_point b, double east)
{
    if (at_pole(a) || at_pole(b)) {
        /* The edge runs along the meridian of its other end. */
        if (at_pole(a))
            a.x = b.x;
        else
            b.x = a.x;
        east = 0;
    }
    if (p->joins && on_seam(a) && east == 0)
        return add_along_seam(p, a, b);
    if (fabs(east) <= p->how.step && fabs(b.y - a.y) <= p->how.step)
        return true;
    int pieces = (int)ceil(fmax(fabs(east), fabs(b.y - a.y)) / p->how.step);
    bool backwards = east < 0 || (east == 0 && b.y < a.y);
    poly_point start = backwards ? b : a;
    poly_point end = backwards ? a : b;
    bool ok = true;
    for (int i = 1; ok && i < pieces; i++) {
        int k = backwards ? pieces - i : i;
        poly_point between = {start.x + fabs(east) * k / pieces,
                              start.y + (end.y - start.y) * k / pieces};
        ok = add_node(p, between, true);
    }
    return ok;
}

static double distance(poly_point a, poly_point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static poly_point middle_of(node a, node b)
{
    double east = remainder(b.degrees.x - a.degrees.x, 360);
    return (poly_point){a.degrees.x + east / 2, (a.degrees.y + b.degrees.y) / 2};
}

/* The image of such an edge's middle is near one end. So that rounding cannot pass for a tear, the
 * edge must be long beside the map itself. */
bool crosses_cut(const passage *p, node a, node b)
{
    double length = distance(a.at, b.at);
    bool is_short = length <= LEAST_TEAR * (fabs(a.at.x) + fabs(a.at.y));
    if (at_pole(a.degrees) || at_pole(b.degrees) || is_short)
        return false;
    poly_point at = place_of(p, middle_of(a, b));
    double longer_half = fmax(distance(a.at, at), distance(at, b.at));
    return !(longer_half < TORN_HALF * length); /* A middle with no image counts too. */
}

/* The square of how many times longer the map makes an edge; NaN for one that says nothing. */
static inline double squared_stretch(const node *a, const node *b)
{
    poly_point span = {b->degrees.x - a->degrees.x, b->degrees.y - a->degrees.y};
    poly_point chord = {b->at.x - a->at.x, b->at.y - a->at.y};
    if (fabs(span.x) > 180)
        span.x = remainder(span.x, 360);
    if (at_pole(a->degrees) || at_pole(b->degrees) || same_point(a->at, b->at))
        return NAN;
    return (chord.x * chord.x + chord.y * chord.y) / (span.x * span.x + span.y * span.y);
}

/* Marks the image as torn if an edge of this ring crosses the map's cut. Only the edges that the
 * map stretches most are tried. The first pass also adds the edges to the image's `cubes`. */
static void find_tear(projector *p, const node *n, size_t count)
{
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < count; i++) {
        const node *next = &n[i + 1 < count ? i + 1 : 0];
        double stretch = squared_stretch(&n[i], next);
        double length = distance(n[i].at, next->at);
        least = stretch < least ? stretch : least;
        most = stretch > most ? stretch : most;
        p->image->cubes += length * length * length;
    }
    double suspect = TORN_STRETCH * TORN_STRETCH * least;
    for (size_t i = 0; most >= suspect && i < count && !p->image->torn; i++) {
        const node *a = &n[i], *b = &n[(i + 1) % count];
        p->image->torn = squared_stretch(a, b) >= suspect && crosses_cut(p->passage, *a, *b);
        p->image->tear = middle_of(*a, *b);
    }
}

/* Whether a node strictly between `start` and `end` strays from their chord, in a ring of nodes. */
static bool is_bent(const node *n, size_t count, size_t start, size_t end)
{
    poly_point a = n[start].at;
    poly_point b = n[end < count ? end : 0].at;
    double allowed = LEAST_BEND * distance(a, b) * distance(a, b);
    for (size_t i = start + 1; i < end; i++)
        if (!(fabs(poly_cross_product(a, b, a, n[i].at)) < allowed))
            return true;
    return false;
}

/* Drops the nodes that were added to edges which prove straight. Returns how many are left. */
static size_t drop_straight(node *n, size_t count)
{
    size_t kept = 0;
    size_t start = 0;
    while (start < count) {
        size_t end = start + 1;
        while (end < count && n[end].is_added)
            end++;
        size_t kept_end = is_bent(n, count, start, end) ? end : start + 1;
        for (size_t i = start; i < kept_end; i++)
            n[kept++] = n[i];
        start = end;
    }
    return kept;
}

static bool add_nodes(projector *p, poly_ring ring)
{
    const ground *g = p->ground;
    size_t first = (size_t)(ring.points - g->rings.corners.items);
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i];
        poly_point b = edge_end(ring, i);
        bool is_added = g->added.count && g->added.items[first + i];
        if (!add_node(p, a, is_added) || !add_between(p, a, b, eastward(ring, i)))
            return false;
    }
    return true;
}

/* Twice the area of a ring of nodes. Plain products serve, unless they nearly cancel. */
static double twice_area(const node *n, size_t count)
{
    double twice = 0, size = 0;
    for (size_t i = 2; i < count; i++) {
        double left = (n[i - 1].at.x - n->at.x) * (n[i].at.y - n->at.y);
        double right = (n[i - 1].at.y - n->at.y) * (n[i].at.x - n->at.x);
        twice += left - right;
        size += fabs(left) + fabs(right);
    }
    if (fabs(twice) > CANCELLATION * size)
        return twice;
    twice = 0;
    for (size_t i = 2; i < count; i++)
        twice += poly_cross_product(n[0].at, n[i - 1].at, n[0].at, n[i].at);
    return twice;
}

/* Links the ring's nodes so that the interior is on the left. */
static bool add_ring(projector *p, size_t r)
{
    poly_ring ring = p->ground->rings.rings.items[r];
    size_t first = p->nodes.count;
    if (!ring.count)
        return true;
    if (!add_nodes(p, ring))
        return false;
    node *n = p->nodes.items + first;
    size_t count = p->nodes.count - first;
    find_tear(p, n, count);
    if (p->how.only_if_bent)
        count = drop_straight(n, count);
    p->nodes.count = first + count;
    double twice = twice_area(n, count);
    p->image->area += fabs(twice) / (ring.hole ? -2 : 2);
    if (fabs(twice) > HUGE_AREA) {
        bool is_turned = (twice < 0) != (true_area(p->ground, r) < 0);
        poly_point near = {ring.points->x + p->ground->offset, ring.points->y};
        p->image->inside_out |= is_turned != is_mirrored(p->passage->to, near);
    }
    bool forwards = (twice < 0) == ring.hole;
    for (size_t i = 0; i < count; i++) {
        size_t after = i + 1 < count ? i + 1 : 0;
        size_t before = i > 0 ? i - 1 : count - 1;
        n[i].next = first + (forwards ? after : before);
        n[i].hole = ring.hole;
        if (n[i].is_added)
            p->image->followers++;
    }
    return true;
}

static int by_latitudes(const void *first, const void *second)
{
    const seam_edge *a = first, *b = second;
    if (a->south != b->south)
        return compare_doubles(a->south, b->south);
    if (a->north != b->north)
        return compare_doubles(a->north, b->north);
    return compare_integers((int64_t)a->node, (int64_t)b->node);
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
        i++; /* An edge is in one pair at most. */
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
            !same_point(n[i].at, out->corners.items[out->corners.count - 1]))
            outline_add(out, n[i].at);
    }
    bool repeats_first =
        out->corners.count > first + 1 &&
        same_point(out->corners.items[first], out->corners.items[out->corners.count - 1]);
    if (repeats_first)
        out->corners.count--;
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
        bool is_reversed = (ring_area(*ring) < 0) != ring->hole;
        for (size_t i = 1, j = ring->count - 1; is_reversed && i < j; i++, j--) {
            poly_point swapped = at[i];
            at[i] = at[j];
            at[j] = swapped;
        }
    }
}

static void find_ends(projector *p)
{
    const node *first = p->nodes.items;
    const node *left = first, *right = first, *bottom = first, *top = first;
    for (const node *n = first; n < first + p->nodes.count; n++) {
        left = n->at.x < left->at.x ? n : left;
        right = n->at.x > right->at.x ? n : right;
        bottom = n->at.y < bottom->at.y ? n : bottom;
        top = n->at.y > top->at.y ? n : top;
    }
    p->image->ends[0] = left->degrees;
    p->image->ends[1] = right->degrees;
    p->image->ends[2] = bottom->degrees;
    p->image->ends[3] = top->degrees;
    p->image->extent = right->at.x - left->at.x + top->at.y - bottom->at.y;
}

static poly_status finish(projector *p)
{
    image *out = p->image;
    bool has_polar_hole = false;
    for (size_t r = 0; r < p->ground->poles.count; r++)
        has_polar_hole |= p->ground->rings.rings.items[r].hole && p->ground->poles.items[r];
    if (p->nodes.count)
        find_ends(p);
    /* Joining changes which rings are holes, and of which shell. So can a pole: of two rings round
     * it, which comes first means little. */
    bool joined = p->joins && join_seam(p);
    bool nests = joined || has_polar_hole;
    size_t before = p->nodes.count;
    if (p->how.keeps_topology)
        refine_edges(&p->nodes, p->passage);
    out->guards = p->nodes.count - before;
    for (size_t i = 0; i < p->nodes.count; i++)
        if (!p->nodes.items[i].done)
            copy_ring(p, i, nests, &out->rings);
    poly_ring *rings = outline_rings(&out->rings);
    if (!nests)
        return POLY_OK;
    poly_status status = poly_rings_nest(rings, out->rings.rings.count, &p->task->error);
    if (status == POLY_OK)
        orient(&out->rings);
    return status;
}

poly_status draw_on_map(task *t, const ground *g, const passage *way, drawing how, image *out)
{
    projector p = {.task = t, .ground = g, .passage = way, .how = how, .image = out};
    *out = (image){.area = 0};
    for (size_t r = 0; r < g->rings.rings.count; r++)
        list_latitudes(&p, g->rings.rings.items[r]);
    if (p.joins)
        qsort(p.latitudes.items, p.latitudes.count, sizeof(double), by_double);
    bool ok = true;
    for (size_t r = 0; ok && r < g->rings.rings.count; r++)
        ok = add_ring(&p, r);
    poly_status status = ok ? finish(&p) : t->error.status;
    free(p.latitudes.items);
    free(p.nodes.items);
    return status;
}
