/* Coordinate systems, by PROJ. Its objects serve one thread. */
#include "project/systems.h"

#include "common/arrays.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define CENTRED "+proj=laea +ellps=WGS84 +lon_0="

static PJ_CONTEXT *context;

void systems_start(void)
{
    context = checked(proj_context_create());
    proj_log_level(context, PJ_LOG_NONE);
    proj_context_set_enable_network(context, 0);
}

void systems_end(void)
{
    proj_context_destroy(context);
}

/* Given a mere word, PROJ picks any system whose title contains it. */
static bool is_loose_match(PJ *found, const char *name)
{
    const char *title = proj_get_name(found);
    if (strpbrk(name, ":=[{") || !title)
        return false;
    for (;; name++, title++) {
        while (*name && !isalnum((unsigned char)*name))
            name++;
        while (*title && !isalnum((unsigned char)*title))
            title++;
        if (!*name || tolower((unsigned char)*name) != tolower((unsigned char)*title))
            return *name || *title;
    }
}

/* Without its heights, and without a datum shift that is bound to it. */
static PJ *horizontal_part(PJ *whole)
{
    PJ_TYPE type = proj_get_type(whole);
    PJ *part = type == PJ_TYPE_COMPOUND_CRS ? proj_crs_get_sub_crs(context, whole, 0)
               : type == PJ_TYPE_BOUND_CRS  ? proj_get_source_crs(context, whole)
                                            : NULL;
    PJ *result = part ? horizontal_part(part) : proj_clone(context, whole);
    proj_destroy(part);
    return result;
}

static bool find_unit(crs *system, PJ *whole)
{
    PJ *part = horizontal_part(whole),
       *axes = part ? proj_crs_get_coordinate_system(context, part) : NULL;
    const char *unit = NULL;
    bool ok = axes && proj_get_type(part) != PJ_TYPE_GEOCENTRIC_CRS &&
              proj_cs_get_axis_count(context, axes) >= 2 &&
              proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &system->metres, &unit,
                                    NULL, NULL) &&
              unit;
    if (ok && proj_cs_get_type(context, axes) == PJ_CS_TYPE_ELLIPSOIDAL)
        system->metres = 0;
    if (ok)
        system->unit = checked(strdup(system->metres == 1                   ? "metre"
                                      : strncasecmp(unit, "degree", 6) == 0 ? "degree"
                                                                            : unit));
    proj_destroy(axes);
    proj_destroy(part);
    return ok;
}

bool crs_open(crs *system, const char *name)
{
    *system =
        (crs){.name = checked(strdup(name)), .west = -180, .south = -90, .east = 180, .north = 90};
    char *definition = checked(malloc(strlen(name) + 16));
    stpcpy(stpcpy(definition, name), (strstr(name, "proj=") || strstr(name, "+init=")) &&
                                             !strstr(name, "type=crs") && !strchr(name, '[')
                                         ? " +type=crs"
                                         : "");
    PJ *found = proj_create(context, definition), *degrees = proj_create(context, "OGC:CRS84");
    bool ok = found && degrees && proj_is_crs(found) && !is_loose_match(found, name) &&
              find_unit(system, found);
    PJ *ways = ok ? proj_create_crs_to_crs_from_pj(context, degrees, found, NULL, NULL) : NULL;
    if (ways) {
        system->ways = proj_normalize_for_visualization(context, ways);
        system->is_wgs84 = proj_is_equivalent_to_with_ctx(
            context, found, degrees, PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
        proj_get_area_of_use(context, found, &system->west, &system->south, &system->east,
                             &system->north, NULL);
    }
    proj_destroy(ways);
    proj_destroy(degrees);
    proj_destroy(found);
    free(definition);
    if (!system->ways)
        crs_close(system);
    return system->ways != NULL;
}

void crs_open_option(crs *system, const char *flag, const char *name)
{
    if (name && !crs_open(system, name))
        usage_error("PROJ knows no coordinate system \"%s\"; %s takes one such as EPSG:3035", name,
                    flag);
}

void crs_close(crs *system)
{
    proj_destroy(system->ways);
    free(system->name);
    free(system->unit);
    *system = (crs){0};
}

bool crs_covers(const crs *system, poly_point degrees)
{
    double x = remainder(degrees.x, 360);
    bool between = system->west <= system->east ? x >= system->west && x <= system->east
                                                : x >= system->west || x <= system->east;
    return system->west < -180 ||
           (between && degrees.y >= system->south && degrees.y <= system->north);
}

/* Left to itself, PROJ picks a datum shift for each point, and so breaks a shape that lies across
 * the border between two. */
PJ *crs_way_at(const crs *system, PJ_DIRECTION direction, poly_point at)
{
    poly_point image = follow(system->ways, direction, at);
    return isfinite(image.x + image.y) ? proj_trans_get_last_used_operation(system->ways) : NULL;
}

/* Lambert's azimuthal projection keeps areas, and distorts least near its centre. */
centred_text centred_on(poly_point degrees)
{
    centred_text definition;
    snprintf(definition.text, sizeof definition.text, CENTRED "%s +lat_0=%s",
             poly_number(round(degrees.x * 1e6) / 1e6).text,
             poly_number(round(degrees.y * 1e6) / 1e6).text);
    return definition;
}

bool is_centred(const char *name)
{
    return strncmp(name, CENTRED, strlen(CENTRED)) == 0;
}

PJ *centred_way(const centred_text *definition)
{
    return checked(proj_create(context, definition->text));
}

poly_point follow(PJ *way, PJ_DIRECTION direction, poly_point at)
{
    if (proj_angular_input(way, direction))
        at = (poly_point){proj_torad(at.x), proj_torad(at.y)};
    PJ_COORD image = proj_trans(way, direction, proj_coord(at.x, at.y, 0, HUGE_VAL));
    return proj_angular_output(way, direction)
               ? (poly_point){proj_todeg(image.xy.x), proj_todeg(image.xy.y)}
               : (poly_point){image.xy.x, image.xy.y};
}
