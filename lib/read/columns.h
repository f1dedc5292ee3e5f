/* The columns or properties of one shape, by name: those that --fields takes along, and those that
 * a caller asks to be shown. */
#ifndef POLY_READ_COLUMNS_H
#define POLY_READ_COLUMNS_H

#include "base/set.h"
#include "read/draft.h"

/* A list of columns is a text in which each name and each value ends in a NUL. */
void poly_add_column(poly_text *list, const char *name, const char *value, size_t length);
/* The same, with both trimmed and in UTF-8. */
void poly_add_plain_column(poly_text *list, const char *name, const char *value);
/* Gets the column at `cursor`, which starts at 0, and moves that on. False after the last. */
bool poly_next_column(const poly_text *list, size_t *cursor, poly_named_value *column);
/* The value of the first column with just this name, or else with it in another letter case. Null
 * if there is neither, or if `name` is null. */
const char *poly_column_value(const poly_text *list, const char *name);

/* What is wanted of the columns of an input, and what has been seen of them. */
typedef struct poly_column_watch {
    const char *const *fields; /* as in poly_input */
    poly_column_fn *show;      /* may be null */

    /* These start at zero. Free `found.slots` and `names`. */
    poly_set found;  /* the numbers, from 1, of the fields that some shape has had */
    poly_text names; /* of the first shape that has any, for messages */
} poly_column_watch;

/* Once a draft has its position: shows its columns, sets its `fields`, and frees the rest. A
 * failure is that of the whole input. */
poly_status poly_settle_columns(poly_column_watch *watch, void *context, poly_draft *draft,
                                poly_error *error);
/* At the end of an input: fails for a field that no shape had. */
poly_status poly_check_fields(const poly_column_watch *watch, poly_error *error);

#endif
