/* The picture of one shape. Styles are attributes, which every viewer knows, and each layer is a
 * group with a class, for those who want to restyle it. */
#include "svg/panel.h"

#include "output.h"
#include "svg/dots.h"

#include <math.h>
#include <stdlib.h>

enum {
    LONGEST_LABEL = 40,
    LINE_HEIGHT = 17,
    LABEL_LINES = 3,
    PIECES_PER_PATH = 2000,
    MOST_DIAGONALS = 200000
};
enum { ROTATING, DIAGONALS, TRIANGLES, VERTICAL, HORIZONTAL, LAYERS };

/* Records come in any order, so each layer is collected by itself. */
typedef struct drawing {
    page page;
    poly_point direction;
    buffer layers[LAYERS];
    size_t counts[LAYERS];
} drawing;

/* Leaves out corners that would not show. */
static void draw_shape(FILE *out, const page *p, const poly_shape *shape)
{
    fputs("<path class=\"shape\" fill=\"#e8eef4\" fill-rule=\"evenodd\" stroke=\"#1f2d3d\" "
          "stroke-width=\"1.2\" d=\"",
          out);
    for (size_t r = 0; r < poly_shape_ring_count(shape); r++) {
        poly_ring ring = poly_shape_ring(shape, r);
        poly_point last = {-1, -1};
        for (size_t i = 0; i < ring.count; i++) {
            poly_point at = page_place(p, page_scale(p, ring.points[i]));
            if (hypot(at.x - last.x, at.y - last.y) < 0.05)
                continue;
            page_number(out, i ? "L" : "M", at.x);
            page_number(out, " ", at.y);
            last = at;
        }
        fputs("Z", out);
    }
    fputs("\"/>\n", out);
}

/* XML parsers limit the length of an attribute, so a layer has many paths. */
static void add_piece(drawing *d, int layer, const poly_point *points, size_t count)
{
    if (d->counts[layer]++ % PIECES_PER_PATH == PIECES_PER_PATH - 1)
        fputs("\"/>\n<path d=\"", d->layers[layer].file);
    page_polyline(d->layers[layer].file, &d->page, points, count);
}

/* A filter may have left only one direction of each diagonal, so both are drawn. */
static bool add_diagonals(void *context, const poly_diagonal *batch, size_t count)
{
    drawing *d = context;
    const poly_point *at = d->page.corners;
    for (size_t i = 0; i < count; i++)
        if (d->counts[DIAGONALS] < MOST_DIAGONALS)
            add_piece(d, DIAGONALS, (poly_point[]){at[batch[i].from], at[batch[i].to]}, 2);
        else
            d->counts[DIAGONALS]++;
    return true;
}

static void add_triangles(drawing *d, const poly_mesh *mesh)
{
    const poly_point *at = d->page.corners;
    for (size_t i = 0; i < poly_mesh_triangle_count(mesh); i++) {
        poly_triangle t = poly_mesh_triangle(mesh, i);
        add_piece(d, TRIANGLES, (poly_point[]){at[t.corner[0]], at[t.corner[1]], at[t.corner[2]]},
                  3);
    }
}

static bool add_axis_trapezoids(void *context, const poly_axis_trapezoid *batch, size_t count)
{
    drawing *d = context;
    for (const poly_axis_trapezoid *t = batch; t < batch + count; t++) {
        poly_point p[4] = {{t->wall[0], t->low[0]},
                           {t->wall[1], t->low[1]},
                           {t->wall[1], t->high[1]},
                           {t->wall[0], t->high[0]}};
        for (int k = 0; k < 4; k++)
            p[k] = page_scale(&d->page, t->axis ? (poly_point){p[k].y, p[k].x} : p[k]);
        add_piece(d, t->axis ? HORIZONTAL : VERTICAL, p, 4);
    }
    return true;
}

/* Positive where the chords' direction is turned left of the one between two corners. */
static double turn_from(const drawing *d, int32_t from, int32_t to)
{
    return poly_cross_product(d->page.corners[from], d->page.corners[to], (poly_point){0, 0},
                              d->direction);
}

/* Where the chord through a pivot meets an edge. */
static poly_point on_edge(const drawing *d, int32_t edge, int32_t pivot)
{
    poly_point a = d->page.corners[edge], b = d->page.corners[d->page.next[edge]];
    double run = turn_from(d, edge, d->page.next[edge]),
           t = run != 0 ? turn_from(d, edge, pivot) / run : 0;
    return run != 0 ? (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)}
                    : d->page.corners[pivot];
}

/* Draws those that have chords in the direction. */
static bool add_rotating(void *context, const poly_rotating *batch, size_t count)
{
    static const char *const colours[] = {"#fbd5a5", "#bfe3c6", "#bcd7f2", "#f3c1cf",
                                          "#d9ccf0", "#f4ecaa", "#b9e5e2"};
    drawing *d = context;
    FILE *out = d->layers[ROTATING].file;
    d->counts[ROTATING] += count;
    for (const poly_rotating *t = batch; t < batch + count; t++) {
        double first = turn_from(d, t->first[0], t->first[1]),
               last = turn_from(d, t->last[0], t->last[1]);
        if (last == 0 || (first != 0 && (first > 0) == (last > 0)))
            continue;
        poly_point p[4] = {on_edge(d, t->bottom, t->left), on_edge(d, t->bottom, t->right),
                           on_edge(d, t->top, t->right), on_edge(d, t->top, t->left)};
        fprintf(out, "<path fill=\"%s\" d=\"", colours[(t->bottom + 3 * (int64_t)t->top) % 7]);
        page_polyline(out, &d->page, p, 4);
        fputs("\"/>\n", out);
    }
    return true;
}

static poly_status add_records(drawing *d, poly_item *item, bool computed, poly_error *error)
{
    poly_status status =
        poly_supplied_each(item, add_diagonals, add_rotating, add_axis_trapezoids, d, error);
    if (status != POLY_OK)
        return status;
    if (item->mesh)
        add_triangles(d, item->mesh);
    if (d->counts[DIAGONALS] > MOST_DIAGONALS)
        say_about(item, "only the first %d of %zu diagonals are drawn", MOST_DIAGONALS,
                  d->counts[DIAGONALS]);
    if (!computed || d->counts[ROTATING])
        return POLY_OK;
    status = poly_item_add(item, POLY_TRIANGLES, NULL, error);
    return status == POLY_OK ? poly_rotating_each(item->mesh, add_rotating, d, error) : status;
}

static void draw_layers(FILE *out, const drawing *d)
{
    static const char *const styles[LAYERS][2] = {[DIAGONALS] = {"diagonals", "#c2410c"},
                                                  [TRIANGLES] = {"triangles", "#2563a8"},
                                                  [VERTICAL] = {"vertical", "#15803d"},
                                                  [HORIZONTAL] = {"horizontal", "#9333ea"}};
    if (d->layers[ROTATING].size)
        fprintf(out, "<g class=\"rotating\" stroke=\"#475569\" stroke-width=\"0.4\">\n%s</g>\n",
                d->layers[ROTATING].text);
    for (int layer = DIAGONALS; layer < LAYERS; layer++)
        if (d->counts[layer])
            fprintf(out,
                    "<g class=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"><path "
                    "d=\"%s\"/></g>\n",
                    styles[layer][0], styles[layer][1],
                    layer == DIAGONALS && d->counts[layer] > 1000 ? "0.1" : "0.5",
                    d->layers[layer].text);
}

poly_status panel_draw(FILE *out, poly_item *item, cross_section section, poly_error *error)
{
    drawing d = {.page = page_of(item->shape), .direction = section.direction};
    for (int layer = 0; layer < LAYERS; layer++)
        buffer_open(&d.layers[layer]);
    poly_status status = add_records(&d, item, section.computed, error);
    for (int layer = 0; layer < LAYERS; layer++)
        buffer_close(&d.layers[layer]);
    if (status == POLY_OK) {
        draw_shape(out, &d.page, item->shape);
        draw_layers(out, &d);
        dots_draw(out, &d.page, item);
    }
    for (int layer = 0; layer < LAYERS; layer++)
        free(d.layers[layer].text);
    page_free(&d.page);
    return status;
}

typedef struct label {
    FILE *out;
    int lines;
    char pending[80]; /* one measure, which waits for a second to share its line */
} label;

static void add_line(label *l, const char *text)
{
    if (l->lines > LABEL_LINES)
        return;
    fprintf(l->out, "<text x=\"%d\" y=\"%d\" font-size=\"%d\">", PANEL / 2,
            PANEL + 20 + l->lines * LINE_HEIGHT, l->lines ? 14 : 17);
    page_text(l->out, text, l->lines++ ? LONGEST_LABEL + 12 : LONGEST_LABEL);
    fputs("</text>\n", l->out);
}

static bool add_result(void *context, const poly_record *record)
{
    label *l = context;
    if (record->kind == POLY_ERROR)
        add_line(l, record->cause);
    if (record->kind > POLY_VISPAIRS)
        return true;
    char own[40], both[sizeof l->pending + sizeof own + 2];
    snprintf(own, sizeof own, "%s %.*g", poly_kind_name(record->kind),
             record->kind == POLY_VISPAIRS ? 16 : 6, record->value);
    if (*l->pending) {
        snprintf(both, sizeof both, "%s, %s", l->pending, own);
        add_line(l, both);
    }
    snprintf(l->pending, sizeof l->pending, "%s", *l->pending ? "" : own);
    return true;
}

void panel_label(FILE *out, const poly_item *item)
{
    label l = {out, 0, ""};
    add_line(&l, item->name);
    poly_results_each(item, add_result, &l);
    if (*l.pending)
        add_line(&l, l.pending);
}
