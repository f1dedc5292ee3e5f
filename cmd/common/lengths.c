/* What may make a length differ from the one that a user means. */
#include "lengths.h"

#include "output.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_mercator(const char *name)
{
    static const char *const codes[] = {"EPSG:3857",   "EPSG:3785",   "EPSG:3395",   "EPSG:900913",
                                        "EPSG:102100", "ESRI:102100", "ESRI:102113", "ESRI:54004"},
                             *const parts[] = {"Pseudo Mercator",    "Pseudo-Mercator",
                                               "Mercator_Auxiliary", "[\"Mercator",
                                               "proj=merc",          "proj=webmerc"};
    bool found = false;
    for (size_t i = 0; name && i < sizeof codes / sizeof *codes; i++)
        found |= strcasecmp(name, codes[i]) == 0;
    for (size_t i = 0; name && i < sizeof parts / sizeof *parts; i++)
        found |= strstr(name, parts[i]) != NULL;
    return found;
}

static bool is_angle(const char *unit)
{
    static const char *const words[] = {"grad", "gon", "radian", "arc-", "arc_"};
    bool found = false;
    for (size_t i = 0; unit && i < sizeof words / sizeof *words; i++)
        found |= strncasecmp(unit, words[i], strlen(words[i])) == 0;
    return found;
}

/* A drawing is seldom both small and far from its origin, with numbers that run to over three
 * decimals. These bounds are chosen. */
static bool looks_like_degrees(const poly_item *item)
{
    if (item->crs.name || item->crs.assumed)
        return false;
    size_t count;
    const poly_point *p = poly_shape_corners(item->shape, &count);
    double farthest = 0, extent = 0;
    bool has_decimals = false;
    for (size_t i = 0; i < count; i++) {
        if (fabs(p[i].x) > 180 || fabs(p[i].y) > 90)
            return false;
        farthest = fmax(farthest, fabs(p[i].x) + fabs(p[i].y));
        extent = fmax(extent, fabs(p[i].x - p->x) + fabs(p[i].y - p->y));
        has_decimals |= round(p[i].x * 1000) / 1000 != p[i].x;
    }
    return has_decimals && 5 * extent < farthest;
}

void note_units_of_length(const poly_item *shape, const poly_item *points)
{
    static bool noted_degrees, noted_mercator;
    const poly_item *placed = points && !shape->crs.unit && shape->point_count ? points : shape;
    bool in_angles = is_angle(placed->crs.unit);
    if (!noted_degrees && (placed->degrees || in_angles || looks_like_degrees(shape))) {
        say_about(shape,
                  "warning: these coordinates %s %.40ss, which are no unit of length; "
                  "pipe the file through poly-project to get metres",
                  placed->crs.assumed || !placed->crs.name ? "look like" : "are in",
                  in_angles ? placed->crs.unit : "degree");
        noted_degrees = true;
    }
    if (is_mercator(shape->crs.name) && !noted_mercator) {
        say_about(shape, "warning: Mercator's map stretches lengths, by a factor of 2 at a "
                         "latitude of 60 degrees; "
                         "pipe the file through poly-project to get metres on the ground");
        noted_mercator = true;
    }
}

void note_pinches(const poly_item *shape)
{
    static bool noted;
    poly_point at;
    if (!noted && !has_option("pinches") && (noted = poly_shape_pinch(shape->shape, &at)))
        say_about(shape,
                  "its rings touch at (%s %s), and paths may pass through such points; "
                  "--pinches=closed makes them walls",
                  poly_number(at.x).text, poly_number(at.y).text);
}
