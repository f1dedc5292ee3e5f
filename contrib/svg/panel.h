/* The pictures of one shape: a drawing, and its caption below. A shape has a panel for each kind of
 * value that its points have, or else just one. */
#ifndef SVG_PANEL_H
#define SVG_PANEL_H

#include "common/arrays.h"
#include "svg/layers.h"

/* Each text starts at the top left of its own space. */
typedef struct panel {
    char *drawing, *caption;
    double drawing_height, caption_height;
} panel;

typedef ARRAY(panel) panel_list;

/* Reads the geometry records of a valid shape, and holds their picture for panels_add. */
poly_status panels_prepare(poly_item *item, cross_section section, poly_error *error);

/* Adds the panels of an item, which may have been rejected, or have no shape. */
void panels_add(panel_list *panels, const poly_item *item);

#endif
