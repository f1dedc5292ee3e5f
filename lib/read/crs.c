/* The coordinate systems that inputs declare. */
#include "read/crs.h"

#include "base/plugin.h"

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

void poly_crs_name(poly_text *name, const char *text, size_t length)
{
    const char *end = text + length, *code = end, *authority = NULL;
    while (code > text && (poly_is_digit(code[-1]) || poly_is_letter(code[-1])))
        code--;
    for (const char *at = text; at < code && !authority; at++) {
        static const char *const known[] = {"EPSG", "ESRI", "OGC"};
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            if (code - at > (ptrdiff_t)strlen(known[i]) &&
                strncasecmp(at, known[i], strlen(known[i])) == 0 &&
                (at == text || (at - text >= 4 && strncasecmp(at - 4, "crs", 3) == 0)))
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
    X(proj_crs_get_coordinate_system) X(proj_cs_get_axis_info)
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

/* This only reads PROJ's database, so no name can make it open anything else. */
static void look_up(poly_unit_cache *cache, const char *authority, const char *code)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    PJ_CONTEXT *context = plugin.loaded ? plugin.proj_context_create() : NULL;
    if (!context)
        return;
    plugin.proj_log_level(context, PJ_LOG_NONE);
    PJ *crs = plugin.proj_create_from_database(context, authority, code, PJ_CATEGORY_CRS, 0, NULL);
    PJ *horizontal = crs && plugin.proj_get_type(crs) == PJ_TYPE_COMPOUND_CRS
                         ? plugin.proj_crs_get_sub_crs(context, crs, 0)
                         : NULL;
    PJ *axes =
        crs ? plugin.proj_crs_get_coordinate_system(context, horizontal ? horizontal : crs) : NULL;
    const char *unit = NULL;
    if (axes &&
        plugin.proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, NULL, &unit, NULL, NULL) &&
        unit)
        snprintf(cache->unit, sizeof cache->unit, "%s", poly_unit_name(unit));
    plugin.proj_destroy(axes);
    plugin.proj_destroy(horizontal);
    plugin.proj_destroy(crs);
    plugin.proj_context_destroy(context);
}
#else
static void look_up(poly_unit_cache *cache, const char *authority, const char *code)
{
    (void)cache, (void)authority, (void)code;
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
        char authority[sizeof cache->name];
        snprintf(authority, sizeof authority, "%.*s", (int)colon, name);
        stpcpy(cache->name, name);
        cache->unit[0] = '\0';
        look_up(cache, authority, name + colon + 1);
    }
    return *cache->unit ? cache->unit : NULL;
}
