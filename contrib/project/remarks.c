/* Notes on what a map does to a shape. */
#include "project/remarks.h"

#include "geography/earth.h"
#include "notes.h"

/* The scale is tried at the image's ends, and at some corners. */
enum { EXTREMES = 4, SAMPLES = 12 };

#define NOTABLE_ERROR 0.01
#define PROBE 1e-4 /* degrees: short enough for a derivative, and long beside rounding */

#define HIGHEST_PROBED 89.99 /* degrees: at a pole a parallel has no length */

/* In metres. So near to its centre, an azimuthal map is true to 0.02%. */
#define TRUE_EXTENT 2e5

/* The largest relative error of a short length at a point: from the axes of Tissot's indicatrix. */
static double scale_error(const passage *way, poly_point at)
{
    double metres = way->to->metres;
    at.y = fmax(-HIGHEST_PROBED, fmin(HIGHEST_PROBED, at.y));
    at.x = remainder(at.x, 360);

    /* The true lengths of a step along the parallel and the meridian, in the map's unit. */
    double sine = sin(at.y * DEGREE);
    double w = 1 - ECCENTRICITY_SQUARED * sine * sine;
    double across = EQUATORIAL_RADIUS / sqrt(w) * PROBE * DEGREE / metres;
    double parallel = across * cos(at.y * DEGREE);
    double meridian = across * (1 - ECCENTRICITY_SQUARED) / w;

    /* The map's Jacobian matrix, with rows (a b) and (c d). The step avoids the antimeridian. */
    double east = at.x > 0 ? -PROBE : PROBE;
    poly_point origin = place_of(way, at);
    poly_point beside = place_of(way, (poly_point){at.x + east, at.y});
    poly_point above = place_of(way, (poly_point){at.x, at.y + PROBE});
    double a = (beside.x - origin.x) / parallel;
    double b = (above.x - origin.x) / meridian;
    double c = (beside.y - origin.y) / parallel;
    double d = (above.y - origin.y) / meridian;

    /* Its singular values are the sum and the difference of these two. */
    double conformal = hypot(a + d, b - c) / 2;
    double anticonformal = hypot(a - d, b + c) / 2;
    return fmax(conformal + anticonformal - 1, 1 - fabs(conformal - anticonformal));
}

static void remark_on_scale(const poly_item *item, const mapping *m, bool is_chosen)
{
    const passage *p = &m->passage;
    const poly_point *corners = m->ground.rings.corners.items;
    size_t count = m->ground.rings.corners.count;
    double worst = 0;
    bool outside = false;
    for (size_t i = 0; count && i < EXTREMES + SAMPLES; i++) {
        poly_point at = i < EXTREMES ? m->image.ends[i] : corners[(i - EXTREMES) * count / SAMPLES];
        worst = fmax(worst, scale_error(p, at));
        outside |= !area_covers(p->to->area, p->from->datum, (poly_point){at.x + p->offset, at.y});
    }
    if (worst <= NOTABLE_ERROR)
        return;
    const char *reason = "this map is not true to scale at the shape";
    if (!is_chosen)
        reason = "the shape is too large for any flat map";
    else if (outside)
        reason = "the shape reaches outside this map's area of use";
    note_about(item, "have lengths that are off by over 1%",
               "warning: %s, so lengths there are off by up to %s%%", reason,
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
