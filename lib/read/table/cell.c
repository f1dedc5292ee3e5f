/* What one cell of a table may hold. */
#include "read/table/cell.h"

#include "base/decimal.h"
#include "read/geojson.h"
#include "read/lists.h"
#include "read/wkt.h"

#include <string.h>

enum { JSON_GLANCE = 400 }; /* room for a `crs` and a `bbox` before the coordinates */

bool poly_cell_number(const char *cell, double *value, const char **mark)
{
    static const char typeset_minus[] = "\xe2\x88\x92";
    if (mark)
        *mark = strpbrk(cell, ".,");
    const char *end = poly_parse_double(cell, value);
    if (end && !*end)
        return true;
    char copy[128];
    bool negative = strncmp(cell, typeset_minus, 3) == 0;
    if (strlen(cell) >= sizeof copy)
        return false;
    stpcpy(stpcpy(copy, negative ? "-" : ""), cell + (negative ? 3 : 0));
    char *comma = strchr(copy, ',');
    if (comma && comma > copy && poly_is_digit(comma[-1]) && poly_is_digit(comma[1]))
        *comma = '.';
    end = poly_parse_double(copy, value);
    return end && !*end;
}

bool poly_may_mark_thousands(const char *cell, const char *mark)
{
    const char *digits = cell + strcspn(cell, "0123456789.,");
    return strlen(mark) == 4 && strspn(mark + 1, "0123456789") == 3 && mark > digits &&
           mark - digits <= 3 && *digits != '0';
}

bool poly_cell_is_null(const char *cell)
{
    return !*cell || poly_is_one_of(cell, strnlen(cell, 8), "null none na <na> n/a nan \\N");
}

/* PostgreSQL writes \x before hexadecimal bytes, and COPY doubles the backslash. */
static const char *skip_bytea(const char *text)
{
    size_t slashes = strspn(text, "\\");
    return slashes && text[slashes] == 'x' ? text + slashes + 1 : text;
}

static bool starts_json(const char *text)
{
    if (*text != '{')
        return false;
    size_t length = strnlen(text, JSON_GLANCE);
    const char *end = memchr(text, '\n', length);
    return memmem(text, end ? (size_t)(end - text) : length, "\"coordinates\"", 13);
}

bool poly_cell_starts_geometry(const char *text)
{
    return poly_geometry_starts(skip_bytea(text)) || starts_json(text) ||
           poly_list_starts(text) > 1;
}

bool poly_has_coordinates(const char *text, size_t length)
{
    for (const char *at = text; (at = memchr(at, '(', length - (size_t)(at - text)));) {
        at++;
        const char *first = at + strspn(at, " +-"), *gap = first + strspn(first, "0123456789.");
        const char *second = gap + strspn(gap, " +-");
        if (*at == '(' || (gap > first && *gap == ' ' && poly_is_digit(*second) &&
                           second[strspn(second, "0123456789.")] == ','))
            return true;
    }
    return false;
}

poly_likeness poly_cell_likeness(const char *cell, poly_contents want)
{
    poly_geometry type = poly_geometry_starts(skip_bytea(cell));
    int depth = type ? 0 : poly_list_starts(cell);
    if (depth)
        return depth > 1 || want != POLY_SHAPES ? POLY_WANTED_GEOMETRY : POLY_OTHER_GEOMETRY;
    if (!type && *cell == '{' && strstr(cell, "\"coordinates\""))
        type = strstr(cell, "olygon\"") ? POLY_POLYGON
               : strstr(cell, "oint\"") ? POLY_POINT
                                        : POLY_LINESTRING;
    if (!type)
        return poly_has_coordinates(cell, strlen(cell)) ? POLY_DAMAGED_GEOMETRY : POLY_NO_GEOMETRY;
    bool points = type == POLY_POINT || type == POLY_MULTIPOINT,
         lines = poly_is_line(type) || type == POLY_MULTILINESTRING || type == POLY_MULTICURVE;
    return !lines && points == (want != POLY_SHAPES) ? POLY_WANTED_GEOMETRY : POLY_OTHER_GEOMETRY;
}

void poly_cell_parse(const char *cell, poly_draft *draft)
{
    const char *rest = NULL;
    cell = skip_bytea(cell);
    if (poly_list_starts(cell))
        rest = poly_list_parse(cell, draft);
    else if (*cell == '{')
        poly_geojson_parse(cell, draft);
    else
        rest = poly_wkb_starts(cell) ? poly_wkb_parse(cell, draft) : poly_wkt_parse(cell, draft);
    if (rest && *(rest += strspn(rest, " \t\n;")))
        poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                          "there is text after the geometry: \"%s\"", poly_excerpt(rest).text);
}
