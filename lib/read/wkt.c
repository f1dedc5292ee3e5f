/* Well-known text, by recursive descent. */
#include "read/wkt.h"

#include "base/decimal.h"
#include "read/crs.h"
#include "read/curves.h"

#include <string.h>
#include <strings.h>

typedef struct parser {
    const char *at, *counted;
    long line; /* at `counted` */
    poly_draft *draft;
    int numbers;   /* in each position; 0 until the first */
    bool faces;    /* it has met a surface */
    bool measured; /* the last of three is a measure, not a height */
} parser;

/* Text copied from a web page has no-break spaces. */
static inline const char *skip_space(const char *text)
{
    while (poly_is_blank(*text) || *text == '\n' || *text == '\xa0' ||
           (*text == '\xc2' && text[1] == '\xa0'))
        text++;
    return text;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (length < 32 && poly_is_letter(text[length]))
        length++;
    return length;
}

/* Reads "SRID=4326;POLYGON ZM". Returns the end of it, with `type` set. */
static const char *read_type(const char *text, poly_geometry *type, bool *measured)
{
    static const char *const names[] = {"point",
                                        "linestring linearring",
                                        "polygon triangle",
                                        "multipoint",
                                        "multilinestring",
                                        "multipolygon",
                                        "geometrycollection",
                                        "circularstring",
                                        "compoundcurve",
                                        "curvepolygon",
                                        "multicurve",
                                        "multisurface",
                                        "",
                                        "",
                                        "polyhedralsurface",
                                        "tin"};
    if (poly_is_one_of(text, word_length(text), "srid") && text[4] == '=') {
        text += 5 + strspn(text + 5, "-0123456789");
        text = skip_space(text + (*text == ';'));
    }
    *type = POLY_NOT_GEOMETRY;
    size_t length = word_length(text);
    for (size_t suffix = 0; suffix <= 2 && suffix < length; suffix++) {
        if (suffix && !poly_is_one_of(text + length - suffix, suffix, "z m zm"))
            continue;
        for (int i = 0; i < POLY_TIN; i++) {
            if (!poly_is_one_of(text, length - suffix, names[i]))
                continue;
            *type = (poly_geometry)(i + 1);
            const char *marks = skip_space(text + length - suffix);
            size_t count =
                poly_is_one_of(marks, word_length(marks), "z m zm") ? word_length(marks) : 0;
            *measured = poly_is_one_of(marks, count, "m zm");
            return skip_space(marks + count);
        }
    }
    return text;
}

static bool is_empty(const char *text)
{
    return poly_is_one_of(text, word_length(text), "empty");
}

poly_geometry poly_wkt_starts(const char *text)
{
    poly_geometry type = POLY_NOT_GEOMETRY;
    bool measured;
    if (poly_is_letter(*text))
        text = read_type(text, &type, &measured);
    if (!type || is_empty(text))
        return type;
    if (*text != '(')
        return POLY_NOT_GEOMETRY;
    /* "Point (north)" is a name. */
    text = skip_space(text + 1);
    double number;
    bool name = poly_is_letter(*text) && (type < POLY_COLLECTION || type == POLY_TIN) &&
                !is_empty(text) && !poly_parse_double(text, &number);
    return name ? POLY_NOT_GEOMETRY : type;
}

static long line_now(parser *p)
{
    for (; p->counted < p->at; p->counted++)
        p->line += *p->counted == '\n';
    return p->line;
}

static bool expected(parser *p, const char *what)
{
    if (!*p->at)
        return poly_draft_reject(p->draft, line_now(p), POLY_BAD_INPUT,
                                 "the WKT is cut off: expected %s", what);
    return poly_draft_reject(p->draft, line_now(p), POLY_BAD_INPUT,
                             "bad WKT: expected %s at \"%s\"", what, poly_excerpt(p->at).text);
}

static inline bool accept(parser *p, char c)
{
    p->at = skip_space(p->at);
    bool found = *p->at == c;
    p->at += found;
    return found;
}

/* All positions must be equally long: otherwise a lost comma would pass for Z and M. */
static inline bool read_position(parser *p, double position[4])
{
    int count = 0;
    const char *start = p->at = skip_space(p->at);
    for (const char *end; count < 4 && (end = poly_parse_double(p->at, &position[count]));) {
        count++;
        p->at = skip_space(end);
        if (p->at == end)
            break;
    }
    if (count < 2)
        return expected(p, "a number");
    if (p->numbers && count != p->numbers) {
        p->at = start;
        return expected(p, "as many numbers as in the first position");
    }
    p->numbers = count;
    return true;
}

static bool read_point(parser *p)
{
    double position[4];
    if (!read_position(p, position))
        return false;
    size_t dimension = p->numbers == 4 || (p->numbers == 3 && !p->measured) ? 3 : 2;
    return p->draft->want == POLY_SHAPES ||
           poly_draft_add_point(p->draft, position, dimension, line_now(p));
}

static bool read_geometry(parser *p, int depth);
static bool read_list(parser *p, poly_geometry type, int depth, bool ring);

/* Reads the type of a member, if it has one, and otherwise returns `plain`. */
static poly_geometry member_type(parser *p, poly_geometry plain)
{
    poly_geometry type;
    const char *after = read_type(p->at = skip_space(p->at), &type, &(bool){false});
    p->at = type ? after : p->at;
    return type ? type : plain;
}

/* Adds the corners of any kind of line, if it is `kept`. */
static bool read_curve(parser *p, poly_geometry type, int depth, bool kept)
{
    size_t first = p->draft->outline.corners.count;
    if (!poly_is_line(type))
        return expected(p, "a line or a circular string");
    return read_list(p, type, depth, kept) &&
           (type != POLY_CIRCULARSTRING || poly_draft_bend(p->draft, first));
}

/* A line is kept only in a drawing. */
static bool read_line(parser *p, poly_geometry type, int depth)
{
    bool kept = p->draft->takes_lines;
    return read_curve(p, type, depth, kept) && (!kept || poly_draft_end_line(p->draft));
}

static bool read_member(parser *p, poly_geometry type, int depth, bool ring, bool first)
{
    bool shapes = p->draft->want != POLY_VECTORS;
    size_t before = p->draft->outline.corners.count;
    double position[4];
    switch (type) {
    case POLY_POINT:
        return read_point(p);
    case POLY_COMPOUNDCURVE:
        type = member_type(p, POLY_LINESTRING);
        return read_curve(p, type == POLY_COMPOUNDCURVE ? POLY_NOT_GEOMETRY : type, depth, ring);
    case POLY_LINESTRING:
    case POLY_CIRCULARSTRING:
        return read_position(p, position) &&
               (!ring || poly_draft_add_corner(p->draft, (poly_point){position[0], position[1]}));
    case POLY_POLYGON:
    case POLY_CURVEPOLYGON:
        return read_curve(p,
                          type == POLY_POLYGON ? POLY_LINESTRING : member_type(p, POLY_LINESTRING),
                          depth, shapes) &&
               (p->draft->outline.corners.count == before || poly_draft_end_ring(p->draft, !first));
    case POLY_MULTIPOINT:
        p->at = skip_space(p->at);
        return *p->at == '(' || is_empty(p->at) ? read_list(p, POLY_POINT, depth, false)
                                                : read_point(p);
    case POLY_MULTILINESTRING:
        return read_line(p, POLY_LINESTRING, depth);
    case POLY_MULTICURVE:
        return read_line(p, member_type(p, POLY_LINESTRING), depth);
    case POLY_MULTISURFACE:
        type = member_type(p, POLY_POLYGON);
        return type == POLY_POLYGON || type == POLY_CURVEPOLYGON ? read_list(p, type, depth, false)
                                                                 : expected(p, "a polygon");
    case POLY_POLYHEDRALSURFACE:
    case POLY_TIN:
    case POLY_MULTIPOLYGON:
        p->faces |= type != POLY_MULTIPOLYGON;
        return read_list(p, POLY_POLYGON, depth, false);
    default:
        return read_geometry(p, depth + 1);
    }
}

/* EMPTY, or members in brackets. */
static bool read_list(parser *p, poly_geometry type, int depth, bool ring)
{
    if (!accept(p, '(')) {
        if (!is_empty(p->at))
            return expected(p, "\"(\"");
        p->at += strlen("empty");
        return true;
    }
    for (bool first = true; first || (type != POLY_POINT && accept(p, ',')); first = false)
        if (!read_member(p, type, depth, ring, first))
            return false;
    return accept(p, ')') || expected(p, "\",\" or \")\"");
}

static bool read_geometry(parser *p, int depth)
{
    if (depth > POLY_MAX_NESTING)
        return poly_draft_reject(p->draft, line_now(p), POLY_OVER_LIMIT,
                                 "nested deeper than the limit of %d", POLY_MAX_NESTING);
    poly_geometry type;
    p->at = skip_space(p->at);
    if (strncasecmp(p->at, "srid=", 5) == 0)
        poly_declare_srid(p->draft, strtol(p->at + 5, NULL, 10));
    p->at = read_type(p->at, &type, &p->measured);
    p->numbers = 0;
    if (poly_is_line(type))
        return read_line(p, type, depth);
    return type ? read_list(p, type, depth, false) : expected(p, "a geometry such as POLYGON");
}

const char *poly_wkt_parse(const char *text, poly_draft *draft)
{
    parser p = {.at = text, .counted = text, .line = draft->line, .draft = draft};
    if (read_geometry(&p, 1) && p.faces)
        poly_draft_unite(draft);
    return draft->error.status == POLY_OK ? p.at : NULL;
}
