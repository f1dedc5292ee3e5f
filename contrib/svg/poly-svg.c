/* poly-svg: draws a stream. The panels wait until the end, when their number gives the layout. */
#include "command.h"
#include "svg/panel.h"

#include <math.h>
#include <string.h>

/* The layout of a sheet, which was chosen by eye. Its proportions are counted in panels. */
enum { MOST_IN_ONE_ROW = 4, USUAL_COLUMNS = 6, MOST_ROWS_PER_COLUMN = 6, GAP = 16 };
#define COLUMNS_PER_ROW 1.5 /* until there are USUAL_COLUMNS */

static cross_section section = {{0, 1}, false};
static panel_list panels;

static poly_status draw(task *t)
{
    return panels_prepare(t->item, section, &t->error);
}

static void keep_panels(const task *t)
{
    if (t->item->shape || has_result(t->item, POLY_ERROR))
        panels_add(&panels, t->item);
}

/* A sheet is never shrunk, since its text would be too. A large one grows downwards, and is
 * scrolled. */
static size_t count_columns(void)
{
    if (panels.count <= MOST_IN_ONE_ROW)
        return panels.count;
    double count = (double)panels.count;
    double most = fmax(USUAL_COLUMNS, sqrt(count / MOST_ROWS_PER_COLUMN));
    return (size_t)ceil(fmin(sqrt(COLUMNS_PER_ROW * count), most));
}

/* The drawings of a row stand on one line, so that their captions start level. */
static panel measure_row(size_t first, size_t columns)
{
    panel row = {NULL, NULL, 0, 0};
    for (size_t i = first; i < first + columns && i < panels.count; i++) {
        row.drawing_height = fmax(row.drawing_height, panels.items[i].drawing_height);
        row.caption_height = fmax(row.caption_height, ceil(panels.items[i].caption_height) + GAP);
    }
    return row;
}

static void print_panel(const panel *p, size_t x, double baseline)
{
    output_format("<g class=\"panel\" transform=\"translate(%zu %.0f)\">\n", x,
                  baseline - p->drawing_height);
    output_write(NULL, p->drawing, strlen(p->drawing));
    output_format("<g class=\"caption\" transform=\"translate(0 %.0f)\">\n%s</g>\n</g>\n",
                  p->drawing_height, p->caption);
    free(p->drawing);
    free(p->caption);
}

static void print_sheet(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    if (!panels.count)
        return;
    size_t columns = count_columns();
    size_t width = columns * PANEL;
    size_t zoom = panels.count <= 2 ? 2 : 1;
    double height = 0, y = 0;
    for (size_t first = 0; first < panels.count; first += columns) {
        panel row = measure_row(first, columns);
        height += row.drawing_height + row.caption_height;
    }
    output_format("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %zu %.0f\" "
                  "width=\"%zu\" height=\"%.0f\" "
                  "font-family=\"sans-serif\" font-size=\"%d\" stroke-linejoin=\"round\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                  width, height, zoom * width, (double)zoom * height, SMALL_TEXT);
    for (size_t first = 0; first < panels.count; first += columns) {
        panel row = measure_row(first, columns);
        for (size_t i = first; i < first + columns && i < panels.count; i++)
            print_panel(&panels.items[i], (i - first) * PANEL, y + row.drawing_height);
        y += row.drawing_height + row.caption_height;
    }
    output_format("</svg>\n");
    free(panels.items);
}

/* A multiple of a right angle gets an exact direction, which cos and sin would not give. */
static void parse_angle(const char *value)
{
    double degrees = parse_number("--angle", value);
    double radians = fmod(degrees, 180) * M_PI / 180;
    if (fmod(degrees, 90) != 0)
        section.direction = (poly_point){cos(radians), sin(radians)};
    else if (radians == 0)
        section.direction = (poly_point){1, 0};
    else
        section.direction = (poly_point){0, 1};
    section.computed = true;
}

int main(int argc, char **argv)
{
    static const option own[] = {
        {"angle", "DEGREES", "draw the rotating trapezoids at this angle", .parse = parse_angle},
        {"numbers", .help = "number the corners and the edges, as the records do"},
        {.name = NULL}};
    static const synopsis command = {
        .name = "poly-svg",
        .summary = "Draw each shape, with its records and results, on one sheet of SVG.",
        .options = "angle repair | | | numbers",
        .own = own};
    parse_options(&command, argc, argv);
    return run_command(&(plan){.name = command.name,
                               .own_output = true,
                               .serial = true,
                               .compute = draw,
                               .report = keep_panels,
                               .finish = print_sheet});
}
