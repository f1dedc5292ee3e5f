/* Points of equal weight on a grid fill their cells. Any others are dots, whose areas are in
 * proportion to their weights. */
#include "svg/map.h"

#include "common/arrays.h"

#include <math.h>

#define PLAIN_COLOUR "#475569"
#define LARGEST_RADIUS 8
#define LEAST_RADIUS 0.6 /* so that every point shows */

enum { LEAST_GRID = 16, SHADES = 128, CELLS_PER_PATH = 2000 };

typedef struct mark {
    poly_point at; /* scaled */
    double value, weight;
    size_t order;
    int shade;
    double column, row; /* on a grid */
} mark;

typedef struct chart {
    FILE *out;
    const page *page;
    const poly_item *item;
    poly_kind kind;
    ARRAY(mark) marks;
    double least, most, lightest, heaviest;
} chart;

static void add_mark(chart *m, poly_point at, double value, double weight)
{
    at = page_scale(m->page, at);
    poly_point place = page_place(m->page, at);
    if (!(fabs(place.x) + fabs(place.y) < 1e6)) /* far off the panel */
        return;
    PUSH(m->marks, (mark){at, value, weight, m->marks.count, 0, 0, 0});
    m->least = fmin(m->least, value);
    m->most = fmax(m->most, value);
    m->lightest = fmin(m->lightest, weight);
    m->heaviest = fmax(m->heaviest, weight);
}

static int by_index(const void *index, const void *point)
{
    int64_t a = *(const int64_t *)index, b = ((const poly_weighted_point *)point)->index;
    return (a > b) - (a < b);
}

static bool add_record(void *context, const poly_record *r)
{
    chart *m = context;
    if (r->kind != m->kind)
        return true;
    const poly_weighted_point *point =
        m->item->point_count
            ? bsearch(&r->index, m->item->points, m->item->point_count, sizeof *point, by_index)
            : NULL;
    add_mark(m, r->at, r->value,
             point && point->at.x == r->at.x && point->at.y == r->at.y ? point->weight : 1);
    return true;
}

static int by_place(const void *first, const void *second)
{
    poly_point a = ((const mark *)first)->at, b = ((const mark *)second)->at;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

/* The scaled step, or 0. Points that are not declared a grid are one if they lie on a square
 * lattice, most of them next to another in their column, and about fill the shape. */
static double find_step(chart *m)
{
    if (m->lightest < m->heaviest)
        return 0;
    mark *marks = m->marks.items;
    size_t count = m->marks.count, neighbours = 0;
    double step = ldexp(m->item->grid, m->page->scale);
    bool declared = step > 0 && m->item->point_count == count;
    qsort(marks, count, sizeof *marks, by_place);
    step = declared ? step : INFINITY;
    for (size_t i = 1; !declared && i < count; i++)
        step = marks[i].at.x == marks[i - 1].at.x ? fmin(step, marks[i].at.y - marks[i - 1].at.y)
                                                  : step;
    for (size_t i = 1; step > 0 && i < count; i++) {
        double across = (marks[i].at.x - marks[i - 1].at.x) / step,
               up = (marks[i].at.y - marks[i - 1].at.y) / step;
        if (fabs(across - round(across)) + fabs(up - round(up)) > 0.01)
            return 0;
        neighbours += across == 0 && round(up) == 1;
    }
    bool dense = count >= LEAST_GRID && 2 * neighbours > count &&
                 2 * (double)count * step * step > m->page->area;
    return declared || dense ? fmin(step, 4) : 0;
}

static int by_shade(const void *first, const void *second)
{
    const mark *a = first, *b = second;
    return a->shade != b->shade ? a->shade - b->shade : by_place(a, b);
}

static void write_fill(const chart *m, const char *element, int shade)
{
    fprintf(m->out, "<%s fill=\"", element);
    if (m->kind == POLY_NONE)
        fputs(PLAIN_COLOUR, m->out);
    else
        write_colour(m->out, shade / (SHADES - 1.0));
}

static poly_point within_drawing(const page *p, poly_point scaled)
{
    poly_point at = page_place(p, scaled);
    return (poly_point){fmin(fmax(at.x, 2), PANEL - 2), fmin(fmax(at.y, 2), p->height - 2)};
}

/* The cells of one shade are one path, and those above each other one rectangle. */
static void fill_cells(const chart *m, mark *marks, size_t count, double step, double reach)
{
    qsort(marks, count, sizeof *marks, by_shade);
    for (size_t first = 0, end, runs = 0; first < count; first = end) {
        for (end = first + 1; end < count && marks[end].shade == marks[first].shade &&
                              marks[end].at.x == marks[first].at.x &&
                              marks[end].at.y - marks[end - 1].at.y < 1.5 * step;)
            end++;
        if (!runs++) {
            write_fill(m, "path", marks[first].shade);
            fputs("\" d=\"", m->out);
        }
        poly_point low = within_drawing(
                       m->page, (poly_point){marks[first].at.x - reach, marks[first].at.y - reach}),
                   high = within_drawing(m->page, (poly_point){marks[first].at.x + reach,
                                                               marks[end - 1].at.y + reach});
        page_number(m->out, "M", low.x);
        page_number(m->out, " ", low.y);
        page_number(m->out, "H", high.x);
        page_number(m->out, "V", high.y);
        page_number(m->out, "H", low.x);
        fputs("Z", m->out);
        if (end == count || marks[end].shade != marks[first].shade || runs == CELLS_PER_PATH) {
            fputs("\"/>\n", m->out);
            runs = 0;
        }
    }
}

static int by_cell(const void *first, const void *second)
{
    const mark *a = first, *b = second;
    return a->column != b->column ? (a->column > b->column) - (a->column < b->column)
                                  : (a->row > b->row) - (a->row < b->row);
}

/* A strip along a wall belongs to cells whose middles are outside the shape. So the cells that lack
 * a neighbour are first drawn twice as wide. */
static void fill_strips(chart *m, double step)
{
    mark *marks = m->marks.items, *end = marks + m->marks.count;
    ARRAY(mark) rim = {0};
    for (mark *own = marks; own < end; own++) {
        own->column = round((own->at.x - marks->at.x) / step);
        own->row = round((own->at.y - marks->at.y) / step);
    }
    qsort(marks, m->marks.count, sizeof *marks, by_cell);
    for (const mark *own = marks; own < end; own++) {
        bool inner = true;
        for (int k = 0; inner && k < 4; k++)
            inner = bsearch(&(mark){.column = own->column + (k == 0) - (k == 1),
                                    .row = own->row + (k == 2) - (k == 3)},
                            marks, m->marks.count, sizeof *marks, by_cell);
        if (!inner)
            PUSH(rim, *own);
    }
    fputs("<g class=\"strips\" shape-rendering=\"crispEdges\">\n", m->out);
    if (rim.count)
        fill_cells(m, rim.items, rim.count, step, step);
    fputs("</g>\n", m->out);
    free(rim.items);
}

/* Smoothing the cells' edges would let the background show between them. What is outside the shape
 * is painted over: a clipping path along the axes makes some releases of cairo abort. */
static void draw_cells(chart *m, double step)
{
    fill_strips(m, step);
    fputs("<g class=\"cells\" shape-rendering=\"crispEdges\">\n", m->out);
    fill_cells(m, m->marks.items, m->marks.count, step, step / 2);
    fprintf(
        m->out,
        "</g>\n<path class=\"outside\" fill=\"white\" fill-rule=\"evenodd\" d=\"M0 0H%dV%.0fH0Z",
        PANEL, m->page->height);
    page_rings(m->out, m->page);
    fputs("\"/>\n", m->out);
}

static int heavy_first(const void *first, const void *second)
{
    const mark *a = first, *b = second;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                  : (a->order > b->order) - (a->order < b->order);
}

static double share_of_heaviest(const chart *m, const mark *own)
{
    return m->heaviest > 0 ? own->weight / m->heaviest : 1;
}

/* Together the dots have about a third of the shape's area. It returns the radius of the heaviest.
 */
static double draw_dots(chart *m)
{
    mark *marks = m->marks.items;
    qsort(marks, m->marks.count, sizeof *marks, heavy_first);
    double shares = 0;
    for (size_t i = 0; i < m->marks.count; i++)
        shares += share_of_heaviest(m, &marks[i]);
    double radius =
        fmin(fmax(0.33 * m->page->zoom * sqrt(fabs(m->page->area) / shares), LEAST_RADIUS),
             LARGEST_RADIUS);
    fprintf(m->out, "<g class=\"points\"%s>\n",
            radius > 3 ? " stroke=\"#1f2d3d\" stroke-width=\"0.25\"" : "");
    for (size_t i = 0; i < m->marks.count; i++) {
        poly_point at = page_place(m->page, marks[i].at);
        write_fill(m, "circle", marks[i].shade);
        page_number(m->out, "\" cx=\"", at.x);
        page_number(m->out, "\" cy=\"", at.y);
        page_number(m->out, "\" r=\"",
                    fmax(radius * sqrt(share_of_heaviest(m, &marks[i])), LEAST_RADIUS));
        fputs("\"/>\n", m->out);
    }
    fputs("</g>\n", m->out);
    return radius;
}

static void add_colour_bar(const chart *m, caption *c)
{
    char title[120];
    if (m->kind == POLY_BEEREACH && m->lightest == m->heaviest)
        snprintf(title, sizeof title, "share of the points seen");
    else if (poly_is_length(poly_kind_measure(m->kind)))
        snprintf(title, sizeof title, "%s, in %.40s", poly_kind_legend(m->kind),
                 unit_symbol(m->item->crs.unit));
    else
        snprintf(title, sizeof title, "%s", poly_kind_legend(m->kind));
    caption_colour_bar(c, title, m->least, m->most);
}

void map_draw(FILE *out, const page *p, const poly_item *item, poly_kind kind, caption *c)
{
    chart m = {out, p, item, kind, .least = INFINITY, .most = -INFINITY, .lightest = INFINITY};
    poly_results_each(item, add_record, &m);
    for (size_t i = 0; kind == POLY_NONE && i < item->point_count; i++)
        add_mark(&m, item->points[i].at, 0, item->points[i].weight);
    if (!m.marks.count)
        return;
    for (mark *own = m.marks.items; own < m.marks.items + m.marks.count; own++)
        own->shade = m.most / 2 > m.least / 2
                         ? (int)lround((own->value / 2 - m.least / 2) / (m.most / 2 - m.least / 2) *
                                       (SHADES - 1))
                         : SHADES - 1;
    double step = kind == POLY_NONE ? 0 : find_step(&m), radius = step > 0 ? 0 : draw_dots(&m);
    if (step > 0)
        draw_cells(&m, step);
    if (kind != POLY_NONE)
        add_colour_bar(&m, c);
    const char *style = "fill=\"" PLAIN_COLOUR "\"";
    if (step > 0)
        caption_key(c, AREA_SWATCH, 0, style, "%zu cells, each %s wide", m.marks.count,
                    short_number(ldexp(step, -p->scale)).text);
    else if (m.lightest < m.heaviest)
        caption_key(c, DISC_SWATCH, radius, style, "a weight of %s, among %zu points",
                    short_number(m.heaviest).text, m.marks.count);
    else
        caption_key(c, DISC_SWATCH, radius, style,
                    m.marks.count > 1 ? "one of %zu points" : "%zu point", m.marks.count);
    free(m.marks.items);
}
