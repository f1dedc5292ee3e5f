/* Each round looks for corners in a lens round each edge, which is twice as thick as the bulge of
 * the edge's course, and cuts the edge at their feet. The pieces' lenses end at those feet, so a
 * few rounds leave all lenses empty. */
#include "geography/refine.h"

#include "common/compare.h"
#include "geography/ground.h"

/* These are rules of thumb, and not derived. */
enum {
    MOST_ROUNDS = 30,
    FOOT_STEPS = 4, /* of the iteration that finds a corner's foot on a course */
    LEAF = 8        /* corners in a leaf of the k-d tree */
};

/* PROJ places a point to about a nanometre, which is 2^-52 of the earth's radius. Within this many
 * times as much, which side of an edge a corner is on cannot be told, and it is taken to touch. */
#define NOISE 0x1p-46

typedef struct cut {
    double share;
    node corner;
} cut;

typedef struct refiner {
    node_list *nodes;
    const passage *passage;
    poly_point *corners; /* a k-d tree: each range has its median in the middle */
    size_t count;
    double noise;

    node from, to; /* the edge in hand */
    double length, bulge;
    ARRAY(cut) cuts;
} refiner;

static int by_x(const void *a, const void *b)
{
    return compare_doubles(((const poly_point *)a)->x, ((const poly_point *)b)->x);
}

static int by_y(const void *a, const void *b)
{
    return compare_doubles(((const poly_point *)a)->y, ((const poly_point *)b)->y);
}

static void build_tree(poly_point *corners, size_t count, bool vertical)
{
    if (count <= LEAF)
        return;
    qsort(corners, count, sizeof *corners, vertical ? by_y : by_x);
    build_tree(corners, count / 2, !vertical);
    build_tree(corners + count / 2 + 1, count - count / 2 - 1, !vertical);
}

static node on_course(const refiner *r, double share)
{
    poly_point degrees = along_edge(r->passage, r->from.degrees, r->to.degrees, share);
    return (node){degrees, place_of(r->passage, degrees), .hole = r->from.hole};
}

/* Where a point is beside the chord of the edge in hand. */
typedef struct chord_place {
    double share; /* of the way along it */
    double left;  /* the distance to its left */
} chord_place;

static chord_place beside_chord(const refiner *r, poly_point p)
{
    poly_point a = r->from.at, b = r->to.at;
    double dot = (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y);
    return (chord_place){dot / (r->length * r->length), poly_cross_product(a, b, a, p) / r->length};
}

static double distance_to_end(const refiner *r, double share)
{
    return fmin(share, 1 - share) * r->length;
}

/* If a corner is in the edge's lens, this adds a cut at its foot: the place on the course that is
 * as far along the chord. The lens is bounded by parabolas that are twice as high as the bulge. */
static void try_corner(refiner *r, poly_point corner)
{
    chord_place own = beside_chord(r, corner);
    if (!(distance_to_end(r, own.share) > r->noise))
        return;
    double lens = 8 * r->bulge * own.share * (1 - own.share);
    if (fabs(own.left) > lens + r->noise)
        return;
    cut foot = {own.share, on_course(r, own.share)};
    for (int step = 0; step < FOOT_STEPS; step++) {
        double reached = beside_chord(r, foot.corner.at).share;
        foot.share = fmax(0, fmin(1, foot.share + own.share - reached));
        foot.corner = on_course(r, foot.share);
    }
    double gap = hypot(foot.corner.at.x - corner.x, foot.corner.at.y - corner.y);
    if (gap <= r->noise)
        foot.corner.at = corner;
    foot.share = beside_chord(r, foot.corner.at).share;
    if (distance_to_end(r, foot.share) > r->noise / 2)
        PUSH(r->cuts, foot);
}

/* Tries the corners of a subtree that may be in the box from `low` to `high`. */
static void search(refiner *r, const poly_point *corners, size_t count, bool vertical,
                   poly_point low, poly_point high)
{
    if (count <= LEAF) {
        for (size_t i = 0; i < count; i++)
            try_corner(r, corners[i]);
        return;
    }
    poly_point middle = corners[count / 2];
    try_corner(r, middle);
    if (vertical ? low.y <= middle.y : low.x <= middle.x)
        search(r, corners, count / 2, !vertical, low, high);
    if (vertical ? high.y >= middle.y : high.x >= middle.x)
        search(r, corners + count / 2 + 1, count - count / 2 - 1, !vertical, low, high);
}

static int by_share(const void *first, const void *second)
{
    const cut *a = first, *b = second;
    if (a->share != b->share)
        return compare_doubles(a->share, b->share);
    return compare_doubles(a->corner.at.x, b->corner.at.x);
}

/* The course is tried at its quarters, since one that bends both ways has no bulge in its middle.
 * There a parabola has three quarters of its height. */
static double bulge_of(const refiner *r)
{
    double bulge = 0;
    for (int quarter = 1; quarter <= 3; quarter += 2) {
        double left = beside_chord(r, on_course(r, quarter / 4.0).at).left;
        bulge = fmax(bulge, fabs(left) * 4 / 3);
    }
    return bulge;
}

static void refine_edge(refiner *r, size_t edge)
{
    r->from = r->nodes->items[edge];
    r->to = r->nodes->items[r->from.next];
    poly_point a = r->from.at, b = r->to.at;
    r->length = hypot(b.x - a.x, b.y - a.y);
    /* In degrees, an edge along a pole or across the seam is no chord of its course. */
    bool is_chord =
        r->passage->to->projection || (fabs(b.x - a.x) < 180 && !(at_pole(a) && at_pole(b)));
    if (r->length <= 2 * r->noise || !is_chord)
        return;
    r->bulge = bulge_of(r);
    double reach = 2 * r->bulge + r->noise;
    r->cuts.count = 0;
    search(r, r->corners, r->count, false,
           (poly_point){fmin(a.x, b.x) - reach, fmin(a.y, b.y) - reach},
           (poly_point){fmax(a.x, b.x) + reach, fmax(a.y, b.y) + reach});
    if (!r->cuts.items)
        return;
    qsort(r->cuts.items, r->cuts.count, sizeof *r->cuts.items, by_share);
    for (size_t i = 0; i < r->cuts.count && r->nodes->count < MOST_CORNERS; i++) {
        if (i && (r->cuts.items[i].share - r->cuts.items[i - 1].share) * r->length <= r->noise)
            continue;
        r->cuts.items[i].corner.next = r->from.next;
        size_t added = r->nodes->count;
        r->nodes->items[edge].next = added;
        edge = added;
        PUSH(*r->nodes, r->cuts.items[i].corner);
    }
}

/* The noise is in the unit of the map, in which the earth's radius is found from a short step. */
static double noise_of(const node_list *nodes, const passage *p)
{
    const node *first = nodes->items;
    const double step = 1e-3; /* degrees, towards the equator */
    poly_point near = first->degrees;
    near.y -= copysign(step, near.y);
    near = place_of(p, near);
    double size = hypot(near.x - first->at.x, near.y - first->at.y) / (step * DEGREE);
    if (!isfinite(size))
        size = 0;
    for (const node *n = first; n < first + nodes->count; n++)
        size = fmax(size, fabs(n->at.x) + fabs(n->at.y));
    return NOISE * size;
}

void refine_edges(node_list *nodes, const passage *p)
{
    refiner r = {nodes, p, .noise = nodes->count ? noise_of(nodes, p) : 0};
    for (int round = 0; round < MOST_ROUNDS && r.count < nodes->count; round++) {
        r.count = nodes->count;
        r.corners = ZEROED(poly_point, r.count);
        for (size_t i = 0; i < r.count; i++)
            r.corners[i] = nodes->items[i].at;
        build_tree(r.corners, r.count, false);
        for (size_t edge = 0; edge < r.count; edge++)
            refine_edge(&r, edge);
        free(r.corners);
    }
    free(r.cuts.items);
}
