/* --csv. Rows wait until the end, since only then is it known which measures the stream has. */
#ifndef CMD_TABLE_H
#define CMD_TABLE_H

#include "base/text.h"

/* Takes the result records of one shape. */
void table_add(const char *id, const poly_text *results);
void table_print(void);

#endif
