/* Points of equal weight on a grid fill their cells. Any others are dots, whose areas are in
 * proportion to their weights. */
#include "svg/map.h"

#include "common/arrays.h"
#include "common/compare.h"

#include <math.h>

#define PLAIN_COLOUR "#475569"
#define LARGEST_RADIUS 8
#define LEAST_RADIUS 0.6 /* so that every point shows */

/* These were chosen for the look of a map. The radius and the distance are in page units. */
#define DOT_SCALE 0.33         /* about 1 / sqrt(3 pi), so that dots cover a third of the shape */
#define LEAST_RIMMED_RADIUS 3  /* a rim would hide the colour of a smaller dot */
#define FAR_OFF_PANEL 1e6      /* a point that is farther away is left out */
#define LATTICE_TOLERANCE 0.01 /* of a step, for coordinates that were rounded */

/* A scaled shape is less than 2 across, so a cell this wide covers it from any point within. */
#define WIDEST_CELL 4

enum { LEAST_GRID = 16, SHADES = 128, RUNS_PER_PATH = 2000 };

typedef struct mark {
    poly_point at; /* scaled */
    double value, weight;
    int64_t order;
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
    if (!(fabs(place.x) + fabs(place.y) < FAR_OFF_PANEL))
        return;
    PUSH(m->marks, (mark){at, value, weight, .order = (int64_t)m->marks.count});
    m->least = fmin(m->least, value);
    m->most = fmax(m->most, value);
    m->lightest = fmin(m->lightest, weight);
    m->heaviest = fmax(m->heaviest, weight);
}

static int by_index(const void *index, const void *point)
{
    return compare_integers(*(const int64_t *)index, ((const poly_weighted_point *)point)->index);
}

/* The weight of the point that a record is about, or 1 if the item does not have that point. */
static double weight_of(const poly_item *item, const poly_record *r)
{
    if (!item->point_count)
        return 1;
    const poly_weighted_point *point =
        bsearch(&r->index, item->points, item->point_count, sizeof *point, by_index);
    bool is_same = point && point->at.x == r->at.x && point->at.y == r->at.y;
    return is_same ? point->weight : 1;
}

static bool add_record(void *context, const poly_record *r)
{
    chart *m = context;
    if (r->kind == m->kind)
        add_mark(m, r->at, r->value, weight_of(m->item, r));
    return true;
}

static int by_place(const void *first, const void *second)
{
    const mark *a = first, *b = second;
    if (a->at.x != b->at.x)
        return compare_doubles(a->at.x, b->at.x);
    return compare_doubles(a->at.y, b->at.y);
}

/* The least distance between two marks of one column, or infinity. They are sorted by place. */
static double least_step_in_columns(const mark *marks, size_t count)
{
    double step = INFINITY;
    for (size_t i = 1; i < count; i++)
        if (marks[i].at.x == marks[i - 1].at.x)
            step = fmin(step, marks[i].at.y - marks[i - 1].at.y);
    return step;
}

/* Returns the scaled step of the points' grid, or 0 if they are no grid. Points that are not
 * declared a grid are one if they lie on a square lattice, most of them next to another in their
 * column, and about fill the shape. */
static double find_step(chart *m)
{
    if (m->lightest < m->heaviest)
        return 0;
    mark *marks = m->marks.items;
    size_t count = m->marks.count;
    qsort(marks, count, sizeof *marks, by_place);
    double step = ldexp(m->item->grid, m->page->scale);
    bool declared = step > 0 && m->item->point_count == count;
    if (!declared)
        step = least_step_in_columns(marks, count);
    size_t neighbours = 0;
    for (size_t i = 1; step > 0 && i < count; i++) {
        double across = (marks[i].at.x - marks[i - 1].at.x) / step;
        double up = (marks[i].at.y - marks[i - 1].at.y) / step;
        if (fabs(across - round(across)) + fabs(up - round(up)) > LATTICE_TOLERANCE)
            return 0;
        if (across == 0 && round(up) == 1)
            neighbours++;
    }
    bool covers_half = 2 * (double)count * step * step > m->page->area;
    bool dense = count >= LEAST_GRID && 2 * neighbours > count && covers_half;
    return declared || dense ? fmin(step, WIDEST_CELL) : 0;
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

/* The end of the run of cells of one shade that stand on each other, from `first` upwards. */
static size_t end_of_run(const mark *marks, size_t count, size_t first, double step)
{
    for (size_t i = first + 1; i < count; i++) {
        bool is_next_above =
            marks[i].at.x == marks[first].at.x && marks[i].at.y - marks[i - 1].at.y < 1.5 * step;
        if (marks[i].shade != marks[first].shade || !is_next_above)
            return i;
    }
    return count;
}

/* Writes the path data of a rectangle that extends by `reach` around a run's points. */
static void write_run(const chart *m, poly_point bottom, poly_point top, double reach)
{
    poly_point low = within_drawing(m->page, (poly_point){bottom.x - reach, bottom.y - reach});
    poly_point high = within_drawing(m->page, (poly_point){top.x + reach, top.y + reach});
    page_number(m->out, "M", low.x);
    page_number(m->out, " ", low.y);
    page_number(m->out, "H", high.x);
    page_number(m->out, "V", high.y);
    page_number(m->out, "H", low.x);
    fputs("Z", m->out);
}

/* The cells of one shade are one path, and those above each other one rectangle. */
static void fill_cells(const chart *m, mark *marks, size_t count, double step, double reach)
{
    qsort(marks, count, sizeof *marks, by_shade);
    size_t runs = 0; /* in the open path */
    size_t first = 0;
    while (first < count) {
        size_t end = end_of_run(marks, count, first, step);
        if (runs == 0) {
            write_fill(m, "path", marks[first].shade);
            fputs("\" d=\"", m->out);
        }
        write_run(m, marks[first].at, marks[end - 1].at, reach);
        runs++;
        bool ends_shade = end == count || marks[end].shade != marks[first].shade;
        if (ends_shade || runs == RUNS_PER_PATH) {
            fputs("\"/>\n", m->out);
            runs = 0;
        }
        first = end;
    }
}

static int by_cell(const void *first, const void *second)
{
    const mark *a = first, *b = second;
    if (a->column != b->column)
        return compare_doubles(a->column, b->column);
    return compare_doubles(a->row, b->row);
}

/* The marks must be sorted by cell. */
static bool has_cell(const chart *m, double column, double row)
{
    mark key = {.column = column, .row = row};
    return bsearch(&key, m->marks.items, m->marks.count, sizeof key, by_cell) != NULL;
}

/* A strip along a wall belongs to cells whose middles are outside the shape. So the cells that lack
 * a neighbour are first drawn twice as wide. */
static void fill_strips(chart *m, double step)
{
    mark *marks = m->marks.items;
    const mark *end = marks + m->marks.count;
    ARRAY(mark) rim = {0};
    for (mark *own = marks; own < end; own++) {
        own->column = round((own->at.x - marks->at.x) / step);
        own->row = round((own->at.y - marks->at.y) / step);
    }
    qsort(marks, m->marks.count, sizeof *marks, by_cell);
    for (const mark *own = marks; own < end; own++) {
        bool inner =
            has_cell(m, own->column + 1, own->row) && has_cell(m, own->column - 1, own->row) &&
            has_cell(m, own->column, own->row + 1) && has_cell(m, own->column, own->row - 1);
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
    if (a->weight != b->weight)
        return compare_doubles(b->weight, a->weight);
    return compare_integers(a->order, b->order);
}

static double share_of_heaviest(const chart *m, const mark *own)
{
    return m->heaviest > 0 ? own->weight / m->heaviest : 1;
}

/* Draws the heavy dots under the light ones, and returns the radius of the heaviest. */
static double draw_dots(chart *m)
{
    mark *marks = m->marks.items;
    qsort(marks, m->marks.count, sizeof *marks, heavy_first);
    double shares = 0;
    for (size_t i = 0; i < m->marks.count; i++)
        shares += share_of_heaviest(m, &marks[i]);
    double radius = DOT_SCALE * m->page->zoom * sqrt(fabs(m->page->area) / shares);
    radius = fmin(fmax(radius, LEAST_RADIUS), LARGEST_RADIUS);
    fprintf(m->out, "<g class=\"points\"%s>\n",
            radius > LEAST_RIMMED_RADIUS ? " stroke=\"#1f2d3d\" stroke-width=\"0.25\"" : "");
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

/* The values are halved, so that their differences cannot overflow. */
static int shade_of(const chart *m, double value)
{
    double low = m->least / 2;
    double high = m->most / 2;
    if (high > low)
        return (int)lround((value / 2 - low) / (high - low) * (SHADES - 1));
    return SHADES - 1;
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
        own->shade = shade_of(&m, own->value);
    double step = kind == POLY_NONE ? 0 : find_step(&m);
    double radius = 0;
    if (step > 0)
        draw_cells(&m, step);
    else
        radius = draw_dots(&m);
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
