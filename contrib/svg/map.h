/* A shape's points, coloured by their own values. */
#ifndef SVG_MAP_H
#define SVG_MAP_H

#include "svg/caption.h"

/* Draws the records of one kind, such as POLY_L2EACH, and adds their legend. For POLY_NONE it draws
 * the points with no values. */
void map_draw(FILE *out, const page *p, const poly_item *item, poly_kind kind, caption *c);

#endif
