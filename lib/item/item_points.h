/* Giving a shape its points. */
#ifndef POLY_ITEM_ITEM_POINTS_H
#define POLY_ITEM_ITEM_POINTS_H

#include "item/item.h"
#include "points/sites.h"

/* As poly_item_place_points, for a checked shape. Unless they `travel`, the points are not written
 * or measured again. It leaves them located in `sites`, which is to be freed in any case. */
poly_status poly_place_points(poly_entry *e, const poly_request *request, bool travel,
                              poly_sites *sites, poly_error *error);

/* Gives a shape the request's sources, or keeps its own, snapped or clipped. It fails if none is
 * left. */
poly_status poly_place_sources(poly_entry *e, const poly_request *request, poly_error *error);

#endif
