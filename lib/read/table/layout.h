/* Input that comes in rows: WKT by itself, tables with a geometry column, and tables of corners. */
#ifndef POLY_READ_TABLE_LAYOUT_H
#define POLY_READ_TABLE_LAYOUT_H

#include "read/reader.h"

void poly_read_rows(poly_reader *reader);

#endif
