/* A result stays only while it is true. These drop the others, with a note. */
#ifndef POLY_ITEM_STALE_H
#define POLY_ITEM_STALE_H

#include "item/item.h"

/* Drops the results that depend on any of `changed`, which is a set of POLY_ON_ bits. The note
 * leaves out `measure`, whose results are about to be replaced anyway. */
void poly_drop_stale(poly_entry *e, unsigned changed, poly_kind measure, const char *why);

/* What is needed to tell later whether the points of an item have changed. */
typedef struct poly_points_mark {
    bool had_points;
    uint64_t places, weights;
} poly_points_mark;

poly_points_mark poly_mark_points(const poly_entry *e);
void poly_drop_if_points_changed(poly_entry *e, poly_points_mark before, poly_kind measure);

/* A filter such as awk may have changed the points behind the results' back. This drops the results
 * over points if their own fields show that. */
void poly_drop_if_points_edited(poly_entry *e, poly_kind measure);

/* The same for its sources. */
uint64_t poly_mark_sources(const poly_entry *e);
void poly_drop_if_sources_changed(poly_entry *e, uint64_t before, poly_kind measure);

/* Results follow a shape's diagonals, and so may be read after its points have been replaced. Call
 * this once they are in. */
void poly_drop_late_results(poly_entry *e);

#endif
