/* Taking a shape's points with it onto a map. */
#ifndef PROJECT_CARRY_H
#define PROJECT_CARRY_H

#include "project/choose.h"
#include "project/systems.h"
#include "task.h"

typedef struct journey {
    const poly_item *file;  /* that has the points; null for a grid or the shape's own */
    const crs *source;      /* of the shape; null for WGS 84 */
    PJ *onto_map;           /* from WGS 84; null if the shape is on the map already */
    double metres;          /* in the map's unit; 0 if that is an angle */
    const poly_ring *rings; /* on the map */
    size_t ring_count;
    const char *input; /* what messages call the file, if it is not one that was read */
} journey;

/* Sets the points that the task's shape is to have on the map, from the file, a grid or its own.
 * Their names last until the item gets other points. */
poly_status carry_points(task *t, const journey *j, point_list *points);

/* After the last shape: says how many points were kept inside by moving them, and frees what is
 * held. */
void carry_finish(void);

#endif
