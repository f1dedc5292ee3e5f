/* The results of one shape, in order. There may be one for each of millions of points, so a record
 * is stored as just the fields of its kind. */
#ifndef POLY_RESULT_LIST_H
#define POLY_RESULT_LIST_H

#include "base/text.h"
#include "result/kinds.h"

/* Empty when zeroed. A failed allocation shows in `bytes.failed`. */
typedef struct poly_results {
    poly_text bytes;
} poly_results;

/* Copies a record, with its strings. A null string is taken as empty, and an empty id stands for
 * that of the shape. */
void poly_results_add(poly_results *results, const poly_record *record);

/* Sets the `corners` of a record to these, and adds it. */
void poly_results_add_path(poly_results *results, poly_record record, const poly_point *corners,
                           size_t count);

/* Gets the record at `cursor`, which starts at 0, and moves that on. False after the last. The
 * record's strings last until the results change. */
bool poly_results_next(const poly_results *results, size_t *cursor, poly_record *record);

/* Keeps only the records for which `keep` returns true. */
void poly_results_filter(poly_results *results, poly_record_fn *keep, void *context);
/* Drops the records of one measure, or none for POLY_NONE. */
void poly_results_drop(poly_results *results, poly_kind measure);

bool poly_results_have(const poly_results *results, poly_kind kind);
/* The cause in the first error record, or null. */
const char *poly_results_rejection(const poly_results *results);

#endif
