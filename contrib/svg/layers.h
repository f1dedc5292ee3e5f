/* The geometry records of a shape: triangles, diagonals and trapezoids. */
#ifndef SVG_LAYERS_H
#define SVG_LAYERS_H

#include "svg/caption.h"

/* The rotating trapezoids to draw. */
typedef struct cross_section {
    poly_point direction; /* of their chords */
    bool computed;        /* they are worked out if the item has none */
} cross_section;

/* Reads and draws the records that came with the shape, and adds their legend. After a failure it
 * has drawn nothing. */
poly_status layers_draw(FILE *out, const page *p, poly_item *item, cross_section section,
                        caption *c, poly_error *error);

#endif
