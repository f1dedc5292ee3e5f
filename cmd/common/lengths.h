/* The warnings that the commands which measure lengths give once in a run. */
#ifndef CMD_LENGTHS_H
#define CMD_LENGTHS_H

#include "options.h"

/* If the shape is in degrees, or on Mercator's map. `points` is the item of --points, or null. */
void note_units_of_length(const poly_item *shape, const poly_item *points);
/* If its rings touch, and --pinches is not given. */
void note_pinches(const poly_item *shape);

#endif
