/* What may make a length differ from the one that a user means. */
#include "lengths.h"

#include "output.h"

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

void note_units_of_length(const poly_item *shape, const poly_item *points)
{
    static bool noted_degrees, noted_mercator;
    const poly_item *placed = points && !shape->crs.unit && shape->point_count ? points : shape;
    if (placed->degrees && !noted_degrees) {
        say_about(shape,
                  "warning: these coordinates %s degrees, which are no unit of length; "
                  "pipe the file through poly-project to get metres",
                  placed->crs.assumed ? "look like" : "are in");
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
