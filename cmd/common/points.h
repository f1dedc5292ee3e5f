/* What the commands that take points have in common: their options, and one note for a whole run.
 */
#ifndef CMD_POINTS_H
#define CMD_POINTS_H

#include "options.h"

extern const option option_points, option_grid, option_clip, option_weight, option_snap;

/* Exits if those options do not fit together. */
void points_check_options(const settings *s);

/* Counts what became of the points for one shape, in the order of the input. `file` is the item of
 * --points, or null. The shape has `clipped` fewer points than it came with. */
void points_count(const poly_item *file, const poly_item *shape, size_t clipped);
/* After the last shape: says how many points were left out or moved. */
void points_report(const settings *s, const poly_item *file);

/* Warns once if a file's points declare no system, and seem to be in degrees while the shape is on
 * a map. */
void points_check_units(const poly_item *file, const poly_item *shape);

#endif
