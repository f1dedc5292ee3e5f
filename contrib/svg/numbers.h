/* The numbers of a shape's corners and edges, as its records have them. */
#ifndef SVG_NUMBERS_H
#define SVG_NUMBERS_H

#include "svg/caption.h"

/* The page must be that of a valid shape. */
void numbers_draw(FILE *out, const page *p, caption *c);

#endif
