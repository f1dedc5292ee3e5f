/* Tables with a row for each shape, and its geometry in one column. */
#ifndef POLY_READ_TABLE_GEOMETRY_TABLE_H
#define POLY_READ_TABLE_GEOMETRY_TABLE_H

#include "read/table/table.h"

/* False, with no row taken, if the columns of x and y are to be read instead. */
bool poly_read_geometry_table(poly_table *table);

#endif
