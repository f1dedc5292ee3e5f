/* Notes on what a map does to a shape. */
#ifndef PROJECT_REMARKS_H
#define PROJECT_REMARKS_H

#include "geography/mapping.h"

/* Notes lengths that are off by over 1%, and corners that were added on a map that was chosen. */
void remark_on_map(const poly_item *item, const mapping *m, bool is_chosen);

#endif
