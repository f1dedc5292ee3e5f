/* Which points are in some rings, or near them. The rings need not be valid: they then stand for
 * what --repair would make of them. */
#ifndef PROJECT_CHOOSE_H
#define PROJECT_CHOOSE_H

#include "geography/course.h"

typedef ARRAY(poly_weighted_point) point_list;

/* An item with just that shape, for placing points in. Free it with poly_item_free. */
poly_status scratch_item(const poly_ring *rings, size_t count, poly_item **item, poly_error *error);

typedef enum plane {
    FLAT,
    LONGITUDES, /* x repeats every 360 */
    GLOBE       /* and edges go as course.h says */
} plane;

/* Adds the points of `set` that are within `reach`, by increasing index. They stay where they are,
 * but for whole turns of longitude that bring them to the rings. `moved` is 0 for those inside. */
poly_status choose_points(const poly_ring *rings, size_t count, plane where, const poly_item *set,
                          double reach, point_list *chosen, poly_error *error);

/* Whether all the points are in the rings. It is quicker than to choose them, but may say no for a
 * point on an edge. */
bool holds_all(const poly_ring *rings, size_t count, const point_list *points);

/* Sorts by index. Of points with the same index, it keeps one that has moved least. */
void sort_points(point_list *points);

#endif
