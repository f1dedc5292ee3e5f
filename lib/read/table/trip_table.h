/* Which columns of a table of trips hold their two ends. */
#ifndef POLY_READ_TABLE_TRIP_TABLE_H
#define POLY_READ_TABLE_TRIP_TABLE_H

#include "read/table/table.h"

/* The table's `header` is its first row, which may be a trip too. This stops the reader if the
 * columns cannot be told. */
void poly_find_ends(poly_table *table, int ends[2]);

#endif
