/* The points that an item holds. */
#ifndef POLY_ITEM_POINT_SET_H
#define POLY_ITEM_POINT_SET_H

#include "mesh/point_index.h"
#include "read/draft.h"

/* Empty when zeroed. */
typedef struct poly_point_set {
    poly_weighted_point *own; /* null if the item's points are another item's */
    poly_text names;          /* of those that are not in a draft or in another item */
    poly_point_index *index;  /* while the points are its own */
    const char *path;         /* of the input that their lines are in */
    bool weighted;            /* the input gave weights */
    bool as_read;             /* the draft's records of them still hold */
} poly_point_set;

void poly_point_set_free(poly_point_set *set);

/* Replaces the item's points with `own`, which it takes over even if it fails. The old names are
 * kept. False if memory ran out. */
bool poly_point_set_adopt(poly_point_set *set, poly_item *item, poly_weighted_point *own,
                          size_t count);

/* Moves the points of a draft to its item. It rejects the draft if that fails. */
void poly_point_set_take(poly_point_set *set, poly_item *item, poly_draft *draft);

#endif
