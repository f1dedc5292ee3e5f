/* What stands below a drawing, line after line: its scale, its legend, its id and its results. */
#ifndef SVG_CAPTION_H
#define SVG_CAPTION_H

#include "svg/page.h"

typedef struct caption {
    FILE *out;
    double y; /* how far down the panel is filled */
} caption;

/* `unit` is null if it is not known. */
void caption_scale_bar(caption *c, const page *p, const char *unit);

typedef enum swatch { LINE_SWATCH, DISC_SWATCH, AREA_SWATCH } swatch;

/* A line of the legend: a sample of a mark, with these SVG attributes, and what it stands for. */
void caption_key(caption *c, swatch shape, double radius, const char *style, const char *format,
                 ...) __attribute__((format(printf, 5, 6)));

/* Writes the colour for a share from 0 to 1, such as #281e6e. */
void write_colour(FILE *out, double share);
void caption_colour_bar(caption *c, const char *title, double least, double most);

/* The id, the results and any errors. It needs no shape. */
void caption_label(caption *c, const poly_item *item);

/* A number for reading, with four digits or all before its point: short_number(x).text. */
poly_number_text short_number(double value);
/* How a unit is written after a number. */
const char *unit_symbol(const char *unit);

#endif
