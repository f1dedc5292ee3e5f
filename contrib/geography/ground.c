/* An edge is halved until its pieces are short in degrees. Halving gives the same corners from
 * either end, so neighbours keep their common edge. */
#include "geography/ground.h"

enum { DEEPEST = 32 }; /* halvings of an edge; only one that passes a pole needs so many */

/* In metres. A corner or an edge that is this near to a pole is taken to touch it. */
#define POLE_REACH 1e-6
/* In metres. PROJ puts the pole of an oblique map within this, whatever its longitude. */
#define POLE_BLUR 1.0

#define FARTHEST_LONGITUDE 540 /* half a turn past 360 */

/* A place in the source's coordinates, and in its degrees. */
typedef struct place {
    poly_point at, degrees;
} place;

typedef struct inversion {
    task *task;
    const crs *source;
    double step;
    bool halves_degrees; /* an edge is halved even if it is straight in degrees */
    ground *out;
    place poles[2]; /* those that the map has as points */
    size_t pole_count;
} inversion;

static double distance(poly_point a, poly_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static double reach_of(const inversion *v)
{
    return POLE_REACH / v->source->metres;
}

static void list_poles(inversion *v)
{
    if (!v->source->projection)
        return;
    for (int side = -1; side <= 1; side += 2) {
        poly_point pole = {0, 90 * side};
        poly_point at = from_degrees(v->source, pole);
        poly_point at_other_longitude = from_degrees(v->source, (poly_point){90, pole.y});
        if (distance(at, at_other_longitude) < POLE_BLUR / v->source->metres)
            v->poles[v->pole_count++] = (place){at, pole};
    }
}

/* Sets the place for a point of the source. False, after failing the task, if it has no degrees or
 * the ground is full. */
static bool invert(inversion *v, poly_point at, place *p)
{
    *p = (place){at, to_degrees(v->source, at)};
    for (const place *pole = v->poles; pole < v->poles + v->pole_count; pole++)
        if (fabs(at.x - pole->at.x) + fabs(at.y - pole->at.y) <= reach_of(v))
            p->degrees = pole->degrees;
    bool has_room = v->out->rings.corners.count < MOST_CORNERS;
    if (has_room && isfinite(p->degrees.x + p->degrees.y))
        return true;
    if (has_room)
        task_fail(v->task, POLY_BAD_INPUT, "the point (%s %s) is no place on the earth in %.60s",
                  poly_number(at.x).text, poly_number(at.y).text, v->source->name);
    else
        task_fail(v->task, POLY_OVER_LIMIT, "more than the limit of %d corners on the map",
                  MOST_CORNERS);
    return false;
}

static void add(inversion *v, poly_point degrees, bool is_added)
{
    outline_add(&v->out->rings, degrees);
    PUSH(v->out->added, is_added);
}

static bool is_point_pole(const inversion *v, place p)
{
    for (size_t k = 0; k < v->pole_count; k++)
        if (p.degrees.y == v->poles[k].degrees.y)
            return true;
    return false;
}

/* The greater of the differences in longitude and in latitude. */
static double span(const inversion *v, place a, place b)
{
    double east = fabs(b.degrees.x - a.degrees.x);
    double north = fabs(b.degrees.y - a.degrees.y);
    if (is_point_pole(v, a) || is_point_pole(v, b))
        return north;
    if (east > 180)
        east = fabs(remainder(east, 360));
    return east > north ? east : north;
}

/* Adds the places strictly between a and b. Ends that are close across the antimeridian may still
 * be a whole map apart. */
static bool add_between(inversion *v, place a, place b, int depth)
{
    bool jumps = fabs(b.degrees.x - a.degrees.x) >= 180;
    if (depth == DEEPEST || (span(v, a, b) <= v->step && !jumps))
        return true;
    place middle;
    if (!invert(v, (poly_point){a.at.x / 2 + b.at.x / 2, a.at.y / 2 + b.at.y / 2}, &middle))
        return false;
    if (span(v, a, middle) + span(v, middle, b) <= v->step)
        return true;
    if (!add_between(v, a, middle, depth + 1))
        return false;
    add(v, middle.degrees, true);
    return add_between(v, middle, b, depth + 1);
}

static bool passes_through(const inversion *v, place a, place b, poly_point pole)
{
    double back = (a.at.x - pole.x) * (b.at.x - pole.x) + (a.at.y - pole.y) * (b.at.y - pole.y);
    return back < 0 && !is_point_pole(v, a) && !is_point_pole(v, b) &&
           fabs(poly_cross_product(a.at, b.at, a.at, pole)) <= reach_of(v) * distance(a.at, b.at);
}

/* Adds a, and the places between it and b. A pole is added twice, once for each meridian. */
static bool add_edge(inversion *v, place a, place b)
{
    for (const place *pole = v->poles; pole < v->poles + v->pole_count; pole++)
        if (passes_through(v, a, b, pole->at))
            return add_edge(v, a, *pole) && add_edge(v, *pole, b);
    bool leaves_pole = is_point_pole(v, a);
    bool meets_pole = is_point_pole(v, b);
    if (leaves_pole && meets_pole && a.degrees.y == b.degrees.y)
        return true;
    outline *o = &v->out->rings;
    size_t first = o->corners.count;
    add(v, a.degrees, false);
    if ((v->source->projection || v->halves_degrees) && !add_between(v, a, b, 0))
        return false;
    poly_point *corners = o->corners.items;
    if (leaves_pole)
        corners[first].x = first + 1 < o->corners.count ? corners[first + 1].x : b.degrees.x;
    if (meets_pole)
        add(v, (poly_point){corners[o->corners.count - 1].x, b.degrees.y}, false);
    return true;
}

static bool add_ring(inversion *v, poly_ring ring, bool is_closed)
{
    place a, b;
    if (ring.count && !invert(v, ring.points[0], &b))
        return false;
    size_t edges = ring.count;
    if (!is_closed && edges > 0)
        edges--;
    for (size_t edge = 0; edge < edges; edge++) {
        a = b;
        if (!invert(v, edge_end(ring, edge), &b) || !add_edge(v, a, b))
            return false;
    }
    if (ring.count && !is_closed) {
        /* An edge that ends at a pole has added that already. */
        bool has_last = is_point_pole(v, b) && v->out->rings.corners.count;
        if (!has_last)
            add(v, b.degrees, false);
    }
    outline_end_ring(&v->out->rings, ring.hole);
    return true;
}

static bool touches_pole(poly_ring degrees)
{
    for (size_t i = 0; i < degrees.count; i++)
        if (at_pole(degrees.points[i]))
            return true;
    return false;
}

/* A ring that goes east has the north pole on its left. One that touches a pole needs no more. */
static int pole_on_map(const crs *source, poly_ring given, poly_ring degrees)
{
    double turn = turn_of(degrees);
    if (turn == 0 || touches_pole(degrees))
        return 0;
    bool holds_its_left = (ring_area(given) > 0) != is_mirrored(source, degrees.points[0]);
    return holds_its_left == (turn > 0) ? 1 : -1;
}

static bool holds(poly_ring ring, poly_point p)
{
    bool inside = false;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i];
        poly_point b = edge_end(ring, i);
        bool spans_height = (a.y > p.y) != (b.y > p.y);
        if (!spans_height)
            continue;
        bool is_on_left = poly_cross_product(a, b, a, p) > 0;
        bool rises = b.y > a.y;
        if (is_on_left == rises)
            inside = !inside;
    }
    return inside;
}

/* Such a ring would be taken for what is outside it. */
static bool holds_both_poles(const inversion *v, poly_ring given, poly_ring degrees)
{
    if (v->pole_count != 2 || touches_pole(degrees))
        return false;
    return holds(given, v->poles[0].at) && holds(given, v->poles[1].at);
}

static poly_status check_degrees(task *t, const ground *g)
{
    bool is_declared = t->item->crs.name && !t->item->crs.assumed;
    /* Longitudes from 0 to 360 may run on across Greenwich, but a shape does not start there. */
    bool starts_in_range = is_declared || has_option("from");
    for (size_t i = 0; i < g->rings.corners.count && !starts_in_range; i++)
        starts_in_range = fabs(g->rings.corners.items[i].x + g->offset) <= 360;
    for (size_t i = 0; i < g->rings.corners.count; i++) {
        poly_point p = {g->rings.corners.items[i].x + g->offset, g->rings.corners.items[i].y};
        bool is_in_range = fabs(p.x) <= FARTHEST_LONGITUDE && fabs(p.y) <= 90;
        if (!starts_in_range || !is_in_range)
            return task_fail(
                t, POLY_BAD_INPUT,
                "the corner (%s %s) is not a longitude and a latitude: are the two swapped%s",
                poly_number(p.x).text, poly_number(p.y).text,
                is_declared ? ", or is the declared system wrong?"
                            : "? If the shape is on a map already, --from names its system");
    }
    return POLY_OK;
}

static poly_status invert_rings(inversion *v, const poly_ring *rings, size_t count)
{
    ground *g = v->out;
    list_poles(v);
    for (size_t r = 0; r < count; r++)
        if (!add_ring(v, rings[r], true))
            return v->task->error.status;
    const poly_ring *degrees = outline_rings(&g->rings);
    for (size_t r = 0; r < count && v->source->projection; r++) {
        if (holds_both_poles(v, rings[r], degrees[r]))
            return task_fail(v->task, POLY_BAD_INPUT,
                             "a ring holds both poles; cut the shape in two");
        PUSH(g->poles, pole_on_map(v->source, rings[r], degrees[r]));
    }
    return POLY_OK;
}

poly_status ground_of(task *t, const poly_ring *rings, size_t count, const crs *source, double step,
                      ground *g)
{
    bool is_ready = is_in_degrees(source);
    *g = ground_of_rings(rings, is_ready ? count : 0);
    inversion v = {.task = t, .source = source, .step = step, .out = g};
    if (!is_ready && invert_rings(&v, rings, count) != POLY_OK)
        return t->error.status;
    mend_seam(g);
    poly_status status = check_degrees(t, g);
    if (status == POLY_OK)
        find_poles(g);
    return status;
}

poly_status ground_of_line(task *t, poly_ring line, const crs *source, double step, ground *g)
{
    *g = (ground){.offset = 0};
    inversion v = {t, source, step, .halves_degrees = isfinite(step), .out = g};
    list_poles(&v);
    if (!add_ring(&v, line, false))
        return t->error.status;
    outline_rings(&g->rings);
    return check_degrees(t, g);
}
