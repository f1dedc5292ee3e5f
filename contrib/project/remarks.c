/* Notes on what a map does to a shape. */
#include "project/remarks.h"

#include "geography/earth.h"
#include "notes.h"

enum { SAMPLES = 12 };

#define NOTABLE_ERROR 0.01
#define PROBE 1e-4 /* degrees: short enough for a derivative, and long beside rounding */

/* In metres. So near to its centre, an azimuthal map is true to 0.02%. */
#define TRUE_EXTENT 2e5

/* The largest relative error of a short length at a point: from the axes of Tissot's indicatrix. */
static double scale_error(const passage *way, poly_point at)
{
    double metres = way->to->metres;
    at.y = fmax(-89.99, fmin(89.99, at.y));
    at.x = remainder(at.x, 360);
    double east = at.x > 0 ? -PROBE : PROBE, s = sin(at.y * DEGREE),
           w = 1 - ECCENTRICITY_SQUARED * s * s;
    double across = EQUATORIAL_RADIUS / sqrt(w) * PROBE * DEGREE / metres;
    double parallel = across * cos(at.y * DEGREE),
           meridian = across * (1 - ECCENTRICITY_SQUARED) / w;
    poly_point o = place_of(way, at), p = place_of(way, (poly_point){at.x + east, at.y}),
               q = place_of(way, (poly_point){at.x, at.y + PROBE});
    double a = (p.x - o.x) / parallel, b = (q.x - o.x) / meridian, c = (p.y - o.y) / parallel,
           d = (q.y - o.y) / meridian;
    double sum = hypot(a + d, b - c) / 2, difference = hypot(a - d, b + c) / 2;
    return fmax(sum + difference - 1, 1 - fabs(sum - difference));
}

static void remark_on_scale(const poly_item *item, const mapping *m, bool is_chosen)
{
    const passage *p = &m->passage;
    const poly_point *corners = m->ground.rings.corners.items;
    size_t count = m->ground.rings.corners.count;
    double worst = 0;
    bool outside = false;
    for (size_t i = 0; count && i < 4 + SAMPLES; i++) {
        poly_point at = i < 4 ? m->image.ends[i] : corners[(i - 4) * count / SAMPLES];
        worst = fmax(worst, scale_error(p, at));
        outside |= !area_covers(p->to->area, p->from->datum, (poly_point){at.x + p->offset, at.y});
    }
    if (worst > NOTABLE_ERROR)
        note_about(item, "have lengths that are off by over 1%",
                   "warning: %s, so lengths there are off by up to %s%%",
                   !is_chosen ? "the shape is too large for any flat map"
                   : outside  ? "the shape reaches outside this map's area of use"
                              : "this map is not true to scale at the shape",
                   poly_number(ceil(1000 * worst) / 10).text);
}

void remark_on_map(const poly_item *item, const mapping *m, bool is_chosen)
{
    if (!m->passage.to->projection || m->passage.from == m->passage.to)
        return;
    if (is_chosen && m->image.followers)
        note_about(item, "were given more corners",
                   "gave long edges more corners, since they are not straight on this map");
    if (is_chosen || m->image.extent > TRUE_EXTENT)
        remark_on_scale(item, m, is_chosen);
}
