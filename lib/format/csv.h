/* Results as a table. The rows are held until the end, since only then is it known which measures
 * they have. */
#ifndef POLY_FORMAT_CSV_H
#define POLY_FORMAT_CSV_H

#include "result/list.h"

/* A value and an error for each measure, and then `connected`, `points` and `rejected`. */
enum { POLY_CSV_COLUMNS = 2 * POLY_KINDS + 3 };

/* Empty when zeroed. */
typedef struct poly_csv {
    poly_text cells; /* of all possible columns, each ending in a NUL */
    bool used[POLY_CSV_COLUMNS];
} poly_csv;

/* Makes the table show a measure's columns even if they stay empty. */
void poly_csv_show(poly_csv *csv, poly_kind measure);
/* `name` is the shape's id as plain text. */
void poly_csv_add_row(poly_csv *csv, const char *name, const poly_results *results);
/* Writes the table and frees it. It fails with POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_csv_close(poly_csv *csv, poly_write_fn *write, void *context);

#endif
