/* Tells apart the text formats that start alike. */
#include "read/sniff.h"

#include "read/cgshop.h"

#include <string.h>

enum { JSON_GLANCE = 1 << 16, MARKUP_GLANCE = 1 << 13 };

#define ESRI_KEYS                                                                                  \
    "geometryType displayFieldName objectIdFieldName spatialReference attributes rings curveRings"

static char byte_at(poly_source *source, size_t at)
{
    while (at >= poly_source_size(source) && poly_source_more(source))
        ;
    return (char)(at < poly_source_size(source) ? poly_source_text(source)[at] : '\0');
}

/* The offset of the quote that closes a string. */
static size_t end_of_string(poly_source *source, size_t at, size_t limit)
{
    for (char c; at < limit && (c = byte_at(source, at)) && c != '"';)
        at += c == '\\' ? 2 : 1;
    return at;
}

static size_t skip_space(poly_source *source, size_t at)
{
    for (char c; (c = byte_at(source, at)) && strchr(" \t\n", c);)
        at++;
    return at;
}

typedef enum json_kind { UNKNOWN, GEOJSON, TOPOJSON, ESRI, CGSHOP } json_kind;

static json_kind kind_of_type(poly_source *source, size_t at)
{
    if (byte_at(source, at) != '"')
        return UNKNOWN;
    size_t length = end_of_string(source, at + 1, at + 100) - at - 1;
    if (byte_at(source, at + 1 + length) != '"')
        return GEOJSON;
    const char *type = poly_source_text(source) + at + 1;
    if (poly_is_one_of(type, length, "Topology"))
        return TOPOJSON;
    bool geojson =
        memmem(type, length, "eature", 6) || memmem(type, length, "ollection", 9) ||
        poly_is_one_of(type, length,
                       "Polygon MultiPolygon Point MultiPoint LineString MultiLineString");
    return geojson ? GEOJSON : UNKNOWN;
}

static json_kind kind_of_key(const char *key, size_t length, bool outermost)
{
    if (poly_is_one_of(key, length, "coordinates properties geometries"))
        return GEOJSON;
    if (poly_is_one_of(key, length, ESRI_KEYS))
        return ESRI;
    if (outermost && poly_is_one_of(key, length, "arcs objects"))
        return TOPOJSON;
    return outermost && poly_is_one_of(key, length, POLY_CGSHOP_KEYS) ? CGSHOP : UNKNOWN;
}

/* The first object's own type decides. Failing that, the first telling key does, there or in its
 * features. */
static json_kind sniff_json(poly_source *source, size_t at)
{
    json_kind guess = UNKNOWN;
    bool in_features = false;
    int depth = 0;
    char c;
    for (size_t limit = at + JSON_GLANCE; at < limit && (c = byte_at(source, at)); at++) {
        depth += (c == '{') - (c == '}');
        if (c == '}' && depth <= 0)
            break;
        if (c != '"')
            continue;
        size_t first = at + 1,
               colon = skip_space(source, (at = end_of_string(source, first, limit)) + 1);
        if (byte_at(source, colon) != ':')
            continue;
        json_kind type = depth == 1 && at - first == 4 &&
                                 memcmp(poly_source_text(source) + first, "type", 4) == 0
                             ? kind_of_type(source, skip_space(source, colon + 1))
                             : UNKNOWN;
        if (type)
            return type;
        const char *key = poly_source_text(source) + first;
        in_features = depth == 1 ? poly_is_one_of(key, at - first, "features") : in_features;
        if (!guess && (depth == 1 || in_features))
            guess = kind_of_key(key, at - first, depth == 1);
    }
    return guess;
}

const poly_foreign *poly_sniff_json(poly_source *source, size_t start, bool *cgshop)
{
    json_kind kind = sniff_json(source, start);
    *cgshop = kind == CGSHOP;
    return kind == TOPOJSON || kind == ESRI
               ? &poly_foreign_formats[kind == ESRI ? POLY_ESRI_JSON : POLY_TOPOJSON]
               : NULL;
}

const poly_foreign *poly_sniff_markup(poly_source *source, size_t start, bool *markup)
{
    *markup = false;
    if (byte_at(source, start) != '<')
        return NULL;
    byte_at(source, start + MARKUP_GLANCE);
    const char *text = poly_source_text(source) + start;
    size_t size = strnlen(text, MARKUP_GLANCE);
    bool kml = memmem(text, size, "<kml", 4) || memmem(text, size, ":kml", 4),
         gml = memmem(text, size, "opengis.net/gml", 15);
    /* An id in a table may look like a tag too. */
    *markup = strncmp(text, "<?xml", 5) == 0 || strncmp(text, "<!", 2) == 0 ||
              poly_is_one_of(text + 1, strcspn(text + 1, " >\n"), "kml html svg osm") ||
              memmem(text, strnlen(text, strcspn(text, ">")), "xmlns", 5);
    if (*markup && memmem(text, size, "<osm ", 5))
        return &poly_foreign_formats[POLY_OSM];
    return *markup && (kml || gml) ? &poly_foreign_formats[kml ? POLY_KML : POLY_GML] : NULL;
}

/* Pairs of lines, a group code and its value: comments have code 999, and a section opens with 0.
 */
bool poly_sniff_dxf(poly_source *source, size_t start)
{
    for (size_t code, value; poly_source_peek(source, start, &code) && code < 8;
         start += code + value + 2) {
        const char *text =
            poly_source_text(source) + start + strspn(poly_source_text(source) + start, " ");
        size_t digits = strspn(text, "09");
        bool section = digits == 1 && *text == '0',
             comment = digits == 3 && strncmp(text, "999", 3) == 0;
        if (!(section || comment) || text[digits + strspn(text + digits, " ")] != '\n' ||
            !poly_source_peek(source, start + code + 1, &value))
            return false;
        if (section)
            return strncmp(poly_source_text(source) + start + code + 1, "SECTION", 7) == 0;
    }
    return false;
}
