/* The columns of the units, any of which may hold the keys of a table of plans. */
#ifndef DISSOLVE_UNIT_FIELDS_H
#define DISSOLVE_UNIT_FIELDS_H

#include "common/words.h"

typedef ARRAY(poly_item *) item_list;

typedef struct unit_field {
    const char *name; /* null for the units' ids */
    words values;
    ARRAY(int32_t) at; /* by position in the input, from 0: one of `values`, or -1 */

    /* Whole numbers without their leading zeros, and for each its one value, or -1 if several
     * values have that number. They are listed when they are first needed. */
    words numbers;
    ARRAY(int32_t) owners;
} unit_field;

typedef struct unit_table {
    const item_list *units;
    size_t positions; /* the units, and the features that were skipped for having no polygon */
    words names;
    ARRAY(unit_field) fields; /* in the order of `names`; the last has the ids */
} unit_table;

extern unit_table unit_columns;

/* The two shares by which keys are told from plans. They are rules of thumb. */
static inline bool is_most(size_t part, size_t whole)
{
    return 2 * part > whole;
}

static inline bool is_nearly_all(size_t part, size_t whole)
{
    return 5 * part > 4 * whole;
}

/* A poly_column_fn. */
void unit_columns_take(void *unused, size_t position, poly_named_value column);
/* Once all the units are read. */
void unit_columns_finish(const item_list *units, size_t positions);
void unit_columns_free(void);

/* The field with a name, in any letter case; or null. */
unit_field *field_named(const char *name);
unit_field *field_of_ids(void);
int32_t value_of_unit(const unit_field *field, size_t unit);
/* Whether the field has more different values than half the number of units. */
bool tells_units_apart(const unit_field *field);
/* 0 or 1, if the units' ids count them from there; or else -1. */
long first_of_counting_ids(void);

/* The value that a key stands for, or -1. Failing its text, it is matched as a number. */
int32_t find_key(unit_field *field, const char *key);

/* The value of a whole number under a million, which may end in ".0"; or -1 for any other text.
 * Such numbers may well match by chance. */
long small_number(const char *text);

#endif
