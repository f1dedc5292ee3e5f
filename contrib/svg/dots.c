/* Points are coloured by their value. Corners have it as their area. */
#include "svg/dots.h"

#include <math.h>

typedef struct dots {
    FILE *out;
    const page *page;
    poly_kind kind;
    double least, most, count, radius;
} dots;

static bool is_dot(const dots *d, const poly_record *record)
{
    return record->kind == d->kind && record->value >= 0;
}

static bool find_range(void *context, const poly_record *record)
{
    dots *d = context;
    if (is_dot(d, record)) {
        d->least = fmin(d->least, record->value);
        d->most = fmax(d->most, record->value);
        d->count++;
    }
    return true;
}

/* From dark blue, for few, through teal to yellow. */
static void add_colour(FILE *out, double share)
{
    static const int stops[3][3] = {{40, 30, 110}, {30, 150, 140}, {250, 225, 40}};
    int stop = share >= 0.5;
    fputs(" fill=\"#", out);
    for (int i = 0; i < 3; i++)
        fprintf(out, "%02x",
                stops[stop][i] + (int)((2 * share - stop) * (stops[stop + 1][i] - stops[stop][i])));
    fputs("\"", out);
}

static bool draw_dot(void *context, const poly_record *record)
{
    const dots *d = context;
    if (!is_dot(d, record))
        return true;
    bool corner = d->kind != POLY_SEES;
    poly_point at = page_place(d->page, page_scale(d->page, record->at));
    page_number(d->out, "<circle cx=\"", at.x);
    page_number(d->out, "\" cy=\"", at.y);
    page_number(d->out, "\" r=\"",
                corner ? 16 * sqrt(d->most > 0 ? record->value / d->most : 0) : d->radius);
    fputs("\"", d->out);
    if (!corner)
        add_colour(d->out,
                   d->most > d->least ? (record->value - d->least) / (d->most - d->least) : 1);
    fputs("/>\n", d->out);
    return true;
}

static void draw_kind(FILE *out, const page *p, const poly_item *item, poly_kind kind)
{
    dots d = {out, p, kind, INFINITY, 0, 0, 0};
    poly_results_each(item, find_range, &d);
    if (d.count == 0)
        return;
    fputs(kind == POLY_L2CORNER ? "<g class=\"corners\" fill=\"#dc2626\" fill-opacity=\"0.6\">\n"
          : kind == POLY_BEERCORNER
              ? "<g class=\"shadows\" fill=\"#6d28d9\" fill-opacity=\"0.55\">\n"
              : "<g class=\"points\">\n",
          out);
    d.radius = fmin(fmax(0.5 * p->zoom * sqrt(fmax(p->area, 0) / d.count), 0.3), 6);
    poly_results_each(item, draw_dot, &d);
    fputs("</g>\n", out);
    if (kind == POLY_SEES)
        fprintf(out,
                "<text x=\"%d\" y=\"%d\" font-size=\"11\" fill=\"#556\">a point sees from %.0f "
                "(dark) to %.0f (light)</text>\n",
                PANEL / 2, PANEL - 2, d.least, d.most);
    if (kind == POLY_BEERCORNER)
        fprintf(out,
                "<text x=\"%d\" y=\"12\" font-size=\"11\" fill=\"#6d28d9\">the corner with the "
                "largest dot hides %.2g%% of all pairs</text>\n",
                PANEL / 2, 100 * d.most);
}

void dots_draw(FILE *out, const page *p, const poly_item *item)
{
    draw_kind(out, p, item, POLY_SEES);
    draw_kind(out, p, item, POLY_L2CORNER);
    draw_kind(out, p, item, POLY_BEERCORNER);
}
