/* A set of weighted points: those of a point file, or those that travel with a shape. */
#ifndef POLY_POINTS_POINT_SET_H
#define POLY_POINTS_POINT_SET_H

#include "base/text.h"
#include "points/point_index.h"

/* Empty when zeroed. */
typedef struct poly_point_set {
    const poly_weighted_point *points; /* `own`, or those of another set */
    size_t count;
    poly_weighted_point *own;
    poly_text names;         /* of the points whose names are not in a draft or in another set */
    poly_point_index *index; /* null while the points are another set's */
    const char *path;        /* of the input that their lines are in */
    bool weighted;           /* the input gave weights */
    bool of_sources;         /* messages call them so */
    bool as_read;            /* they have not changed since they were read */
} poly_point_set;

void poly_point_set_free(poly_point_set *set);

/* Replaces the points with `own`, which it takes over even if it fails. The old names are kept.
 * False if memory ran out. */
bool poly_point_set_adopt(poly_point_set *set, poly_weighted_point *own, size_t count);

/* Replaces the points with a copy of these and of their names, once it has checked them. */
poly_status poly_point_set_copy(poly_point_set *set, const poly_weighted_point *points,
                                size_t count, poly_error *error);

/* An item's point, or its source, that has this index, or null. */
const poly_weighted_point *poly_point_numbered(const poly_item *item, int64_t index);
const poly_weighted_point *poly_source_numbered(const poly_item *item, int64_t index);
/* A new array of their places, or null if memory ran out. */
poly_point *poly_places_of(const poly_weighted_point *points, size_t count);

#endif
