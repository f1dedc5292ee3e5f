/* Captions. No font is known here, so lines are broken for one whose letters are as wide as
 * DejaVu's. */
#include "svg/caption.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum {
    LEFT = 18,
    KEY_WIDTH = 30,
    LINE_HEIGHT = 17,
    TITLE_TEXT = 16,
    LETTERS = 44,
    TITLE_LETTERS = 30,
    MOST_LINES = 8,
    BANDS = 48
};

poly_number_text short_number(double value)
{
    poly_number_text number;
    bool shows_whole = fabs(value) >= 1000 && fabs(value) < 1e10;
    snprintf(number.text, sizeof number.text, shows_whole ? "%.0f" : "%.4g", value);
    return number;
}

const char *unit_symbol(const char *unit)
{
    if (!unit)
        return "units";
    if (strcmp(unit, "metre") == 0)
        return "m";
    if (strcmp(unit, "degree") == 0)
        return "degrees";
    return unit;
}

static void put_text(caption *c, double x, const char *attributes, const char *text, size_t longest)
{
    page_number(c->out, "<text x=\"", x);
    page_number(c->out, "\" y=\"", c->y - 4);
    fprintf(c->out, "\"%s>", attributes);
    page_text(c->out, text, longest);
    fputs("</text>\n", c->out);
}

/* The last blank that leaves a line short enough, and is not inside a place "(x y)"; or null. */
static const char *find_break(const char *text, size_t letters)
{
    const char *blank = memrchr(text, ' ', letters + 1);
    if (!blank)
        return NULL;
    const char *before = memrchr(text, ' ', (size_t)(blank - text));
    bool splits_place = before && before[1] == '(' && blank[-1] != ')';
    return splits_place ? before : blank;
}

static void put_lines(caption *c, double x, const char *attributes, const char *text,
                      size_t letters)
{
    for (int lines = 1; *text; lines++) {
        bool needs_break = strlen(text) > letters && lines < MOST_LINES;
        const char *blank = needs_break ? find_break(text, letters) : NULL;
        c->y += LINE_HEIGHT;
        if (!blank) {
            put_text(c, x, attributes, text, letters);
            return;
        }
        char line[LETTERS + 1] = "";
        memcpy(line, text, (size_t)(blank - text));
        put_text(c, x, attributes, line, letters);
        text = blank + 1;
    }
}

/* The greatest length up to `most` that is 1, 2 or 5 times a power of ten. */
static long double round_length(long double most)
{
    long double power = powl(10, floorl(log10l(most)));
    if (most >= 5 * power)
        return 5 * power;
    if (most >= 2 * power)
        return 2 * power;
    return power;
}

/* The bar takes at most a third of the panel. */
void caption_scale_bar(caption *c, const page *p, const char *unit)
{
    long double length = round_length(ldexpl(PANEL / 3.0 / p->zoom, -p->scale));
    double width = (double)ldexpl(length, p->scale) * p->zoom;
    bool kilometres = unit && strcmp(unit, "metre") == 0 && length >= 1000;
    char text[100];
    snprintf(text, sizeof text, "%Lg %s", kilometres ? length / 1000 : length,
             kilometres ? "km" : unit_symbol(unit));
    if (strcmp(text, "1 units") == 0 || strcmp(text, "1 degrees") == 0)
        text[strlen(text) - 1] = '\0';
    c->y += 12;
    fprintf(c->out, "<g class=\"scale\"><path fill=\"none\" stroke=\"#1f2d3d\" d=\"M%d", LEFT);
    page_number(c->out, " ", c->y - 12);
    page_number(c->out, "v5h", width);
    fputs("v-5\"/>", c->out);
    put_text(c, LEFT + width + 6, "", text, 26);
    fputs("</g>\n", c->out);
}

void caption_key(caption *c, swatch shape, double radius, const char *style, const char *format,
                 ...)
{
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* A large disc needs room above and below its line. */
    double spare = fmax(radius - LINE_HEIGHT / 2.0 + 1, 0);
    c->y += spare;
    double middle = c->y + LINE_HEIGHT / 2.0;
    fprintf(c->out, "<g class=\"legend\"><path %s d=\"", style);
    if (shape == DISC_SWATCH) {
        page_disc(c->out, (poly_point){LEFT + 12, middle}, radius);
    } else {
        fprintf(c->out, "M%d", LEFT + 2);
        page_number(c->out, " ", shape == LINE_SWATCH ? middle : middle - 5);
        fputs(shape == LINE_SWATCH ? "h20" : "h20v10h-20Z", c->out);
    }
    fputs("\"/>", c->out);
    put_lines(c, LEFT + KEY_WIDTH, "", text, LETTERS - 4);
    fputs("</g>\n", c->out);
    c->y += spare;
}

/* From dark blue through teal to yellow, which also rises evenly in grey. */
void write_colour(FILE *out, double share)
{
    static const int stops[3][3] = {{40, 30, 110}, {30, 150, 140}, {250, 225, 40}};
    int stop = share >= 0.5 ? 1 : 0;
    const int *from = stops[stop];
    const int *to = stops[stop + 1];
    double along = 2 * share - stop;
    fputs("#", out);
    for (int i = 0; i < 3; i++)
        fprintf(out, "%02x", from[i] + (int)(along * (to[i] - from[i])));
}

void caption_colour_bar(caption *c, const char *title, double least, double most)
{
    double width = PANEL - 2 * LEFT;
    fputs("<g class=\"colour-bar\">\n", c->out);
    put_lines(c, LEFT, "", title, LETTERS);
    for (int band = 0; band < BANDS; band++) { /* each covers the rest, so that no seam shows */
        fputs("<path fill=\"", c->out);
        write_colour(c->out, most > least ? (band + 0.5) / BANDS : 1);
        page_number(c->out, "\" d=\"M", LEFT + width * band / BANDS);
        page_number(c->out, " ", c->y);
        page_number(c->out, "H", LEFT + width);
        page_number(c->out, "v10H", LEFT + width * band / BANDS);
        fputs("Z\"/>", c->out);
    }
    c->y += 10 + LINE_HEIGHT;
    if (most > least) {
        put_text(c, LEFT, "", short_number(least).text, LETTERS);
        put_text(c, LEFT + width, " text-anchor=\"end\"", short_number(most).text, LETTERS);
    }
    put_text(c, PANEL / 2.0, " text-anchor=\"middle\"", short_number(least / 2 + most / 2).text,
             LETTERS);
    fputs("</g>\n", c->out);
}

typedef struct label {
    caption *caption;
    const char *unit;
} label;

/* Writes a result's value. An estimate is shown to the second digit of its error, and the error is
 * rounded up. */
static void format_value(char *text, size_t size, const poly_record *record)
{
    double value = record->value;
    double place = 0; /* the power of ten of the last digit shown */
    double error = 0;
    if (record->error > 0) {
        place = floor(log10(record->error)) - 1;
        error = ceil(record->error / pow(10, place)) * pow(10, place);
    }
    if (!(error > 0)) {
        bool shows_whole = record->kind == POLY_VISPAIRS || (value >= 1e6 && value < 1e12);
        snprintf(text, size, shows_whole ? "%.0f" : "%.6g", value);
        return;
    }
    bool fits_without_exponent = place >= -12 && fabs(value) + error < 1e12;
    if (record->kind == POLY_LONGESTPATH) {
        snprintf(text, size, "%.6g to %.6g", value, value + record->error);
    } else if (fits_without_exponent) {
        int decimals = (int)fmax(-place, 0);
        snprintf(text, size, "%.*f \xc2\xb1 %.*f", decimals, value, decimals, error);
    } else {
        snprintf(text, size, "%.6g \xc2\xb1 %.2g", value, error);
    }
}

static bool add_result(void *context, const poly_record *record)
{
    const label *l = context;
    if (record->kind == POLY_ERROR)
        put_lines(l->caption, LEFT, " fill=\"#b91c1c\"",
                  *record->cause ? record->cause : "rejected", LETTERS);
    if (poly_kind_subject(record->kind) != POLY_OF_SHAPE)
        return true;
    char text[200], number[80];
    format_value(number, sizeof number, record);
    bool has_unit = poly_is_length(record->kind) && l->unit;
    snprintf(text, sizeof text, "%s %s%s%.40s", poly_kind_name(record->kind), number,
             has_unit ? " " : "", has_unit ? unit_symbol(l->unit) : "");
    put_lines(l->caption, LEFT, " font-size=\"13\"", text, LETTERS - 4);
    return true;
}

void caption_label(caption *c, const poly_item *item)
{
    c->y += 6;
    fputs("<g class=\"label\">\n", c->out);
    char attributes[60];
    snprintf(attributes, sizeof attributes, " font-size=\"%d\" font-weight=\"bold\"", TITLE_TEXT);
    put_lines(c, LEFT, attributes, item->name, TITLE_LETTERS);
    poly_results_each(item, add_result, &(label){c, item->crs.unit});
    fputs("</g>\n", c->out);
}
