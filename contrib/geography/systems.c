/* A system is taken apart into its datum and its projection, so that PROJ never chooses a shift. */
#include "geography/systems.h"

#include "common/arrays.h"

#include <ctype.h>
#include <math.h>
#include <proj_experimental.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Lambert's azimuthal projection keeps areas, and distorts least near its centre. */
#define CENTRED "+proj=laea +ellps=WGS84 +lon_0="
#define RADIAN (180 / M_PI)

static ARRAY(crs *) known;
static crs centred_source, centred_target;

static void crs_close(crs *system)
{
    proj_destroy(system->projection);
    free(system->name);
    free(system->unit);
    free(system->code);
    *system = (crs){0};
}

void systems_end(void)
{
    for (size_t i = 0; i < known.count; i++) {
        crs_close(known.items[i]);
        free(known.items[i]);
    }
    free((void *)known.items);
    crs_close(&centred_source);
    crs_close(&centred_target);
    datums_end();
}

static char *copy_of(const char *text)
{
    return checked(strdup(text));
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

/* Without its heights, and without a shift that is bound to it. `bound` gets the system that has
 * such a shift. */
static PJ *horizontal_part(PJ *whole, PJ **bound)
{
    PJ_CONTEXT *context = proj_of_the_run();
    PJ_TYPE type = proj_get_type(whole);
    if (type == PJ_TYPE_BOUND_CRS && !*bound)
        *bound = proj_clone(context, whole);
    PJ *part = NULL;
    if (type == PJ_TYPE_COMPOUND_CRS)
        part = proj_crs_get_sub_crs(context, whole, 0);
    else if (type == PJ_TYPE_BOUND_CRS)
        part = proj_get_source_crs(context, whole);
    PJ *result = part ? horizontal_part(part, bound) : proj_crs_demote_to_2D(context, NULL, whole);
    proj_destroy(part);
    return result;
}

/* The unit of a system's first axis, in metres or else in degrees. */
typedef struct unit {
    char *name; /* null if the system is no map and has no longitudes */
    double metres, degrees;
} unit;

static unit unit_of(const PJ *system)
{
    PJ_CONTEXT *context = proj_of_the_run();
    PJ *axes = proj_crs_get_coordinate_system(context, system);
    const char *name = NULL;
    double size = 0;
    if (axes && proj_get_type(system) != PJ_TYPE_GEOCENTRIC_CRS &&
        proj_cs_get_axis_count(context, axes) >= 2)
        proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &size, &name, NULL, NULL);
    unit u = {NULL, 0, 0};
    if (name && proj_cs_get_type(context, axes) != PJ_CS_TYPE_ELLIPSOIDAL)
        u = (unit){copy_of(size == 1 ? "metre" : name), size, 0};
    else if (name && strncasecmp(name, "degree", 6) == 0)
        u = (unit){copy_of("degree"), 0, 1};
    else if (name)
        u = (unit){copy_of(name), 0, size * RADIAN};
    proj_destroy(axes);
    return u;
}

static PJ *projection_between(const PJ *geographic, const PJ *map)
{
    PJ *found = proj_create_crs_to_crs_from_pj(proj_of_the_run(), geographic, map, NULL, NULL);
    PJ *east_first = found ? proj_normalize_for_visualization(proj_of_the_run(), found) : NULL;
    proj_destroy(found);
    return east_first;
}

/* A copy of a geographic system, with the shift that `bound` has, unless that is null. */
static PJ *with_bound_shift(const PJ *geographic, const PJ *bound)
{
    PJ_CONTEXT *context = proj_of_the_run();
    PJ *hub = bound ? proj_get_target_crs(context, bound) : NULL;
    PJ *operation = bound ? proj_crs_get_coordoperation(context, bound) : NULL;
    PJ *both =
        hub && operation ? proj_crs_create_bound_crs(context, geographic, hub, operation) : NULL;
    proj_destroy(hub);
    proj_destroy(operation);
    return both ? both : checked(proj_clone(context, geographic));
}

static char *code_of(const PJ *part, const PJ *bound)
{
    const char *authority = proj_get_id_auth_name(part, 0);
    const char *number = proj_get_id_code(part, 0);
    if (authority && number) {
        char *code;
        if (asprintf(&code, "%s:%s", authority, number) < 0)
            die_of_memory();
        return code;
    }
    const char *const options[] = {"MULTILINE=NO", NULL};
    const char *wkt = proj_as_wkt(proj_of_the_run(), bound ? bound : part, PJ_WKT2_2019, options);
    return wkt ? copy_of(wkt) : NULL;
}

/* Leaves the datum null if the system is not on the earth. */
static void take_apart(crs *system, const PJ *part, const PJ *bound)
{
    PJ *geographic = proj_crs_get_geodetic_crs(proj_of_the_run(), part);
    unit own = unit_of(part);
    unit angles = geographic ? unit_of(geographic) : (unit){NULL, 0, 0};
    system->unit = own.name;
    system->metres = own.metres;
    system->degrees = angles.degrees;
    system->area = area_of_use_of(part);
    system->code = code_of(part, bound);
    if (own.metres > 0 && angles.degrees > 0)
        system->projection = projection_between(geographic, part);
    /* The angles of a rotated pole are no longitude and latitude. */
    bool is_rotated = geographic && proj_crs_is_derived(proj_of_the_run(), geographic);
    if (!is_rotated && (system->projection || (own.degrees > 0 && angles.degrees > 0)))
        system->datum = datum_of(with_bound_shift(geographic, bound), angles.degrees);
    free(angles.name);
    proj_destroy(geographic);
}

static void look_up(crs *system, const char *name)
{
    bool lacks_type = (strstr(name, "proj=") || strstr(name, "+init=")) &&
                      !strstr(name, "type=crs") && !strchr(name, '[');
    char *definition;
    if (asprintf(&definition, "%s%s", name, lacks_type ? " +type=crs" : "") < 0)
        die_of_memory();
    PJ *whole = proj_create(proj_of_the_run(), definition);
    PJ *bound = NULL;
    bool found = whole && proj_is_crs(whole) && !is_loose_match(whole, name);
    PJ *part = found ? horizontal_part(whole, &bound) : NULL;
    system->is_known = found;
    if (part)
        take_apart(system, part, bound);
    proj_destroy(part);
    proj_destroy(bound);
    proj_destroy(whole);
    free(definition);
}

/* Each shape may have such a map, and so PROJ's database is left out. */
static const crs *open_centred(crs *slot, const char *name)
{
    if (slot->name && strcmp(slot->name, name) == 0)
        return slot->projection ? slot : NULL;
    crs_close(slot);
    *slot = (crs){.name = copy_of(name),
                  .unit = copy_of("metre"),
                  .metres = 1,
                  .degrees = RADIAN,
                  .projection = proj_create(proj_of_the_run(), name),
                  .datum = datum_of_code("EPSG:4326"),
                  .area.west = UNKNOWN_WEST};
    return slot->projection ? slot : NULL;
}

static const crs *remembered(const char *name)
{
    for (size_t i = 0; i < known.count; i++)
        if (strcmp(known.items[i]->name, name) == 0)
            return known.items[i];
    crs *system = ZEROED(crs, 1);
    PUSH(known, system);
    system->name = copy_of(name);
    system->datum = datum_of_code(strcmp(name, "OGC:CRS84") == 0 ? "EPSG:4326" : name);
    if (system->datum) {
        system->unit = copy_of("degree");
        system->code = copy_of(name);
        system->degrees = 1;
        system->area.west = UNKNOWN_WEST;
    } else {
        look_up(system, name);
    }
    return system;
}

const crs *crs_kept(const char *name)
{
    const crs *system = remembered(name);
    return system->datum ? system : NULL;
}

const crs *crs_named(const char *name)
{
    return is_centred(name) ? open_centred(&centred_source, name) : crs_kept(name);
}

const char *crs_fault(const char *name)
{
    return remembered(name)->is_known
               ? "only maps and plain longitude and latitude can be converted, and not"
               : "PROJ knows no coordinate system";
}

const crs *crs_of_option(const char *flag, const char *name)
{
    if (name && !crs_kept(name))
        usage_error("%s \"%s\"; %s takes one such as EPSG:3035", crs_fault(name), name, flag);
    return name ? crs_kept(name) : NULL;
}

const crs *crs_wgs84(void)
{
    return remembered("OGC:CRS84");
}

const crs *crs_centred_on(poly_point degrees)
{
    const double decimals = 1e6; /* six keep the name short, and move the centre by under 0.1 m */
    char name[160];
    snprintf(name, sizeof name, CENTRED "%s +lat_0=%s",
             poly_number(round(degrees.x * decimals) / decimals).text,
             poly_number(round(degrees.y * decimals) / decimals).text);
    return open_centred(&centred_target, name);
}

bool is_centred(const char *name)
{
    int length = 0;
    /* NOLINTNEXTLINE(cert-err34-c): it only matches the text */
    (void)sscanf(name, CENTRED "%*[-+.0-9e] +lat_0=%*[-+.0-9e]%n", &length);
    return length > 0 && !name[length];
}

/* Rounding may put a place on the rim of a world map just outside it, where PROJ has no inverse. */
static poly_point invert_at_rim(const crs *system, poly_point at)
{
    const double on_rim = 1e-3; /* degrees; Robinson's map is inverted to little better */
    for (int digits = 12; digits >= 6; digits -= 2) {
        poly_point inside = {at.x * (1 - pow(10, -digits)), at.y};
        poly_point degrees = run_backwards(system->projection, system->degrees, inside);
        if (fabs(fabs(degrees.x) - 180) < on_rim)
            return (poly_point){copysign(180, degrees.x), degrees.y};
        if (isfinite(degrees.x + degrees.y))
            return degrees;
    }
    return (poly_point){NAN, NAN};
}

poly_point to_degrees(const crs *system, poly_point at)
{
    if (!system->projection)
        return (poly_point){at.x * system->degrees, at.y * system->degrees};
    poly_point degrees = run_backwards(system->projection, system->degrees, at);
    return isfinite(degrees.x + degrees.y) ? degrees : invert_at_rim(system, at);
}

poly_point from_degrees(const crs *system, poly_point degrees)
{
    return system->projection
               ? run_forwards(system->projection, system->degrees, degrees)
               : (poly_point){degrees.x / system->degrees, degrees.y / system->degrees};
}

/* The place is moved off the poles and the antimeridian, so that a short step stays on the map. */
bool is_mirrored(const crs *system, poly_point degrees)
{
    const double step = 1e-5, inwards = 0.9999;
    poly_point at = {inwards * remainder(degrees.x, 360), inwards * degrees.y};
    poly_point origin = from_degrees(system, at);
    poly_point east = from_degrees(system, (poly_point){at.x + step, at.y});
    poly_point north = from_degrees(system, (poly_point){at.x, at.y + step});
    return poly_cross_product(origin, east, origin, north) < 0;
}
