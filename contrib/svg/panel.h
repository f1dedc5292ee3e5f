/* The picture of one shape, in a square of PANEL units with its label below. */
#ifndef SVG_PANEL_H
#define SVG_PANEL_H

#include "svg/page.h"

/* The rotating trapezoids to draw. */
typedef struct cross_section {
    poly_point direction; /* of their chords */
    bool computed;        /* they are worked out if the item has none */
} cross_section;

/* Draws the shape and all the records that came with it. */
poly_status panel_draw(FILE *out, poly_item *item, cross_section section, poly_error *error);

/* The id and the results. It needs no shape. */
void panel_label(FILE *out, const poly_item *item);

#endif
