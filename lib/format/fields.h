/* The fields of one record of the poly format. */
#ifndef POLY_FORMAT_FIELDS_H
#define POLY_FORMAT_FIELDS_H

#include "base/decimal.h"
#include "base/text.h"

#include <string.h>

typedef struct poly_field {
    const char *text;
    size_t length;
} poly_field;

/* Takes the next field; an empty one at the end of the line or at a comment. */
static inline poly_field poly_next_field(const char **at)
{
    while (poly_is_blank(**at))
        ++*at;
    poly_field field = {*at, 0};
    while (*field.text != '#' && **at && **at != '\n' && !poly_is_blank(**at))
        ++*at;
    field.length = (size_t)(*at - field.text);
    return field;
}

static inline bool poly_field_is(poly_field field, const char *word)
{
    return field.length == strlen(word) && memcmp(field.text, word, field.length) == 0;
}

static inline bool poly_no_more_fields(const char *at)
{
    return poly_next_field(&at).length == 0;
}

static inline bool poly_field_ends(char c)
{
    return poly_is_blank(c) || c == '\0' || c == '\n' || c == '#';
}

/* Takes a whole number from -1 up to nine digits. */
static inline bool poly_next_index(const char **at, int32_t *value)
{
    const char *text = *at;
    while (poly_is_blank(*text))
        text++;
    const char *first = text;
    uint32_t number = 0;
    for (; poly_is_digit(*text); text++)
        number = number * 10 + (uint32_t)(*text - '0');
    *value = (int32_t)(number & INT32_MAX);
    if (text == first && text[0] == '-' && text[1] == '1') {
        *value = -1;
        text += 2;
    }
    *at = text;
    return text > first && text - first <= 9 && poly_field_ends(*text);
}

static inline bool poly_next_indices(const char **at, int32_t *values, int count)
{
    for (int i = 0; i < count; i++)
        if (!poly_next_index(at, &values[i]))
            return false;
    return true;
}

static inline bool poly_next_number(const char **at, double *value)
{
    while (poly_is_blank(**at))
        ++*at;
    const char *end = poly_parse_double(*at, value);
    if (end)
        *at = end;
    return end && poly_field_ends(*end);
}

#endif
