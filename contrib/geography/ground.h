/* From a shape's own coordinates to its system's degrees. */
#ifndef GEOGRAPHY_GROUND_H
#define GEOGRAPHY_GROUND_H

#include "geography/course.h"
#include "geography/systems.h"
#include "task.h"

#define MOST_CORNERS 20000000 /* the limit of poly(7) */

/* An edge that is straight on a map gets a corner at least every `step` degrees. Free the ground
 * in any case. */
poly_status ground_of(task *t, const poly_ring *rings, size_t count, const crs *source, double step,
                      ground *g);
/* The same for one line, in which an edge that is straight in degrees gets such corners too,
 * unless the step is infinite. */
poly_status ground_of_line(task *t, poly_ring line, const crs *source, double step, ground *g);

#endif
