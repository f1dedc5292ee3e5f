/* A corner's number stands outside the shape, and an edge's inside. A number that would cover an
 * earlier one is left out, and the caption says so. */
#include "svg/numbers.h"

#include "common/arrays.h"

#include <math.h>

#define CORNER_STYLE "fill=\"#1f2d3d\""
#define EDGE_STYLE "fill=\"#1d4ed8\" font-style=\"italic\""

enum { DIGIT_WIDTH = 7, CLEARANCE = 9 };

typedef struct label {
    poly_point centre;
    double width;
} label;

typedef struct sheet {
    FILE *out;
    const page *page;
    ARRAY(label) labels;
} sheet;

/* The unit vector from an edge into the shape. The y axis of a page points down. */
static poly_point inward(const page *p, size_t edge)
{
    poly_point from = p->corners[edge], to = p->corners[p->next[edge]];
    double length = hypot(to.x - from.x, to.y - from.y);
    return (poly_point){(from.y - to.y) / length, (from.x - to.x) / length};
}

static bool labels_collide(label a, label b)
{
    return fabs(a.centre.x - b.centre.x) < (a.width + b.width) / 2 + 1 &&
           fabs(a.centre.y - b.centre.y) < SMALL_TEXT - 2;
}

/* Writes a number beside a point, in the direction `away`, if there is room for it. */
static void put_number(sheet *s, size_t number, poly_point scaled, poly_point away)
{
    poly_point at = page_place(s->page, scaled);
    double width = DIGIT_WIDTH * snprintf(NULL, 0, "%zu", number);
    double x = at.x + away.x * (CLEARANCE + width - DIGIT_WIDTH);
    x = fmin(fmax(x, width / 2), PANEL - width / 2);
    label own = {{x, at.y + away.y * CLEARANCE}, width};
    for (size_t i = 0; i < s->labels.count; i++)
        if (labels_collide(s->labels.items[i], own))
            return;
    PUSH(s->labels, own);
    page_number(s->out, "<text x=\"", own.centre.x);
    page_number(s->out, "\" y=\"", own.centre.y + SMALL_TEXT / 3.0);
    fprintf(s->out, "\">%zu</text>\n", number);
}

static void number_corner(sheet *s, size_t corner, size_t edge_before)
{
    poly_point before = inward(s->page, edge_before);
    poly_point after = inward(s->page, corner);
    double angle = atan2(-before.y - after.y, -before.x - after.x);
    put_number(s, corner, s->page->corners[corner], (poly_point){cos(angle), sin(angle)});
}

void numbers_draw(FILE *out, const page *p, caption *c)
{
    sheet s = {.out = out, .page = p};
    fputs("<g class=\"corner-numbers\" text-anchor=\"middle\" " CORNER_STYLE ">\n", out);
    size_t *edge_before = ZEROED(size_t, p->count);
    for (size_t edge = 0; edge < p->count; edge++)
        edge_before[p->next[edge]] = edge;
    for (size_t corner = 0; corner < p->count; corner++)
        number_corner(&s, corner, edge_before[corner]);
    fputs("</g>\n<g class=\"edge-numbers\" text-anchor=\"middle\" " EDGE_STYLE ">\n", out);
    for (size_t edge = 0; edge < p->count; edge++) {
        poly_point from = p->corners[edge], to = p->corners[p->next[edge]];
        put_number(&s, edge, (poly_point){(from.x + to.x) / 2, (from.y + to.y) / 2},
                   inward(p, edge));
    }
    fputs("</g>\n", out);
    caption_key(c, AREA_SWATCH, 0, CORNER_STYLE, "corners are numbered outside");
    caption_key(c, AREA_SWATCH, 0, EDGE_STYLE, "edges are numbered inside");
    if (s.labels.count < 2 * p->count)
        caption_key(c, AREA_SWATCH, 0, "fill=\"none\"",
                    "%zu numbers have no room, and are left out", 2 * p->count - s.labels.count);
    free(edge_before);
    free(s.labels.items);
}
