/* A plane sweep over a shape's edges, in any direction. It records enough that triangles and
 * trapezoids follow in linear time, with no search.
 *
 * "Left", "right" and "below" are meant with the sweep running to the right. Corners on one sweep
 * line are met from the bottom up, as if the sweep line leaned a little. */
#ifndef POLY_SHAPE_SWEEP_H
#define POLY_SHAPE_SWEEP_H

#include "shape/shape.h"

/* A corner that lies inside an edge. */
typedef struct poly_touch {
    int32_t edge, corner;
} poly_touch;

/* What a sweep finds out about rings that are not yet known to be valid. */
typedef struct poly_validity {
    POLY_ARRAY(poly_touch) touches;
    int32_t *shell;    /* by ring, the shell that it lies in; the caller supplies it, all -1 */
    bool *island;      /* by shell, whether it lies in a hole; the caller supplies it too */
    int32_t misplaced; /* the first edge with the interior on its wrong side, or -1 */
} poly_validity;

/* With `validity`, edges that cross or overlap are an error; without, the shape must be valid. */
poly_status poly_sweep_run(const poly_shape *shape, poly_point direction, poly_validity *validity,
                           poly_sweep *sweep, poly_error *error);

/* What a corner does to the regions between edges that the sweep line crosses. */
typedef enum poly_event {
    POLY_EVENT_START, /* opens a region */
    POLY_EVENT_SPLIT, /* splits one in two */
    POLY_EVENT_LOWER, /* lies on the lower side of one */
    POLY_EVENT_UPPER, /* lies on the upper side of one */
    POLY_EVENT_MERGE, /* joins two */
    POLY_EVENT_END    /* closes one */
} poly_event;

poly_event poly_sweep_event(const poly_shape *shape, const poly_sweep *sweep, int32_t corner);

#endif
