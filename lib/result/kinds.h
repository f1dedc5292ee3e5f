/* The one table of the kinds of result. Storage, the poly format and CSV columns all follow it. */
#ifndef POLY_RESULT_KINDS_H
#define POLY_RESULT_KINDS_H

#include "poly.h"

typedef enum poly_field_type {
    POLY_NUMBER_FIELD,  /* a double; NaN if the record ended before it */
    POLY_WIDE_FIELD,    /* a long double */
    POLY_INDEX_FIELD,   /* an int64_t */
    POLY_HASH_FIELD,    /* a uint64_t, written as 16 hexadecimal digits */
    POLY_MEASURE_FIELD, /* a poly_kind, written as its name */
    POLY_WORD_FIELD,    /* a string with no blank */
    POLY_TEXT_FIELD     /* a string that runs to the end of the line */
} poly_field_type;

typedef struct poly_field_info {
    const char *name; /* as poly(5) has it */
    poly_field_type type;
    size_t offset; /* in a poly_record */
} poly_field_info;

enum { POLY_KINDS = POLY_ERROR + 1, POLY_MOST_FIELDS = 8 };

typedef struct poly_kind_info {
    const char *name;
    poly_kind measure; /* whose results it is among: itself for a main result, or POLY_NONE */
    int optional;      /* how many fields at the end may be missing */
    const poly_field_info *fields[POLY_MOST_FIELDS + 1]; /* after the id, ending in null */
} poly_kind_info;

extern const poly_kind_info poly_kinds[POLY_KINDS];

/* POLY_NONE if the word names no kind. */
poly_kind poly_kind_named(const char *word, size_t length);

static inline bool poly_is_main_result(poly_kind kind)
{
    return kind != POLY_NONE && poly_kinds[kind].measure == kind;
}

/* Whether a kind has the field at this offset in a poly_record. */
bool poly_kind_has(poly_kind kind, size_t offset);

#endif
