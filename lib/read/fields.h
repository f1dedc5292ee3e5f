/* What options ask of a row or a feature, besides its id and its geometry. */
#ifndef POLY_READ_FIELDS_H
#define POLY_READ_FIELDS_H

#include "read/reader.h"

typedef enum poly_attribute {
    POLY_X_FIELD, /* of the point that stands for a polygon */
    POLY_Y_FIELD,
    POLY_WEIGHT_FIELD,
    POLY_GROUP_FIELD,
    POLY_FIELDS
} poly_attribute;

/* The name of the column or property, or null if none is asked for. */
const char *poly_field_name(const poly_reader *reader, poly_attribute field);
static inline bool poly_field_is_optional(const poly_reader *reader, poly_attribute field)
{
    return field == POLY_GROUP_FIELD && reader->group_optional;
}

/* The option that asks for it, for messages. */
const char *poly_field_option(poly_attribute field);

/* As the input spells them, and as numbers, which are NaN for other text. */
typedef struct poly_field_value {
    const char *text;
    double number;
} poly_field_value;

/* Takes those that are asked for, once the draft has the geometry of the row or feature. */
void poly_take_fields(poly_reader *reader, poly_draft *draft,
                      const poly_field_value values[POLY_FIELDS], long line);
/* The same, for a format in which each shape names its own columns. */
void poly_take_listed_fields(poly_reader *reader, poly_draft *draft, long line);

#endif
