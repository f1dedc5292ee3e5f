/* Tables with no geometry, whose rows go to the caller as they are. */
#ifndef POLY_READ_TABLE_PLAIN_H
#define POLY_READ_TABLE_PLAIN_H

#include "read/reader.h"

void poly_read_plain_table(poly_reader *reader);

#endif
