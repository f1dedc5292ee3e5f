/* Result records to and from the poly format. */
#ifndef POLY_FORMAT_RESULTS_H
#define POLY_FORMAT_RESULTS_H

#include "result/list.h"

/* `id` is for a record that has none of its own. */
void poly_write_record(poly_text *out, const char *id, const poly_record *record);

/* Adds the result record in a line to those of the shape `id`. False if it is malformed. */
bool poly_parse_record(const char *line, const char *id, poly_results *results);

/* Adds what such a record should look like, such as "beer ID VALUE ERROR". */
void poly_write_record_form(poly_text *out, poly_kind kind);

#endif
