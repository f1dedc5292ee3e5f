/* A term is the area of a disc at its corner. */
#include "svg/dots.h"

#include <math.h>

#define LARGEST_RADIUS 13

typedef struct dots {
    FILE *out;
    const page *page;
    poly_kind kind;
    double most;
    size_t count;
} dots;

static bool is_dot(const dots *d, const poly_record *record)
{
    return record->kind == d->kind && record->value >= 0;
}

static bool find_range(void *context, const poly_record *record)
{
    dots *d = context;
    if (is_dot(d, record)) {
        d->most = fmax(d->most, record->value);
        d->count++;
    }
    return true;
}

static bool draw_dot(void *context, const poly_record *record)
{
    const dots *d = context;
    if (!is_dot(d, record))
        return true;
    poly_point at = page_place(d->page, page_scale(d->page, record->at));
    page_number(d->out, "<circle cx=\"", at.x);
    page_number(d->out, "\" cy=\"", at.y);
    page_number(d->out, "\" r=\"",
                LARGEST_RADIUS * sqrt(d->most > 0 ? record->value / d->most : 0));
    fputs("\"/>\n", d->out);
    return true;
}

static void draw_kind(FILE *out, const page *p, const poly_item *item, poly_kind kind, caption *c)
{
    dots d = {out, p, kind, 0, 0};
    poly_results_each(item, find_range, &d);
    if (!d.count)
        return;
    const char *style = kind == POLY_L2CORNER ? "fill=\"#dc2626\" fill-opacity=\"0.6\""
                                              : "fill=\"#6d28d9\" fill-opacity=\"0.55\"";
    fprintf(out, "<g class=\"%s\" %s>\n", kind == POLY_L2CORNER ? "corners" : "shadows", style);
    poly_results_each(item, draw_dot, &d);
    fputs("</g>\n", out);
    if (kind == POLY_L2CORNER)
        caption_key(c, DISC_SWATCH, LARGEST_RADIUS, style, "a corner that adds %s to l2",
                    short_number(d.most).text);
    else
        caption_key(c, DISC_SWATCH, LARGEST_RADIUS, style,
                    "a corner that hides %.3g%% of all pairs", 100 * d.most);
}

void dots_draw(FILE *out, const page *p, const poly_item *item, caption *c)
{
    draw_kind(out, p, item, POLY_L2CORNER, c);
    draw_kind(out, p, item, POLY_BEERCORNER, c);
}
