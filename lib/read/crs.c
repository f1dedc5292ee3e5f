/* The coordinate systems that inputs declare. */
#include "read/crs.h"

#include "base/plugin.h"
#include "base/set.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

void poly_declare_srid(poly_draft *draft, long srid)
{
    /* PostGIS numbers Esri's systems among EPSG's, and has an old number for the web's Mercator. */
    bool esri = (srid >= 53000 && srid < 55000) || (srid >= 102000 && srid < 105000);
    char name[32];
    snprintf(name, sizeof name, "%s:%ld", esri ? "ESRI" : "EPSG", srid == 900913 ? 3857 : srid);
    if (srid > 0)
        poly_draft_set_crs(draft, &(poly_crs){name, NULL, false});
}

/* The length of a name without the +B of PROJ's AUTHORITY:A+B, which adds heights to A. */
static size_t without_heights(const char *text, size_t length)
{
    size_t colon = 0;
    while (colon < length && poly_is_letter(text[colon]))
        colon++;
    size_t end = colon + 1;
    while (end < length && poly_is_digit(text[end]))
        end++;
    return end < length && end > colon + 1 && text[colon] == ':' && text[end] == '+' ? end : length;
}

void poly_crs_name(poly_text *name, const char *text, size_t length)
{
    /* The first part of a compound system is the horizontal one. */
    static const char urn[] = "urn:ogc:def:crs,", url[] = "crs-compound?1=";
    const char *part = length > strlen(urn) && strncasecmp(text, urn, strlen(urn)) == 0
                           ? text
                           : memmem(text, length, url, strlen(url));
    if (part) {
        const char *rest = part + strlen(part == text ? urn : url),
                   *stop = memchr(rest, part == text ? ',' : '&', length - (size_t)(rest - text));
        length = (size_t)((stop ? stop : text + length) - rest);
        text = rest;
    }
    length = without_heights(text, length);
    const char *end = text + length, *code = end, *authority = NULL;
    while (code > text && (poly_is_digit(code[-1]) || poly_is_letter(code[-1])))
        code--;
    for (const char *at = text; at < code && !authority; at++) {
        static const char *const known[] = {"EPSG", "ESRI", "OGC"};
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            if (code - at > (ptrdiff_t)strlen(known[i]) &&
                strncasecmp(at, known[i], strlen(known[i])) == 0 &&
                (at == text || (at - text >= 4 && (strncasecmp(at - 4, "crs", 3) == 0 ||
                                                   strncasecmp(at - 4, "srs", 3) == 0))))
                authority = known[i];
    }
    name->count = 0;
    if (authority && code < end)
        poly_text_format(name, "%s:%.*s", authority, (int)(end - code), code);
    else
        poly_text_add(name, text, length);
}

const char *poly_unit_name(const char *name)
{
    if (strncasecmp(name, "degree", 6) == 0)
        return "degree";
    return strcasecmp(name, "meter") == 0 || strcasecmp(name, "metre") == 0 ? "metre" : name;
}

#ifdef PROJ_LIBRARY
#include <proj.h>
#include <pthread.h>

/* clang-format off */
#define PROJ_FUNCTIONS(X) \
    X(proj_context_create) X(proj_context_destroy) X(proj_log_level) X(proj_destroy) \
    X(proj_create_from_database) X(proj_get_type) X(proj_crs_get_sub_crs) \
    X(proj_crs_get_coordinate_system) X(proj_cs_get_axis_info) X(proj_create) \
    X(proj_normalize_for_visualization) X(proj_is_equivalent_to_with_ctx)
/* clang-format on */

static struct {
    PROJ_FUNCTIONS(POLY_PLUGIN_FIELD)
    bool loaded;
} plugin;

static void load(void)
{
    const poly_symbol symbols[] = {PROJ_FUNCTIONS(POLY_PLUGIN_SYMBOL){NULL, NULL}};
    plugin.loaded = poly_plugin_load(PROJ_LIBRARY, symbols);
}

/* Null if PROJ cannot be loaded. */
static PJ_CONTEXT *open_context(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    PJ_CONTEXT *context = plugin.loaded ? plugin.proj_context_create() : NULL;
    if (context)
        plugin.proj_log_level(context, PJ_LOG_NONE);
    return context;
}

/* A system without its heights, or null. PROJ gets only codes and WKT, so that no name can make it
 * open anything but its database. */
static PJ *open_system(PJ_CONTEXT *context, const char *name)
{
    char authority[16], code[64];
    size_t length = strcspn(name, ":[");
    snprintf(authority, sizeof authority, "%.*s", (int)length, name);
    const char *rest = name + length + (name[length] == ':');
    snprintf(code, sizeof code, "%.*s", (int)strcspn(rest, "+"), rest);
    bool wkt = name[length] == '[' && length > 5 && strspn(name, "BCDEGJMNOPRSU_") == length;
    PJ *whole = wkt                   ? plugin.proj_create(context, name)
                : name[length] == ':' ? plugin.proj_create_from_database(context, authority, code,
                                                                         PJ_CATEGORY_CRS, 0, NULL)
                                      : NULL;
    if (!whole || plugin.proj_get_type(whole) != PJ_TYPE_COMPOUND_CRS)
        return whole;
    PJ *horizontal = plugin.proj_crs_get_sub_crs(context, whole, 0);
    plugin.proj_destroy(whole);
    return horizontal;
}

static bool are_equivalent(const char *first, const char *second)
{
    PJ_CONTEXT *context = open_context();
    if (!context)
        return false;
    PJ *systems[2];
    for (int k = 0; k < 2; k++) {
        PJ *given = open_system(context, k ? second : first);
        systems[k] = given ? plugin.proj_normalize_for_visualization(context, given) : NULL;
        plugin.proj_destroy(given);
    }
    bool same = systems[0] && systems[1] &&
                plugin.proj_is_equivalent_to_with_ctx(context, systems[0], systems[1],
                                                      PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
    plugin.proj_destroy(systems[0]);
    plugin.proj_destroy(systems[1]);
    plugin.proj_context_destroy(context);
    return same;
}

static void look_up(poly_unit_cache *cache)
{
    PJ_CONTEXT *context = open_context();
    if (!context)
        return;
    PJ *crs = open_system(context, cache->name),
       *axes = crs ? plugin.proj_crs_get_coordinate_system(context, crs) : NULL;
    const char *unit = NULL;
    if (axes &&
        plugin.proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, NULL, &unit, NULL, NULL) &&
        unit)
        snprintf(cache->unit, sizeof cache->unit, "%s", poly_unit_name(unit));
    plugin.proj_destroy(axes);
    plugin.proj_destroy(crs);
    plugin.proj_context_destroy(context);
}
#else
static bool are_equivalent(const char *first, const char *second)
{
    (void)first, (void)second;
    return false;
}

static void look_up(poly_unit_cache *cache)
{
    (void)cache;
}
#endif

const char *poly_find_unit(poly_unit_cache *cache, const char *name)
{
    size_t length = strlen(name), colon = strcspn(name, ":");
    if (poly_is_one_of(name, length, "OGC:CRS84 EPSG:4326 EPSG:4269 EPSG:4258"))
        return "degree";
    if (poly_is_one_of(name, length, "EPSG:3857"))
        return "metre";
    if (length >= sizeof cache->name || colon == length)
        return NULL;
    if (strcmp(cache->name, name) != 0) {
        stpcpy(cache->name, name);
        cache->unit[0] = '\0';
        look_up(cache);
    }
    return *cache->unit ? cache->unit : NULL;
}

static bool is_wgs84(const char *name)
{
    return poly_is_one_of(name, strlen(name), "OGC:CRS84 EPSG:4326 EPSG:4979");
}

bool poly_systems_differ(poly_crs a, poly_crs b)
{
    static _Atomic uint64_t last; /* a hash of the last names, with the answer in its lowest bit */
    if (!a.name || !b.name || a.assumed || b.assumed || strcasecmp(a.name, b.name) == 0 ||
        (is_wgs84(a.name) && is_wgs84(b.name)))
        return false;
    uint64_t hash = poly_hash_text(poly_hash_text(0, a.name), b.name), known = last;
    if ((known ^ hash) > 1)
        last = known = (hash & ~UINT64_C(1)) | !are_equivalent(a.name, b.name);
    return known & 1;
}

static const char *unit_in_words(const char *unit)
{
    return strcmp(unit, "degree") == 0 ? "degree of longitude and latitude" : unit;
}

poly_status poly_check_systems(poly_crs first, const char *first_name, poly_crs second,
                               const char *second_name, poly_error *error)
{
    if (first.unit && second.unit && strcmp(first.unit, second.unit) != 0)
        return poly_fail(
            error, POLY_BAD_INPUT, "the unit of %s is the %s (%s), but that of %s is the %s (%s)",
            first_name, poly_excerpt(unit_in_words(first.unit)).text, poly_excerpt(first.name).text,
            second_name, poly_excerpt(unit_in_words(second.unit)).text,
            poly_excerpt(second.name).text);
    if (poly_systems_differ(first, second))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the coordinate system of %s is %.70s, but that of %s is %.70s",
                         first_name, first.name, second_name, second.name);
    return POLY_OK;
}
