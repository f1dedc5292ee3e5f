/* Each mark has a white rim, so that it shows on any colour of a map. */
#include "svg/routes.h"

#include "common/item_rings.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define PATH_STYLE "fill=\"none\" stroke=\"#c2410c\" stroke-width=\"1.2\""
#define LONGEST_STYLE "fill=\"none\" stroke=\"#7e22ce\" stroke-width=\"2\""
#define CHORD_STYLE "fill=\"none\" stroke=\"#047857\" stroke-width=\"2\" stroke-dasharray=\"6 3\""
#define SOURCE_STYLE "fill=\"#dc2626\" stroke=\"white\" stroke-width=\"1.2\""
#define FARTHEST_STYLE "fill=\"white\" stroke=\"black\" stroke-width=\"2\""

enum { RADIUS = 4, MANY_SOURCES = 100, MOST_NAMED = 30, CELLS_ACROSS = 200 };

/* Two means that differ by no more than this share are taken as one result. It is a chosen
 * allowance for rounding, and no derived bound. */
#define SAME_MEAN 1e-11

typedef struct sketch {
    FILE *out;
    const page *page;
    caption *caption;
    size_t paths;
    poly_record served; /* the l2from record; its kind is POLY_NONE if there is none */
} sketch;

static bool find_served(void *served, const poly_record *record)
{
    if (record->kind == POLY_L2FROM)
        *(poly_record *)served = *record;
    return true;
}

/* Writes the path data of a record's corners, and ends the element. */
static void draw_corners(const sketch *s, const poly_record *record)
{
    char *middle, *end;
    for (const char *at = record->corners;; at = end) {
        double x = strtod(at, &middle);
        double y = strtod(middle, &end);
        if (end == middle)
            break;
        poly_point place = page_place(s->page, page_scale(s->page, (poly_point){x, y}));
        page_number(s->out, at == record->corners ? "M" : "L", place.x);
        page_number(s->out, " ", place.y);
    }
    fputs("\"/>\n", s->out);
}

static bool draw_path(void *context, const poly_record *record)
{
    sketch *s = context;
    if (record->kind != POLY_PATH)
        return true;
    if (s->paths == 0)
        fputs("<g class=\"paths\" " PATH_STYLE ">\n", s->out);
    s->paths++;
    fputs("<path d=\"", s->out);
    draw_corners(s, record);
    return true;
}

static void draw_disc(const sketch *s, const char *attributes, poly_point at, double radius)
{
    fprintf(s->out, "<path %s d=\"", attributes);
    page_disc(s->out, page_place(s->page, page_scale(s->page, at)), radius);
    fputs("\"/>\n", s->out);
}

static bool draw_extreme(void *context, const poly_record *record)
{
    const sketch *s = context;
    bool is_chord = record->kind == POLY_LONGESTCHORD;
    if (is_chord || record->kind == POLY_LONGESTPATH) {
        const char *style = is_chord ? CHORD_STYLE : LONGEST_STYLE;
        fprintf(s->out, "<path class=\"%s\" %s d=\"", poly_kind_name(record->kind), style);
        draw_corners(s, record);
        caption_key(s->caption, LINE_SWATCH, 0, style, "the longest %s",
                    is_chord ? "chord" : "shortest path");
    } else if (record->kind == POLY_ISOVIST) {
        draw_disc(s, "class=\"viewpoint\" " SOURCE_STYLE, record->at, RADIUS);
        caption_key(s->caption, DISC_SWATCH, RADIUS, SOURCE_STYLE, "the point of view");
    }
    return true;
}

/* A name as records have it, with each %XX made a byte again. Free it. */
static char *plain_name(const char *name)
{
    char *plain = checked(strdup(name));
    char *to = plain;
    for (const char *at = name; *at; at++) {
        bool is_escape =
            *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        *to = *at;
        if (is_escape) {
            *to = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
        to++;
    }
    *to = '\0';
    return plain;
}

/* A name stands on the side of its source that faces the middle of the drawing. */
static void draw_name(const sketch *s, const poly_weighted_point *source)
{
    enum { LONGEST = 20 };
    poly_point at = page_place(s->page, page_scale(s->page, source->at));
    bool goes_left = at.x > PANEL / 2.0;
    bool goes_up = at.y > s->page->height / 2;
    char *plain = plain_name(source->name ? source->name : poly_number((double)source->index).text);
    static const char *const rim_then_letters[] = {
        "<text fill=\"white\" stroke=\"white\" stroke-width=\"3\"", "<text class=\"name\""};
    for (int k = 0; k < 2; k++) {
        fputs(rim_then_letters[k], s->out);
        page_number(s->out, " x=\"", at.x + (goes_left ? -1 : 1) * (RADIUS + 2));
        page_number(s->out, "\" y=\"", at.y + (goes_up ? -RADIUS : SMALL_TEXT));
        fprintf(s->out, "\"%s>", goes_left ? " text-anchor=\"end\"" : "");
        page_text(s->out, plain, LONGEST);
        fputs("</text>\n", s->out);
    }
    free(plain);
}

void routes_draw(FILE *out, const page *p, const poly_item *item, caption *c)
{
    sketch s = {out, p, c, 0, {.kind = POLY_NONE}};
    poly_results_each(item, draw_path, &s);
    if (s.paths) {
        fputs("</g>\n", out);
        caption_key(c, LINE_SWATCH, 0, PATH_STYLE,
                    s.paths > 1 ? "one of %zu shortest paths" : "%zu shortest path", s.paths);
    }
    poly_results_each(item, draw_extreme, &s);
    double radius = item->source_count > MANY_SOURCES ? RADIUS / 2.0 : RADIUS;
    for (size_t i = 0; i < item->source_count; i++)
        draw_disc(&s, "class=\"source\" " SOURCE_STYLE, item->sources[i].at, radius);
    for (size_t i = 0; i < item->source_count && item->source_count <= MOST_NAMED; i++)
        if (item->sources[i].name || item->source_count > 1)
            draw_name(&s, &item->sources[i]);
    if (item->source_count)
        caption_key(c, DISC_SWATCH, radius, SOURCE_STYLE,
                    item->source_count > 1 ? "one of %zu sources" : "%zu source",
                    item->source_count);
    poly_results_each(item, find_served, &s.served);
    if (s.served.kind) {
        draw_disc(&s, "class=\"farthest\" " FARTHEST_STYLE, s.served.at, RADIUS);
        caption_key(c, DISC_SWATCH, RADIUS, FARTHEST_STYLE, "the farthest %s, at %s %.20s",
                    item->has_points ? "point" : "place", short_number(s.served.farthest).text,
                    unit_symbol(item->crs.unit));
    }
}

/* A stream does not say how its result treated pinches and holes, so each way is tried until one
 * gives that result. */
static bool find_options(poly_item *copy, double mean, poly_options *options)
{
    static const poly_options ways[] = {
        {.holes = POLY_HOLES_ESTIMATE, .pinches = POLY_PINCHES_OPEN},
        {.holes = POLY_HOLES_ESTIMATE, .pinches = POLY_PINCHES_CLOSED},
        {.holes = POLY_HOLES_FILL, .pinches = POLY_PINCHES_OPEN}};
    for (size_t k = 0; k < sizeof ways / sizeof *ways; k++) {
        *options = ways[k];
        poly_request request = {.measure = POLY_L2FROM};
        poly_result result;
        poly_status status = poly_measure(copy, &request, options, &result, NULL);
        if (status == POLY_OK && fabs(result.value - mean) <= SAME_MEAN * mean)
            return true;
    }
    return false;
}

poly_item *routes_distance_map(const page *p, const poly_item *item)
{
    poly_record served = {.kind = POLY_NONE};
    poly_results_each(item, find_served, &served);
    if (!served.kind || !item->shape || item->has_points)
        return NULL;
    outline rings = rings_of_item(item);
    poly_shape *shape;
    poly_item *copy = NULL;
    poly_options options;
    poly_request request = {POLY_L2FROM, .each = true,
                            .grid = ldexp(fmax(p->size.x, p->size.y) / CELLS_ACROSS, -p->scale)};
    bool ok = poly_shape_new(rings.rings.items, rings.rings.count, &shape, NULL) == POLY_OK &&
              poly_item_new_in("-", shape, item->crs, NULL, &copy, NULL) == POLY_OK &&
              poly_item_set_sources(copy, item->sources, item->source_count, NULL) == POLY_OK &&
              find_options(copy, served.value, &options) &&
              poly_measure(copy, &request, &options, NULL, NULL) == POLY_OK;
    outline_free(&rings);
    if (!ok)
        poly_item_free(copy);
    return ok ? copy : NULL;
}
