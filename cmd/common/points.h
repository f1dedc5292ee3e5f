/* The notes that the commands which take points give once for a whole run. */
#ifndef CMD_POINTS_H
#define CMD_POINTS_H

#include "options.h"

/* Counts what became of the points for one shape, in the order of the input. `file` is the item of
 * --points, or null. The shape has `clipped` fewer points than it came with. */
void points_count(const poly_item *file, const poly_item *shape, size_t clipped);
/* After the last shape: says how many points were left out or moved. */
void points_report(const poly_item *file);

/* Warns once if a file's points declare no system, and seem to be in degrees while the shape is on
 * a map. */
void points_check_units(const poly_item *file, const poly_item *shape);
/* Notes --clip and --snap where they have nothing to act on. */
void points_check_options(const poly_item *shape, bool has_points);

/* Says how many of a shape's sources were moved into it, and that `clipped` were left out. */
void sources_report(const poly_item *shape, size_t clipped);

#endif
