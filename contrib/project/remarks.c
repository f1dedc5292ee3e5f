/* Notes on how a shape was read, and on what the map does to it. */
#include "project/remarks.h"

#include "notes.h"

enum { SAMPLES = 12, FEW_CORNERS = 20 };

#define NOTABLE_ERROR 0.01
#define SHORT_EDGE 5 /* degrees */
#define PROBE 1e-4   /* degrees: short enough for a derivative, and long beside rounding */

/* A box from -179 to 179 is more likely the world than a strip. */
static bool is_tall_box(poly_ring ring, double width)
{
    for (size_t i = 0; ring.count <= FEW_CORNERS && i < ring.count; i++)
        if (fabs(ring.points[i].y - ring.points[0].y) > fmax(SHORT_EDGE, 5 * width))
            return true;
    return false;
}

void remark_on_edges(const poly_item *item, const ground *g)
{
    for (const poly_ring *ring = g->rings.rings.items;
         ring < g->rings.rings.items + g->rings.rings.count; ring++) {
        bool polar = circles_a_pole(*ring);
        for (size_t i = 0; i < ring->count; i++) {
            poly_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            double east = eastward(*ring, i);
            /* A short edge is in no doubt, unless it closes a ring round a pole, or leaves a tall
             * thin box. */
            bool is_short = fabs(east) * cos(a.y * DEGREE) <= SHORT_EDGE && !(polar && east == 0) &&
                            !is_tall_box(*ring, fabs(east));
            if (east == b.x - a.x || is_short)
                continue;
            note_about(item, "have an edge that is taken the short way round",
                       "took the edge from (%s %s) to (%s %s) the short way round, across 180 "
                       "degrees%s; a corner in its middle makes it go the long way",
                       poly_number(a.x + g->shift).text, poly_number(a.y).text,
                       poly_number(b.x + g->shift).text, poly_number(b.y).text,
                       polar ? ", so that its ring circles a pole" : "");
            return;
        }
    }
}

/* The largest relative error of a short length at a point: from the axes of Tissot's indicatrix. */
static double scale_error(const map *m, poly_point at, double metres)
{
    at.y = fmax(-89.99, fmin(89.99, at.y));
    at.x = remainder(at.x, 360);
    double east = at.x > 0 ? -PROBE : PROBE, s = sin(at.y * DEGREE),
           w = 1 - ECCENTRICITY_SQUARED * s * s;
    double across = EQUATORIAL_RADIUS / sqrt(w) * PROBE * DEGREE / metres;
    double parallel = across * cos(at.y * DEGREE),
           meridian = across * (1 - ECCENTRICITY_SQUARED) / w;
    poly_point o = m->place(m->context, at),
               p = m->place(m->context, (poly_point){at.x + east, at.y}),
               q = m->place(m->context, (poly_point){at.x, at.y + PROBE});
    double a = (p.x - o.x) / parallel, b = (q.x - o.x) / meridian, c = (p.y - o.y) / parallel,
           d = (q.y - o.y) / meridian;
    double sum = hypot(a + d, b - c) / 2, difference = hypot(a - d, b + c) / 2;
    return fmax(sum + difference - 1, 1 - fabs(sum - difference));
}

void remark_on_scale(const poly_item *item, const ground *g, const map *m, const image *mapped,
                     const crs *target)
{
    size_t count = g->rings.corners.count;
    double worst = 0;
    bool outside = false;
    for (size_t i = 0; count && (!target || target->metres > 0) && i < 4 + SAMPLES; i++) {
        poly_point at = i < 4 ? mapped->ends[i] : g->rings.corners.items[(i - 4) * count / SAMPLES];
        worst = fmax(worst, scale_error(m, at, target ? target->metres : 1));
        outside |= target && !crs_covers(target, (poly_point){at.x + g->shift, at.y});
    }
    if (worst > NOTABLE_ERROR)
        note_about(item, "have lengths that are off by over 1%",
                   "warning: %s, so lengths there are off by up to %s%%",
                   !target   ? "the shape is too large for any flat map"
                   : outside ? "the shape reaches outside this map's area of use"
                             : "this map is not true to scale at the shape",
                   poly_number(ceil(1000 * worst) / 10).text);
}

void remark_on_added_corners(const poly_item *item)
{
    note_about(
        item, "were given more corners",
        "gave long edges more corners, since straight lines on this map would change the area");
}
