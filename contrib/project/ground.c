/* A shape in longitude and latitude. */
#include "project/ground.h"

#include "project/globe.h"

enum { DEEPEST = 24 }; /* halvings of an edge; only one that passes a pole needs so many */

typedef struct inversion {
    task *task;
    const crs *source;
    PJ *way;
    double step;
    outline *out;
} inversion;

static bool invert(inversion *v, poly_point at, poly_point *degrees)
{
    *degrees = v->way ? follow(v->way, PJ_INV, at) : at;
    if (isfinite(degrees->x + degrees->y) && v->out->corners.count < MOST_CORNERS)
        return true;
    if (v->out->corners.count >= MOST_CORNERS)
        task_fail(v->task, POLY_OVER_LIMIT, "more than the limit of %d corners on the map",
                  MOST_CORNERS);
    else
        task_fail(v->task, POLY_BAD_INPUT, "the point (%s %s) is no place on the earth in %.60s",
                  poly_number(at.x).text, poly_number(at.y).text,
                  v->source ? v->source->name : "degrees");
    return false;
}

static double span(poly_point a, poly_point b)
{
    return fmax(fabs(remainder(b.x - a.x, 360)), fabs(b.y - a.y));
}

/* Adds the points strictly between a and b, whose longitudes and latitudes are p and q. */
static bool add_between(inversion *v, poly_point a, poly_point b, poly_point p, poly_point q,
                        int depth)
{
    poly_point middle = {a.x / 2 + b.x / 2, a.y / 2 + b.y / 2}, m;
    if (depth == DEEPEST || (span(p, q) <= v->step && fabs(q.x - p.x) < 180))
        return true;
    if (!invert(v, middle, &m))
        return false;
    if (span(p, m) + span(m, q) <= v->step)
        return true;
    if (!add_between(v, a, middle, p, m, depth + 1))
        return false;
    outline_add(v->out, m);
    return add_between(v, middle, b, m, q, depth + 1);
}

static bool add_ring(inversion *v, poly_ring ring)
{
    poly_point p, q;
    if (ring.count && !invert(v, ring.points[0], &q))
        return false;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
        outline_add(v->out, p = q);
        if (!invert(v, b, &q) || (v->step > 0 && !add_between(v, a, b, p, q, 0)))
            return false;
    }
    outline_end_ring(v->out, ring.hole);
    return true;
}

/* The datum shift is chosen for the mean of the corners, or else for the first. */
PJ *way_for(const poly_item *item, const crs *source)
{
    poly_ring ring = item->rings[0];
    poly_point mean = {0, 0};
    for (size_t i = 0; i < ring.count; i++)
        mean = (poly_point){mean.x + ring.points[i].x / (double)ring.count,
                            mean.y + ring.points[i].y / (double)ring.count};
    PJ *way = crs_way_at(source, PJ_INV, mean);
    return way || !ring.count ? way : crs_way_at(source, PJ_INV, ring.points[0]);
}

static poly_status check_degrees(task *t, const ground *g, bool declared)
{
    for (const poly_point *p = g->rings.corners.items;
         p < g->rings.corners.items + g->rings.corners.count; p++)
        if (!(fabs(p->x + g->shift) <= 540 && fabs(p->y) <= 90))
            return task_fail(
                t, POLY_BAD_INPUT,
                "the corner (%s %s) is not a longitude and a latitude: are the two swapped%s",
                poly_number(p->x + g->shift).text, poly_number(p->y).text,
                declared ? ", or is the declared system wrong?"
                         : "? If the shape is on a map already, --from names its system");
    return POLY_OK;
}

poly_status ground_of(task *t, const crs *source, double step, ground *g)
{
    const poly_item *item = t->item;
    bool converts = source && !source->is_wgs84, ok = true;
    inversion v = {t, source, converts ? way_for(item, source) : NULL,
                   source && source->metres > 0 ? step : 0, &g->rings};
    *g = (ground){.shift = 0};
    if (converts && !v.way)
        return task_fail(t, POLY_BAD_INPUT, "the shape is no place on the earth in %.60s",
                         source->name);
    for (size_t r = 0; ok && r < item->ring_count; r++)
        ok = add_ring(&v, item->rings[r]);
    proj_destroy(v.way);
    g->shift = mend_seam(g->rings.corners.items, g->rings.corners.count);
    outline_rings(&g->rings);
    return ok ? check_degrees(t, g, source != NULL) : t->error.status;
}
