/* An edge is straight on the item's map, and in GeoJSON it is straight in degrees. So a long one
 * gets more corners, until the two courses agree. */
#include "geojson/places.h"

#include "project/course.h"

#define DECIMALS 1e11     /* a micrometre; this takes away the noise of going there and back */
#define LONGEST_EDGE 0.75 /* degrees; poly-project leaves none so long */

enum { DEEPEST = 20 };

static void drop_ways(places *p)
{
    proj_destroy(p->from_source);
    proj_destroy(p->to_target);
    p->from_source = p->to_target = NULL;
}

void places_free(places *p)
{
    drop_ways(p);
    crs_close(&p->source);
}

/* Some of PROJ's inverse maps are series that are off by a millimetre. One more step corrects that.
 */
static poly_point in_degrees(const places *p, poly_point at)
{
    if (!p->from_source)
        return at;
    poly_point first = follow(p->from_source, PJ_INV, at),
               again = follow(p->from_source, PJ_INV, follow(p->from_source, PJ_FWD, first)),
               error = {remainder(again.x - first.x, 360), again.y - first.y};
    if (fabs(error.x) + fabs(error.y) < 1e-6)
        first = (poly_point){first.x - error.x, first.y - error.y};
    return (poly_point){round(first.x * DECIMALS) / DECIMALS + 0.0,
                        round(first.y * DECIMALS) / DECIMALS + 0.0};
}

poly_status places_begin(places *p, task *t, poly_point near)
{
    const char *name = t->item->crs.name;
    drop_ways(p);
    if (!name || !p->source.name || strcmp(name, p->source.name) != 0) {
        crs_close(&p->source);
        if (name && !crs_open(&p->source, name))
            return task_fail(t, POLY_BAD_INPUT,
                             "PROJ knows no coordinate system \"%.60s\", which the input declares",
                             name);
    }
    p->cuts = name && !p->target;
    if (!name)
        return p->target ? task_fail(t, POLY_BAD_INPUT,
                                     "--to needs to know the shape's coordinate system; "
                                     "poly-project --from declares one")
                         : POLY_OK;
    if (p->target && strcmp(name, p->target->name) == 0)
        return POLY_OK;
    if ((!p->source.is_wgs84 && !(p->from_source = crs_way_at(&p->source, PJ_INV, near))) ||
        (p->target && !(p->to_target = crs_way_at(p->target, PJ_FWD, in_degrees(p, near)))))
        return task_fail(t, POLY_BAD_INPUT, "the point (%s %s) is off the map",
                         poly_number(near.x).text, poly_number(near.y).text);
    return POLY_OK;
}

poly_point places_convert(const places *p, poly_point at)
{
    at = in_degrees(p, at);
    if (p->cuts && fabs(at.y) > 90)
        return (poly_point){NAN, NAN};
    return p->to_target
               ? follow(p->to_target, PJ_FWD, at)
               : (poly_point){p->cuts && fabs(at.x) > 180 ? remainder(at.x, 360) : at.x, at.y};
}

/* `degrees` may be changed by whole turns. */
static void add(const places *p, poly_point degrees, outline *out)
{
    const poly_point *last =
        out->corners.count > out->first ? &out->corners.items[out->corners.count - 1] : NULL;
    if (p->cuts && p->from_source && last)
        degrees.x += 360 * round((last->x - degrees.x) / 360);
    outline_add(out, p->to_target ? follow(p->to_target, PJ_FWD, degrees) : degrees);
}

/* Adds the points strictly between a and b, which are `from` and `to` in degrees. */
static void add_between(const places *p, poly_point a, poly_point b, poly_point from, poly_point to,
                        int depth, outline *out)
{
    if (depth == DEEPEST ||
        !(fmax(fabs(remainder(to.x - from.x, 360)), fabs(to.y - from.y)) > LONGEST_EDGE))
        return;
    poly_point middle = {a.x / 2 + b.x / 2, a.y / 2 + b.y / 2}, degrees = in_degrees(p, middle);
    add_between(p, a, middle, from, degrees, depth + 1, out);
    add(p, degrees, out);
    add_between(p, middle, b, degrees, to, depth + 1, out);
}

bool places_follow(const places *p, poly_ring ring, bool closed, outline *out)
{
    size_t first = out->corners.count;
    bool bends = p->to_target || (p->from_source && p->source.metres > 0), ok = true;
    poly_point next = in_degrees(p, ring.points[0]);
    for (size_t i = 0; i < ring.count; i++) {
        poly_point own = next, b = ring.points[(i + 1) % ring.count];
        add(p, own, out);
        next = in_degrees(p, b);
        if (bends && (closed || i + 1 < ring.count))
            add_between(p, ring.points[i], b, own, next, 0, out);
    }
    for (const poly_point *at = out->corners.items + first;
         at < out->corners.items + out->corners.count; at++)
        ok &= isfinite(at->x + at->y) && !(p->cuts && (fabs(at->y) > 90 || fabs(at->x) > 1000));
    outline_end_ring(out, ring.hole);
    return ok;
}
