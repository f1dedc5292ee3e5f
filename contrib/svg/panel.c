/* The picture of one shape. Styles are attributes, which every viewer knows, and each layer is a
 * group with a class, for those who want to restyle it. */
#include "svg/panel.h"

#include "exact/predicates.h"
#include "format/fields.h"
#include "format/geometry.h"
#include "format/id.h"

enum { MARGIN = 18, LONGEST_LABEL = 40, LINE_HEIGHT = 17, PIECES_PER_PATH = 2000 };

/* From working units. */
static poly_point on_page(const poly_shape *shape, poly_point p)
{
    double width = shape->high.x - shape->low.x, height = shape->high.y - shape->low.y,
           zoom = (PANEL - 2 * MARGIN) / fmax(width, height);
    return (poly_point){PANEL / 2.0 + (p.x - shape->low.x - width / 2) * zoom,
                        PANEL / 2.0 - (p.y - shape->low.y - height / 2) * zoom};
}

static void add_rounded(poly_text *out, const char *before, double value)
{
    poly_text_number(out, before, round(value * 100) / 100 + 0.0);
}

static void add_polyline(poly_text *out, const poly_shape *shape, const poly_point *points,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        poly_point p = on_page(shape, points[i]);
        add_rounded(out, i ? "L" : "M", p.x);
        add_rounded(out, " ", p.y);
    }
    poly_text_put(out, count > 2 ? "Z" : "");
}

static void open_layer(poly_text *out, const char *name, const char *colour, const char *width)
{
    poly_text_format(out,
                     "<g class=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"><path d=\"",
                     name, colour, width);
}

/* XML parsers limit the length of an attribute. */
static void add_piece(poly_text *out, const poly_shape *shape, const poly_point *points,
                      size_t count, size_t index)
{
    if (index % PIECES_PER_PATH == PIECES_PER_PATH - 1)
        poly_text_put(out, "\"/>\n<path d=\"");
    add_polyline(out, shape, points, count);
}

static void close_layer(poly_text *out)
{
    poly_text_put(out, "\"/></g>\n");
}

/* Leaves out corners that would not show. */
static void draw_shape(poly_text *out, const poly_shape *shape)
{
    poly_text_put(out, "<path class=\"shape\" fill=\"#e8eef4\" fill-rule=\"evenodd\" "
                       "stroke=\"#1f2d3d\" stroke-width=\"1.2\" d=\"");
    for (int32_t r = 0; r < shape->ring_count; r++) {
        poly_span ring = shape->rings[r].corners;
        poly_point last = {-1, -1};
        for (int32_t c = ring.first; c < ring.end; c++) {
            poly_point p = on_page(shape, shape->at[c]);
            if (poly_distance(p, last) < 0.05)
                continue;
            add_rounded(out, c == ring.first ? "M" : "L", p.x);
            add_rounded(out, " ", p.y);
            last = p;
        }
        poly_text_put(out, "Z");
    }
    poly_text_put(out, "\"/>\n");
}

static void draw_records(poly_text *out, const task *t)
{
    const poly_shape *shape = t->shape;
    const poly_point *at = shape->at;
    const poly_draft *draft = t->draft;
    if (t->diagonals.count) {
        open_layer(out, "diagonals", "#c2410c", t->diagonals.count > 1000 ? "0.1" : "0.5");
        for (size_t i = 0; i < t->diagonals.count; i++)
            add_piece(out, shape,
                      (poly_point[]){at[t->diagonals.items[i].from], at[t->diagonals.items[i].to]},
                      2, i);
        close_layer(out);
    }
    if (draft->triangles.count) {
        open_layer(out, "triangles", "#2563a8", "0.5");
        for (size_t i = 0; i < draft->triangles.count; i++) {
            const int32_t *c = draft->triangles.items[i].corner;
            add_piece(out, shape, (poly_point[]){at[c[0]], at[c[1]], at[c[2]]}, 3, i);
        }
        close_layer(out);
    }
    for (int axis = 0; axis < 2; axis++) {
        if (!t->chosen[axis])
            continue;
        open_layer(out, axis ? "horizontal" : "vertical", axis ? "#9333ea" : "#15803d", "0.5");
        for (size_t i = 0; i < draft->trapezoids.count; i++) {
            const double *n = draft->trapezoids.items[i].numbers;
            poly_point p[4] = {{n[0], n[2]}, {n[1], n[3]}, {n[1], n[5]}, {n[0], n[4]}};
            for (int k = 0; k < 4; k++)
                p[k] = poly_to_working(shape, axis ? (poly_point){p[k].y, p[k].x} : p[k]);
            if (draft->trapezoids.items[i].axis == axis)
                add_piece(out, shape, p, 4, i);
        }
        close_layer(out);
    }
}

static poly_point on_edge(const poly_shape *shape, int32_t edge, int32_t pivot,
                          poly_point direction)
{
    poly_point a = shape->at[edge], b = shape->at[shape->next[edge]], origin = {0, 0};
    double run = poly_cross(a, b, origin, direction),
           t = run != 0 ? poly_cross(a, shape->at[pivot], origin, direction) / run : 0;
    return run != 0 ? (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)} : shape->at[pivot];
}

void panel_add_rotating(poly_text *paths, const poly_shape *shape, poly_point direction,
                        const poly_rotating *trapezoid)
{
    static const char *const colours[] = {"#fbd5a5", "#bfe3c6", "#bcd7f2", "#f3c1cf",
                                          "#d9ccf0", "#f4ecaa", "#b9e5e2"};
    const poly_rotating *t = trapezoid;
    const poly_point *at = shape->at, origin = {0, 0};
    int after_first = poly_cross_sign(at[t->first[0]], at[t->first[1]], origin, direction);
    int before_last = poly_cross_sign(origin, direction, at[t->last[0]], at[t->last[1]]);
    if (before_last == 0 || after_first == -before_last)
        return;
    poly_point p[4] = {on_edge(shape, t->bottom, t->left, direction),
                       on_edge(shape, t->bottom, t->right, direction),
                       on_edge(shape, t->top, t->right, direction),
                       on_edge(shape, t->top, t->left, direction)};
    poly_text_format(paths, "<path fill=\"%s\" d=\"",
                     colours[(t->bottom + 3 * (int64_t)t->top) % 7]);
    add_polyline(paths, shape, p, 4);
    poly_text_put(paths, "\"/>\n");
}

/* A `sees` or `l2corner` record. */
typedef struct dot {
    poly_point at;
    double value;
} dot;

/* Moves on to the next record of a kind, whose value is its field number `field` after X and Y. */
static bool next_dot(const char **lines, const char *kind, int field, dot *d)
{
    for (const char *end; (end = strchr(*lines, '\n'));) {
        const char *at = *lines;
        *lines = end + 1;
        bool good = poly_field_is(poly_next_field(&at), kind) && poly_next_field(&at).length &&
                    poly_next_field(&at).length && poly_next_number(&at, &d->at.x) &&
                    poly_next_number(&at, &d->at.y);
        for (int i = 0; good && i <= field; i++)
            good = poly_next_number(&at, &d->value);
        if (good && d->value >= 0 && isfinite(d->at.x + d->at.y + d->value))
            return true;
    }
    return false;
}

/* From dark blue, for few, through teal to yellow. */
static void add_colour(poly_text *out, double share)
{
    static const int stops[3][3] = {{40, 30, 110}, {30, 150, 140}, {250, 225, 40}};
    int stop = share >= 0.5;
    poly_text_put(out, " fill=\"#");
    for (int i = 0; i < 3; i++)
        poly_text_format(out, "%02x",
                         stops[stop][i] +
                             (int)((2 * share - stop) * (stops[stop + 1][i] - stops[stop][i])));
    poly_text_put(out, "\"");
}

/* Points are coloured by their value. Corners have it as their area. */
static void draw_dots(poly_text *out, const task *t, bool corners)
{
    const char *kind = corners ? "l2corner" : "sees", *all = poly_text_string(&t->draft->results);
    double least = INFINITY, most = 0;
    int count = 0;
    dot d;
    for (const char *lines = all; next_dot(&lines, kind, corners, &d); count++) {
        least = fmin(least, d.value);
        most = fmax(most, d.value);
    }
    if (count == 0)
        return;
    poly_text_put(out, corners ? "<g class=\"corners\" fill=\"#dc2626\" fill-opacity=\"0.6\">\n"
                               : "<g class=\"points\">\n");
    const poly_shape *shape = t->shape;
    double extent = fmax(shape->high.x - shape->low.x, shape->high.y - shape->low.y);
    double radius =
        fmin(fmax(0.5 * (PANEL - 2 * MARGIN) / extent * sqrt(shape->area / count), 0.3), 6);
    for (const char *lines = all; next_dot(&lines, kind, corners, &d);) {
        poly_point p = on_page(shape, poly_to_working(shape, d.at));
        add_rounded(out, "<circle cx=\"", p.x);
        add_rounded(out, "\" cy=\"", p.y);
        add_rounded(out, "\" r=\"", corners ? 16 * sqrt(most > 0 ? d.value / most : 0) : radius);
        poly_text_put(out, "\"");
        if (!corners)
            add_colour(out, most > least ? (d.value - least) / (most - least) : 1);
        poly_text_put(out, "/>\n");
    }
    poly_text_put(out, "</g>\n");
    if (!corners)
        poly_text_format(out,
                         "<text x=\"%d\" y=\"%d\" font-size=\"11\" fill=\"#556\">a point sees from "
                         "%.0f (dark) to %.0f (light)</text>\n",
                         PANEL / 2, PANEL - 2, least, most);
}

void panel_draw(task *t, const poly_text *rotating_paths)
{
    draw_shape(&t->out, t->shape);
    if (rotating_paths->count)
        poly_text_format(&t->out,
                         "<g class=\"rotating\" stroke=\"#475569\" stroke-width=\"0.4\">\n%s</g>\n",
                         rotating_paths->items);
    t->out.failed |= rotating_paths->failed;
    draw_records(&t->out, t);
    draw_dots(&t->out, t, false);
    draw_dots(&t->out, t, true);
}

/* Escapes UTF-8 text, and cuts it short at a whole character. */
static void add_escaped(poly_text *out, const char *text, size_t longest)
{
    for (size_t shown = 0; *text; text++) {
        shown += (*text & 0xc0) != 0x80;
        if (shown > longest) {
            poly_text_put(out, "...");
            return;
        }
        bool no_character =
            strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
        const char *entity = *text == '&'    ? "&amp;"
                             : *text == '<'  ? "&lt;"
                             : *text == '>'  ? "&gt;"
                             : *text == '"'  ? "&quot;"
                             : *text == '\'' ? "&apos;"
                                             : NULL;
        if (entity || no_character || (unsigned char)*text < ' ')
            poly_text_put(out, entity ? entity : " ");
        else
            poly_text_add(out, text, 1);
        text += no_character ? 2 : 0;
    }
}

static void add_text(poly_text *out, int line, const char *text, size_t length)
{
    poly_text plain = {0};
    poly_id_unescape(&plain, text, length);
    poly_text_format(out, "<text x=\"%d\" y=\"%d\" font-size=\"%d\">", PANEL / 2,
                     PANEL + 20 + line * LINE_HEIGHT, line ? 14 : 17);
    add_escaped(out, poly_text_string(&plain), line ? LONGEST_LABEL + 12 : LONGEST_LABEL);
    poly_text_put(out, "</text>\n");
    out->failed |= plain.failed;
    poly_text_free(&plain);
}

void panel_label(poly_text *out, const char *id, const char *results)
{
    add_text(out, 0, id, strlen(id));
    poly_text line = {0};
    int lines = 0, measures = 0;
    for (const char *end; (end = strchr(results, '\n')) && lines < 3; results = end + 1) {
        poly_field kind = poly_next_field(&results);
        double value;
        poly_next_field(&results);
        if (poly_field_is(kind, "error")) {
            poly_next_field(&results);
            add_text(out, ++lines, results, (size_t)(end - results));
        } else if (poly_is_one_of(kind.text, kind.length, "beer l1 l2 vispairs") &&
                   poly_next_number(&results, &value)) {
            poly_text_format(&line, *kind.text == 'v' ? "%s%.*s %.0f" : "%s%.*s %.6g",
                             line.count ? ", " : "", (int)kind.length, kind.text, value);
            if (++measures % 2 == 0) {
                add_text(out, ++lines, line.items, line.count);
                line.count = 0;
            }
        }
    }
    if (line.count && lines < 3)
        add_text(out, ++lines, line.items, line.count);
    poly_text_free(&line);
}
