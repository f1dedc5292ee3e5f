/* Styles are attributes, which every viewer knows, and each layer is a group with a class, for
 * those who want to restyle it. */
#include "svg/layers.h"

#include "output.h"

#include <math.h>
#include <stdlib.h>

enum { PIECES_PER_PATH = 2000, MOST_DIAGONALS = 200000 };
/* More diagonals than this are drawn with a finer line. It was chosen by eye. */
enum { MANY_DIAGONALS = 1000 };
enum { ROTATING, DIAGONALS, TRIANGLES, VERTICAL, HORIZONTAL, LAYERS };

/* Records come in any order, so each layer is collected by itself. */
typedef struct drawing {
    page page;
    poly_point direction;
    buffer layers[LAYERS];
    size_t counts[LAYERS];
} drawing;

/* XML parsers limit the length of an attribute, so a layer has many paths. */
static void add_piece(drawing *d, int layer, const poly_point *points, size_t count)
{
    d->counts[layer]++;
    if (d->counts[layer] % PIECES_PER_PATH == 0)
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
    int32_t end = d->page.next[edge];
    double run = turn_from(d, edge, end);
    if (run == 0) /* The edge is parallel to the chord. */
        return d->page.corners[pivot];
    double t = turn_from(d, edge, pivot) / run;
    poly_point a = d->page.corners[edge];
    poly_point b = d->page.corners[end];
    return (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/* Draws the rotating trapezoids whose range of directions includes that of the drawing. A range
 * includes its first direction, and not its last. */
static bool add_rotating(void *context, const poly_rotating *batch, size_t count)
{
    static const char *const colours[] = {"#fbd5a5", "#bfe3c6", "#bcd7f2", "#f3c1cf",
                                          "#d9ccf0", "#f4ecaa", "#b9e5e2"};
    drawing *d = context;
    FILE *out = d->layers[ROTATING].file;
    d->counts[ROTATING] += count;
    for (const poly_rotating *t = batch; t < batch + count; t++) {
        double first = turn_from(d, t->first[0], t->first[1]);
        double last = turn_from(d, t->last[0], t->last[1]);
        bool is_in_range = last != 0 && (first == 0 || (first > 0) != (last > 0));
        if (!is_in_range)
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

static void draw_all(FILE *out, const drawing *d, caption *c)
{
    static const struct {
        const char *class, *colour, *legend;
    } styles[LAYERS] = {[DIAGONALS] = {"diagonals", "#c2410c", "diagonals"},
                        [TRIANGLES] = {"triangles", "#2563a8", "triangles"},
                        [VERTICAL] = {"vertical", "#15803d", "vertical trapezoids"},
                        [HORIZONTAL] = {"horizontal", "#9333ea", "horizontal trapezoids"}};
    if (d->layers[ROTATING].size) {
        fprintf(out, "<g class=\"rotating\" stroke=\"#475569\" stroke-width=\"0.4\">\n%s</g>\n",
                d->layers[ROTATING].text);
        caption_key(c, AREA_SWATCH, 0, "fill=\"#fbd5a5\" stroke=\"#475569\" stroke-width=\"0.4\"",
                    "rotating trapezoids, at %.4g\xc2\xb0",
                    atan2(d->direction.y, d->direction.x) * 180 / M_PI);
    }
    for (int layer = DIAGONALS; layer < LAYERS; layer++) {
        if (!d->counts[layer])
            continue;
        char stroke[40];
        snprintf(stroke, sizeof stroke, "stroke=\"%s\"", styles[layer].colour);
        bool is_crowded = layer == DIAGONALS && d->counts[layer] > MANY_DIAGONALS;
        fprintf(out, "<g class=\"%s\" fill=\"none\" %s stroke-width=\"%s\"><path d=\"%s\"/></g>\n",
                styles[layer].class, stroke, is_crowded ? "0.1" : "0.5", d->layers[layer].text);
        caption_key(c, LINE_SWATCH, 0, stroke, "%s", styles[layer].legend);
    }
}

poly_status layers_draw(FILE *out, const page *p, poly_item *item, cross_section section,
                        caption *c, poly_error *error)
{
    drawing d = {.page = *p, .direction = section.direction};
    for (int layer = 0; layer < LAYERS; layer++)
        buffer_open(&d.layers[layer]);
    poly_status status = add_records(&d, item, section.computed, error);
    for (int layer = 0; layer < LAYERS; layer++)
        buffer_close(&d.layers[layer]);
    if (status == POLY_OK)
        draw_all(out, &d, c);
    for (int layer = 0; layer < LAYERS; layer++)
        free(d.layers[layer].text);
    return status;
}
