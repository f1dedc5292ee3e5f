/* Paths, sources, the farthest place, and the distance to the nearest source. */
#ifndef SVG_ROUTES_H
#define SVG_ROUTES_H

#include "svg/caption.h"

/* Draws the item's paths and sources, and its farthest place, and adds their legend. */
void routes_draw(FILE *out, const page *p, const poly_item *item, caption *c);

/* For an item whose l2from record is over its area: a new item with l2near records on a fine grid.
 * Otherwise null. */
poly_item *routes_distance_map(const page *p, const poly_item *item);

#endif
