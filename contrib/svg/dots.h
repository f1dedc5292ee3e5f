/* The results that stand at points: `sees` and `l2corner`. */
#ifndef SVG_DOTS_H
#define SVG_DOTS_H

#include "svg/page.h"

void dots_draw(FILE *out, const page *p, const poly_item *item);

#endif
