/* The terms that stand at corners: `l2corner` and `beercorner`. */
#ifndef SVG_DOTS_H
#define SVG_DOTS_H

#include "svg/caption.h"

/* Draws them, and adds their legend. */
void dots_draw(FILE *out, const page *p, const poly_item *item, caption *c);

#endif
