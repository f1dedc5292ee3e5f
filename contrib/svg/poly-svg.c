/* poly-svg: draws a stream. The panels wait until the end, when their number gives the layout. */
#include "command.h"
#include "output.h"

#include "svg/panel.h"

#include <math.h>

enum { MOST_DIAGONALS = 200000, WIDEST = 2400 };

static double angle = 90;
static bool angle_given;
static poly_point direction;

static poly_text rotating_paths; /* of the shape in hand */
static POLY_ARRAY(poly_text) panels;

static bool add_rotating(void *context, const poly_rotating *batch, size_t count)
{
    const task *t = context;
    for (size_t i = 0; i < count; i++)
        panel_add_rotating(&rotating_paths, t->shape, direction, &batch[i]);
    return true;
}

static poly_status take_rotating(task *t, const poly_rotating *batch, size_t count)
{
    add_rotating(t, batch, count);
    return POLY_OK;
}

static poly_status take_diagonals(task *t, const poly_diagonal *batch, size_t count)
{
    /* A filter may have left only one direction of each, so both are drawn. */
    return t->diagonals.count < MOST_DIAGONALS ? hold_diagonals(t, batch, count) : POLY_OK;
}

static poly_status run(task *t)
{
    if (angle_given && !t->rotating_count) {
        POLY_TRY(task_mesh(t));
        POLY_TRY(poly_rotating_each(t->mesh, add_rotating, t, &t->error));
    }
    if (t->diagonal_count > t->diagonals.count)
        format_message(&t->messages, t->file, t->draft->line, t->id,
                       "only the first %zu of %zu diagonals are drawn", t->diagonals.count,
                       t->diagonal_count);
    panel_draw(t, &rotating_paths);
    return POLY_OK;
}

static void take_panel(task *t)
{
    poly_text_free(&rotating_paths);
    if (!t->out.count && !t->rejected)
        return;
    panel_label(&t->out, t->id, poly_text_string(&t->results));
    if (!POLY_PUSH(panels, t->out))
        die_of_memory();
    t->out = (poly_text){0};
}

static void print_sheet(void)
{
    if (!panels.count)
        return;
    size_t columns =
        panels.count <= 4 ? panels.count : (size_t)ceil(sqrt(1.5 * (double)panels.count));
    size_t width = columns * PANEL,
           height = (panels.count + columns - 1) / columns * (PANEL + LABEL_HEIGHT);
    size_t shown = panels.count == 1 ? 2 * width : width < WIDEST ? width : WIDEST;
    poly_text out = {0};
    poly_text_format(
        &out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %zu %zu\" width=\"%zu\" "
        "height=\"%zu\" "
        "font-family=\"sans-serif\" text-anchor=\"middle\" stroke-linejoin=\"round\">\n<rect "
        "width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        width, height, shown, height * shown / width);
    for (size_t i = 0; i < panels.count; i++) {
        poly_text_format(&out, "<g class=\"panel\" transform=\"translate(%zu %zu)\">\n",
                         i % columns * PANEL, i / columns * (PANEL + LABEL_HEIGHT));
        output_text(&out);
        output_text(&panels.items[i]);
        poly_text_free(&panels.items[i]);
        poly_text_put(&out, "</g>\n");
    }
    poly_text_put(&out, "</svg>\n");
    output_text(&out);
    poly_text_free(&out);
}

static void prepare(void)
{
    double turned = fmod(angle, 180) * M_PI / 180;
    direction =
        fmod(angle, 90) == 0 ? poly_axis(turned != 0) : (poly_point){cos(turned), sin(turned)};
    settings.streams = settings.partial = true; /* whatever a filter has left is drawn */
}

static void parse_angle(const char *value)
{
    angle = parse_number("--angle", value);
}

int main(int argc, char **argv)
{
    static const option angle_option = {"angle", "DEGREES",
                                        "draw the rotating trapezoids at this angle", &angle_given,
                                        parse_angle};
    static const option *const options[] = {&angle_option, NULL};
    static const command svg = {
        .name = "poly-svg",
        .summary = "Draw each shape, with its records and results, on one sheet of SVG.",
        .options = options,
        .silent = true,
        .prepare = prepare,
        .run = run,
        .take_rotating = take_rotating,
        .take_diagonals = take_diagonals,
        .before_output = take_panel,
        .finish = print_sheet,
    };
    return run_command(&svg, argc, argv);
}
