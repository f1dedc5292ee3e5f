/* A panel is drawn from the bottom up: the shape's area, its points' cells, its geometry records,
 * its boundary, the terms at its corners, its paths and sources, its numbers, and its faults. */
#include "svg/panel.h"

#include "common/item_rings.h"
#include "svg/dots.h"
#include "svg/map.h"
#include "svg/numbers.h"
#include "svg/routes.h"
#include "task.h"

#include <math.h>

#define FAULT_STYLE "fill=\"none\" stroke=\"#dc2626\" stroke-width=\"2\""

enum { FAULT_RADIUS = 7 };

/* The picture of the current item's geometry records, from panels_prepare until panels_add. */
static struct {
    bool ready;
    buffer drawing, legend;
    double legend_height;
} records;

/* It has no corners if the item has no rings. */
static page page_for(const poly_item *item)
{
    outline o = rings_of_item(item);
    page p = o.corners.count ? page_of(o.rings.items, o.rings.count) : (page){.count = 0};
    outline_free(&o);
    return p;
}

poly_status panels_prepare(poly_item *item, cross_section section, poly_error *error)
{
    page p = page_for(item);
    buffer_open(&records.drawing);
    buffer_open(&records.legend);
    caption c = {records.legend.file, 0};
    poly_status status = layers_draw(records.drawing.file, &p, item, section, &c, error);
    buffer_close(&records.drawing);
    buffer_close(&records.legend);
    records.legend_height = c.y;
    records.ready = true;
    page_free(&p);
    return status;
}

typedef struct faults {
    FILE *out;
    const page *page;
    int count;
} faults;

/* Reads a place "(x y)" from its opening bracket. Returns false if the text is something else. */
static bool parse_place(const char *bracket, poly_point *place)
{
    char *blank, *end;
    place->x = strtod(bracket + 1, &blank);
    place->y = strtod(blank, &end);
    return *blank == ' ' && end != blank && *end == ')';
}

/* Every message gives a place as "(x y)", and that of the fault first. */
static bool mark_faults(void *context, const poly_record *record)
{
    faults *f = context;
    if (record->kind != POLY_ERROR)
        return true;
    for (const char *at = strchr(record->cause, '('); at; at = strchr(at + 1, '(')) {
        poly_point given;
        if (!parse_place(at, &given))
            continue;
        poly_point place = page_place(f->page, page_scale(f->page, given));
        bool is_on_page =
            place.x >= 0 && place.x <= PANEL && place.y >= 0 && place.y <= f->page->height;
        if (!is_on_page)
            continue;
        page_number(f->out, "<circle class=\"fault\" " FAULT_STYLE " cx=\"", place.x);
        page_number(f->out, "\" cy=\"", place.y);
        fprintf(f->out, "\" r=\"%d\"/>\n", FAULT_RADIUS);
        f->count++;
        break;
    }
    return true;
}

static void draw_rings(FILE *out, const page *p, const char *attributes)
{
    fprintf(out, "<path %s d=\"", attributes);
    page_rings(out, p);
    fputs("\"/>\n", out);
}

static size_t size_of(buffer *b)
{
    fflush(b->file);
    return b->size;
}

static void draw(buffer *drawing, const page *p, const poly_item *item, poly_kind kind, caption *c)
{
    FILE *out = drawing->file;
    caption_scale_bar(c, p, item->crs.unit);
    draw_rings(
        out, p,
        item->shape
            ? "class=\"shape\" fill=\"#e8eef4\" fill-rule=\"evenodd\" stroke=\"#1f2d3d\""
            : "class=\"rejected\" fill=\"#fde8e8\" fill-rule=\"evenodd\" stroke=\"#7f1d1d\"");
    size_t before = size_of(drawing);
    poly_item *distances = kind == POLY_NONE ? routes_distance_map(p, item) : NULL;
    map_draw(out, p, distances ? distances : item, distances ? POLY_L2NEAR : kind, c);
    poly_item_free(distances);
    if (records.ready && records.drawing.size) {
        fputs(records.drawing.text, out);
        page_number(c->out, "<g transform=\"translate(0 ", c->y);
        fprintf(c->out, ")\">\n%s</g>\n", records.legend.text);
        c->y += records.legend_height;
    }
    if (size_of(drawing) > before)
        draw_rings(out, p,
                   "class=\"boundary\" fill=\"none\" stroke=\"#1f2d3d\" stroke-width=\"0.7\"");
    dots_draw(out, p, item, c);
    routes_draw(out, p, item, c);
    if (item->shape && has_option("numbers"))
        numbers_draw(out, p, c);
    faults f = {out, p, 0};
    poly_results_each(item, mark_faults, &f);
    if (f.count)
        caption_key(c, DISC_SWATCH, FAULT_RADIUS, FAULT_STYLE, "the place of the fault");
}

static void add_panel(panel_list *panels, const page *p, const poly_item *item, poly_kind kind)
{
    buffer drawing, text;
    buffer_open(&drawing);
    buffer_open(&text);
    caption c = {text.file, 0};
    if (p->count)
        draw(&drawing, p, item, kind, &c);
    caption_label(&c, item);
    buffer_close(&drawing);
    buffer_close(&text);
    PUSH(*panels, (panel){drawing.text, text.text, p->height, c.y});
}

void panels_add(panel_list *panels, const poly_item *item)
{
    page p = page_for(item);
    size_t before = panels->count;
    for (poly_kind kind = POLY_NONE + 1; p.count && poly_kind_name(kind); kind++)
        if (poly_kind_subject(kind) == POLY_OF_POINT && has_result(item, kind))
            add_panel(panels, &p, item, kind);
    if (panels->count == before)
        add_panel(panels, &p, item, POLY_NONE);
    page_free(&p);
    if (records.ready) {
        free(records.drawing.text);
        free(records.legend.text);
    }
    records.ready = false;
}
