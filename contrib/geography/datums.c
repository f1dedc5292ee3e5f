/* Left to itself, PROJ picks a shift for each point. That breaks a shape which lies across the
 * border between two shifts, and parts it from its neighbours. So one of them is picked here. */
#include "geography/datums.h"

#include "common/arrays.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Degrees. The errors of PROJ's inverses are far less, except where a map is singular. */
#define MOST_CORRECTION 1e-6

struct datum {
    const char *key;  /* the same for all systems on it */
    const char *code; /* of a geographic system, for the common datums alone */
    PJ *geographic;   /* or null, while `code` stands for it */
    double degrees;   /* in that system's unit */
    double meridian;  /* its prime meridian, in degrees east of Greenwich */
};

/* EPSG's general shifts among these are zero, and are good to a few metres. */
enum { COMMON = 3 };
static datum common[COMMON] = {
    {"World Geodetic System 1984", "EPSG:4326", NULL, 1, 0},
    {"North American Datum 1983", "EPSG:4269", NULL, 1, 0},
    {"European Terrestrial Reference System 1989", "EPSG:4258", NULL, 1, 0}};

typedef struct choice {
    const datum *first, *second;
    PJ *operation;
    area_of_use area;
} choice;

static PJ_CONTEXT *context;
static ARRAY(datum *) others;
static ARRAY(choice) choices;

PJ_CONTEXT *proj_of_the_run(void)
{
    if (!context) {
        context = checked(proj_context_create());
        proj_log_level(context, PJ_LOG_NONE);
        proj_context_set_enable_network(context, 0);
    }
    return context;
}

void datums_end(void)
{
    for (size_t i = 0; i < choices.count; i++)
        proj_destroy(choices.items[i].operation);
    for (size_t i = 0; i < others.count; i++) {
        proj_destroy(others.items[i]->geographic);
        free((void *)others.items[i]->key);
        free(others.items[i]);
    }
    free(choices.items);
    free((void *)others.items);
    if (context)
        proj_context_destroy(context);
}

area_of_use area_of_use_of(const PJ *object)
{
    area_of_use a = {UNKNOWN_WEST, 0, 0, 0};
    proj_get_area_of_use(context, object, &a.west, &a.south, &a.east, &a.north, NULL);
    return a;
}

bool area_covers(area_of_use area, const datum *own, poly_point degrees)
{
    double x = remainder(degrees.x + own->meridian, 360);
    bool between = area.west <= area.east ? x >= area.west && x <= area.east
                                          : x >= area.west || x <= area.east;
    return area.west < -180 || (between && degrees.y >= area.south && degrees.y <= area.north);
}

datum *datum_of_code(const char *code)
{
    for (int i = 0; i < COMMON; i++)
        if (strcmp(code, common[i].code) == 0)
            return &common[i];
    return NULL;
}

static double meridian_of(const PJ *frame)
{
    PJ *meridian = proj_get_prime_meridian(context, frame);
    double longitude = 0, radians = 0;
    if (meridian)
        proj_prime_meridian_get_parameters(context, meridian, &longitude, &radians, NULL);
    proj_destroy(meridian);
    return proj_todeg(longitude * radians);
}

/* A name may be as vague as "unknown", so a key also has the ellipsoid and any bound shift. */
static char *key_of(const PJ *geographic, const PJ *frame)
{
    PJ *ellipsoid = proj_get_ellipsoid(context, frame);
    double major = 0, minor = 0;
    if (ellipsoid)
        proj_ellipsoid_get_parameters(context, ellipsoid, &major, &minor, NULL, NULL);
    proj_destroy(ellipsoid);
    const char *bound = proj_get_type(geographic) == PJ_TYPE_BOUND_CRS
                            ? proj_as_proj_string(context, geographic, PJ_PROJ_4, NULL)
                            : NULL;
    char *key;
    if (asprintf(&key, "%s %.3f %.3f %.9f %s", proj_get_name(frame), major, minor,
                 meridian_of(frame), bound ? bound : "") < 0)
        die_of_memory();
    return key;
}

static datum *find_datum(const PJ *frame, const char *key)
{
    for (int i = 0; i < COMMON; i++)
        if (strcmp(proj_get_name(frame), common[i].key) == 0 && meridian_of(frame) == 0)
            return &common[i];
    for (size_t i = 0; i < others.count; i++)
        if (strcmp(key, others.items[i]->key) == 0)
            return others.items[i];
    return NULL;
}

datum *datum_of(PJ *geographic, double degrees)
{
    PJ *plain = checked(proj_crs_get_geodetic_crs(context, geographic));
    PJ *frame = checked(proj_crs_get_datum_forced(context, plain));
    char *key = key_of(geographic, frame);
    datum *found = find_datum(frame, key);
    if (found) {
        proj_destroy(geographic);
        free(key);
    } else {
        found = ZEROED(datum, 1);
        *found = (datum){key, NULL, geographic, degrees, meridian_of(frame)};
        PUSH(others, found);
    }
    proj_destroy(frame);
    proj_destroy(plain);
    return found;
}

static poly_point run(PJ *operation, PJ_DIRECTION direction, poly_point at)
{
    PJ_COORD image = proj_trans(operation, direction, proj_coord(at.x, at.y, 0, HUGE_VAL));
    return (poly_point){image.xy.x, image.xy.y};
}

poly_point run_forwards(PJ *operation, double unit, poly_point degrees)
{
    return run(operation, PJ_FWD, (poly_point){degrees.x / unit, degrees.y / unit});
}

/* Some inverses are series that are off by a millimetre, and that of a shift lacks the height. So
 * the error is found by going there and back once more, and is taken away. */
poly_point run_backwards(PJ *operation, double unit, poly_point at)
{
    poly_point first = run(operation, PJ_INV, at);
    poly_point again = run(operation, PJ_INV, run(operation, PJ_FWD, first));
    poly_point error = {(again.x - first.x) * unit, (again.y - first.y) * unit};
    if (!(fabs(error.x) + fabs(error.y) < MOST_CORRECTION))
        error = (poly_point){0, 0};
    return (poly_point){first.x * unit - error.x, first.y * unit - error.y};
}

/* All the shifts that PROJ knows, with east first. Null if it knows none. */
static PJ *shifts_between(const datum *first, const datum *second)
{
    const datum *datums[] = {first, second};
    PJ *systems[2];
    for (int k = 0; k < 2; k++)
        systems[k] = datums[k]->code ? proj_create(proj_of_the_run(), datums[k]->code)
                                     : proj_clone(proj_of_the_run(), datums[k]->geographic);
    PJ *found = systems[0] && systems[1]
                    ? proj_create_crs_to_crs_from_pj(context, systems[0], systems[1], NULL, NULL)
                    : NULL;
    PJ *all = found ? proj_normalize_for_visualization(context, found) : NULL;
    proj_destroy(found);
    proj_destroy(systems[0]);
    proj_destroy(systems[1]);
    return all;
}

/* The place is taken to the first datum, so that a run which goes the other way picks the same. */
static choice choose(const datum *first, const datum *second, bool from_second, poly_point near)
{
    choice c = {first, second, NULL, {UNKNOWN_WEST, 0, 0, 0}};
    PJ *all = shifts_between(first, second);
    if (!all)
        return c;
    if (from_second)
        near = run_backwards(all, first->degrees,
                             (poly_point){near.x / second->degrees, near.y / second->degrees});
    poly_point image = run_forwards(all, first->degrees, near);
    if (isfinite(image.x + image.y))
        c.operation = proj_trans_get_last_used_operation(all);
    if (c.operation)
        c.area = area_of_use_of(c.operation);
    proj_destroy(all);
    return c;
}

/* The same, but the first choice that finds a shift is kept for the rest of the run. */
static choice kept_choice(const datum *first, const datum *second, bool from_second,
                          poly_point near)
{
    for (size_t i = 0; i < choices.count; i++)
        if (choices.items[i].first == first && choices.items[i].second == second)
            return choices.items[i];
    choice c = choose(first, second, from_second, near);
    if (c.operation)
        PUSH(choices, c);
    return c;
}

bool needs_shift(const datum *from, const datum *to)
{
    return from != to && !(from->code && to->code);
}

shift shift_between(const datum *from, const datum *to, poly_point near)
{
    if (!needs_shift(from, to))
        return (shift){.area.west = UNKNOWN_WEST};
    bool reversed = strcmp(from->key, to->key) > 0;
    const datum *first = reversed ? to : from;
    const datum *second = reversed ? from : to;
    choice c = kept_choice(first, second, reversed, near);
    return (shift){c.operation, reversed ? PJ_INV : PJ_FWD, from->degrees, to->degrees, c.area};
}

poly_point shifted(const shift *s, poly_point degrees)
{
    if (s->direction == PJ_IDENT)
        return degrees;
    if (!s->operation)
        return (poly_point){NAN, NAN};
    if (s->direction == PJ_INV) {
        poly_point at = {degrees.x / s->from_degrees, degrees.y / s->from_degrees};
        return run_backwards(s->operation, s->to_degrees, at);
    }
    poly_point image = run_forwards(s->operation, s->from_degrees, degrees);
    return (poly_point){image.x * s->to_degrees, image.y * s->to_degrees};
}
