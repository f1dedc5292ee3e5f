/* The distances between a shape's points, which go to the writer as they are found. */
#ifndef POLY_ITEM_PAIR_RECORDS_H
#define POLY_ITEM_PAIR_RECORDS_H

#include "item/item.h"
#include "measure/measurement.h"

/* For a measurement over the item's points that has been finished. */
poly_status poly_write_pairs(poly_entry *e, const poly_measurement *m, poly_error *error);

#endif
