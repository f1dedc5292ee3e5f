/* Well-known binary in hexadecimal. Z and M are marked by ISO's thousands or PostGIS's flags. */
#include "read/wkt.h"

#include "read/crs.h"
#include "read/curves.h"

#include <math.h>
#include <string.h>

#define FLAG_Z 0x80000000U
#define FLAG_M 0x40000000U
#define FLAG_SRID 0x20000000U

enum { TRIANGLE = 17, SHORTEST = 18 };

typedef struct parser {
    const char *at;
    poly_draft *draft;
    bool little_endian, has_z, has_m;
    bool faces; /* it has met a surface */
} parser;

static bool read_integer(parser *p, int bytes, uint64_t *value)
{
    *value = 0;
    for (int i = 0; i < bytes; i++, p->at += 2) {
        int high = poly_hex_digit(p->at[0]), low = high < 0 ? -1 : poly_hex_digit(p->at[1]);
        if (low < 0)
            return p->draft && poly_draft_reject(p->draft, p->draft->line, POLY_BAD_INPUT,
                                                 "the hex WKB is cut off or damaged");
        *value |= (uint64_t)(high * 16 + low) << 8 * (p->little_endian ? i : bytes - 1 - i);
    }
    return true;
}

static poly_geometry read_header(parser *p)
{
    uint64_t order, code, srid = 0;
    if (!read_integer(p, 1, &order) || order > 1)
        return POLY_NOT_GEOMETRY;
    p->little_endian = order == 1;
    if (!read_integer(p, 4, &code) || (code & FLAG_SRID && !read_integer(p, 4, &srid)))
        return POLY_NOT_GEOMETRY;
    if (p->draft)
        poly_declare_srid(p->draft, (int32_t)srid);
    uint64_t iso = code & (FLAG_SRID - 1), type = iso % 1000;
    p->has_z = code & FLAG_Z || iso / 1000 % 2;
    p->has_m = code & FLAG_M || iso / 2000;
    if (iso >= 4000 || type > TRIANGLE ||
        (type > POLY_MULTISURFACE && type < POLY_POLYHEDRALSURFACE))
        return POLY_NOT_GEOMETRY;
    return type == TRIANGLE ? POLY_POLYGON : (poly_geometry)type;
}

static const char *skip_prefix(const char *text)
{
    return (text[0] == '\\' || text[0] == '0') && text[1] == 'x' ? text + 2 : text;
}

poly_geometry poly_wkb_starts(const char *text)
{
    parser p = {.at = skip_prefix(text)};
    for (int i = 0; i < SHORTEST; i++)
        if (poly_hex_digit(p.at[i]) < 0)
            return POLY_NOT_GEOMETRY;
    return read_header(&p);
}

static bool read_position(parser *p, double position[4])
{
    for (int i = 0; i < 2 + p->has_z + p->has_m; i++) {
        uint64_t bits;
        if (!read_integer(p, 8, &bits))
            return false;
        memcpy(&position[i], &bits, sizeof bits);
    }
    return true;
}

static bool read_positions(parser *p, uint64_t count, bool ring)
{
    double position[4] = {0};
    for (uint64_t i = 0; i < count; i++)
        if (!read_position(p, position) ||
            (ring && !poly_draft_add_corner(p->draft, (poly_point){position[0], position[1]})))
            return false;
    return true;
}

/* Adds the corners of any kind of line, if it is `kept`. */
static bool read_curve(parser *p, poly_geometry type, bool kept, bool outermost)
{
    uint64_t count;
    size_t first = p->draft->outline.corners.count;
    if (!poly_is_line(type) || (type == POLY_COMPOUNDCURVE && !outermost))
        return poly_draft_reject(p->draft, p->draft->line, POLY_BAD_INPUT,
                                 "the hex WKB has a curve of an unknown type");
    bool ok = read_integer(p, 4, &count);
    for (uint64_t i = 0; ok && type == POLY_COMPOUNDCURVE && i < count; i++)
        ok = read_curve(p, read_header(p), kept, false);
    return ok && (type == POLY_COMPOUNDCURVE ||
                  (read_positions(p, count, kept) &&
                   (type == POLY_LINESTRING || poly_draft_bend(p->draft, first))));
}

static bool read_geometry(parser *p, int depth)
{
    poly_draft *draft = p->draft;
    bool shapes = draft->want != POLY_VECTORS;
    if (depth > POLY_MAX_NESTING)
        return poly_draft_reject(draft, draft->line, POLY_OVER_LIMIT,
                                 "nested deeper than the limit of %d", POLY_MAX_NESTING);
    poly_geometry type = read_header(p);
    if (type == POLY_NOT_GEOMETRY)
        return poly_draft_reject(draft, draft->line, POLY_BAD_INPUT,
                                 "the hex WKB has an unknown type");
    if (type == POLY_POINT) {
        double at[4] = {0};
        if (!read_position(p, at))
            return false;
        bool empty = isnan(at[0]) && isnan(at[1]);
        return draft->want == POLY_SHAPES || empty ||
               poly_draft_add_point(draft, at, p->has_z ? 3 : 2, draft->line);
    }
    if (poly_is_line(type))
        return read_curve(p, type, draft->takes_lines, true) &&
               (!draft->takes_lines || poly_draft_end_line(draft));
    uint64_t count;
    bool ok = read_integer(p, 4, &count);
    p->faces |= type >= POLY_POLYHEDRALSURFACE;
    for (uint64_t i = 0; ok && i < count; i++) {
        size_t before = draft->outline.corners.count;
        if (type == POLY_POLYGON || type == POLY_CURVEPOLYGON)
            ok = read_curve(p, type == POLY_POLYGON ? POLY_LINESTRING : read_header(p), shapes,
                            true) &&
                 (draft->outline.corners.count == before || poly_draft_end_ring(draft, i > 0));
        else
            ok = read_geometry(p, depth + 1);
    }
    return ok;
}

const char *poly_wkb_parse(const char *text, poly_draft *draft)
{
    parser p = {.at = skip_prefix(text), .draft = draft};
    if (read_geometry(&p, 1) && p.faces)
        poly_draft_unite(draft);
    return draft->error.status == POLY_OK ? p.at : NULL;
}
