/* Taking a shape's points with it onto a map. */
#ifndef PROJECT_CARRY_H
#define PROJECT_CARRY_H

#include "geography/passage.h"
#include "project/choose.h"
#include "task.h"

typedef struct journey {
    const poly_item *file;  /* that has the points; null for a grid or the shape's own */
    const passage *passage; /* of the shape */
    const poly_ring *rings; /* on the map */
    size_t ring_count;
    const char *input; /* what messages call the file, if it is not one that was read */
} journey;

/* Sets the points that the task's shape is to have on the map, from the file, a grid or its own.
 * Their names last until the item gets other points. */
poly_status carry_points(task *t, const journey *j, point_list *points);

/* After the last shape: says how many points were kept inside by moving them. */
void carry_finish(void);

#endif
