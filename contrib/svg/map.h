/* A shape's points, coloured by their own values. */
#ifndef SVG_MAP_H
#define SVG_MAP_H

#include "svg/caption.h"

/* Draws the records of one kind, such as POLY_L2EACH, and adds their legend. For POLY_NONE it draws
 * the points with no values. `panel` tells this panel from all others on the sheet. */
void map_draw(FILE *out, const page *p, const poly_item *item, poly_kind kind, size_t panel,
              caption *c);

#endif
