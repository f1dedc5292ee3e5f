/* Tables with a row for each corner or point. */
#ifndef POLY_READ_TABLE_COORDINATE_TABLE_H
#define POLY_READ_TABLE_COORDINATE_TABLE_H

#include "read/table/table.h"

void poly_read_coordinate_table(poly_table *table);

#endif
