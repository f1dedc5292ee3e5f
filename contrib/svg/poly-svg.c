/* poly-svg: draws a stream. The panels wait until the end, when their number gives the layout. */
#include "command.h"
#include "common/arrays.h"
#include "svg/panel.h"

#include <math.h>
#include <string.h>

enum { WIDEST = 2400 };

static cross_section section = {{0, 1}, false};
static buffer panel; /* of the current shape */
static ARRAY(char *) panels;

static poly_status draw(task *t)
{
    buffer_open(&panel);
    return panel_draw(panel.file, t->item, section, &t->error);
}

static void keep_panel(const task *t)
{
    if (!panel.file && !has_result(t->item, POLY_ERROR))
        return;
    if (!panel.file)
        buffer_open(&panel);
    panel_label(panel.file, t->item);
    buffer_close(&panel);
    PUSH(panels, panel.text);
    panel = (buffer){NULL, NULL, 0};
}

static void print_sheet(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    if (!panels.count)
        return;
    size_t columns =
        panels.count <= 4 ? panels.count : (size_t)ceil(sqrt(1.5 * (double)panels.count));
    size_t width = columns * PANEL,
           height = (panels.count + columns - 1) / columns * (PANEL + LABEL_HEIGHT);
    size_t shown = panels.count == 1 ? 2 * width : width < WIDEST ? width : WIDEST;
    output_format("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %zu %zu\" width=\"%zu\" "
                  "height=\"%zu\" "
                  "font-family=\"sans-serif\" text-anchor=\"middle\" stroke-linejoin=\"round\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                  width, height, shown, height * shown / width);
    for (size_t i = 0; i < panels.count; i++) {
        output_format("<g class=\"panel\" transform=\"translate(%zu %zu)\">\n", i % columns * PANEL,
                      i / columns * (PANEL + LABEL_HEIGHT));
        output_write(NULL, panels.items[i], strlen(panels.items[i]));
        output_format("</g>\n");
        free(panels.items[i]);
    }
    output_format("</svg>\n");
    free(panels.items);
}

static void parse_angle(settings *s, const char *value)
{
    (void)s;
    double angle = parse_number("--angle", value), turned = fmod(angle, 180) * M_PI / 180;
    section.direction = fmod(angle, 90) == 0 ? (poly_point){turned == 0, turned != 0}
                                             : (poly_point){cos(turned), sin(turned)};
    section.computed = true;
}

int main(int argc, char **argv)
{
    static const option angle = {"angle", "DEGREES", "draw the rotating trapezoids at this angle",
                                 parse_angle, false};
    static const option *const options[] = {&angle, &option_repair, NULL};
    static const synopsis command = {
        .name = "poly-svg",
        .summary = "Draw each shape, with its records and results, on one sheet of SVG.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_command(&(plan){.name = command.name,
                               .settings = &s,
                               .own_output = true,
                               .serial = true,
                               .compute = draw,
                               .report = keep_panel,
                               .finish = print_sheet});
}
