/* Checking an item: its rings first, and then the records that it came with. */
#ifndef POLY_ITEM_CHECK_H
#define POLY_ITEM_CHECK_H

#include "item/item.h"
#include "sight/tiling.h"

/* Whoever wants the diagonals and rotating trapezoids as they are read. Either callback may be
 * null, and may fail with POLY_NO_MEMORY or POLY_STOPPED. */
typedef struct poly_consumer {
    poly_status (*diagonals)(void *context, const poly_diagonal *batch, size_t count);
    poly_status (*rotating)(void *context, const poly_rotating *batch, size_t count);
    void *context;
    poly_tiling_rule rule;
    bool whole; /* set if rotating trapezoids came, and tile the shape */
} poly_consumer;

/* Checks the rings if need be. Then it reads the item to its end, checks its records, and passes
 * them on to the writer. Once that is done, later calls do nothing. */
poly_status poly_check_records(poly_entry *e, poly_consumer *consumer, poly_error *error);

#endif
