/* The one table of the kinds of result. Storage, the poly format, the columns of tables and the
 * checks of a request all follow it. Other code never relies on the order of the kinds. */
#ifndef POLY_RESULT_KINDS_H
#define POLY_RESULT_KINDS_H

#include "poly.h"

typedef enum poly_field_type {
    POLY_NUMBER_FIELD,  /* a double; NaN if the record ended before it */
    POLY_WIDE_FIELD,    /* a long double */
    POLY_INDEX_FIELD,   /* an int64_t */
    POLY_START_FIELD,   /* the same, or -1 */
    POLY_HASH_FIELD,    /* a uint64_t, written as 16 hexadecimal digits */
    POLY_MEASURE_FIELD, /* a poly_kind, written as its name */
    POLY_WORD_FIELD,    /* a string with no blank */
    POLY_TEXT_FIELD     /* a string that runs to the end of the line */
} poly_field_type;

/* Where a field of a main result goes in the table of shapes. Measures share the columns
 * `connected`, `points` and `weight`. Any other field has a column such as l2_error. */
typedef enum poly_column {
    POLY_OWN_COLUMN,
    POLY_VALUE_COLUMN, /* it is named as the measure is */
    POLY_ERROR_COLUMN,
    POLY_CONNECTED_COLUMN,
    POLY_POINTS_COLUMN,
    POLY_WEIGHT_COLUMN
} poly_column;

typedef struct poly_field_info {
    const char *name; /* as poly(5) has it */
    poly_field_type type;
    size_t offset; /* in a poly_record */
    poly_column column;
} poly_field_info;

/* What a measure is a sum or an integral over. */
typedef enum poly_domain {
    POLY_OVER_AREA,      /* and no supplied records play a part */
    POLY_OVER_CHORDS,    /* in all directions, and so over rotating trapezoids */
    POLY_OVER_AXES,      /* the vertical and the horizontal chords */
    POLY_OVER_SITES,     /* pairs of corners, or of given points */
    POLY_OVER_WEIGHTS,   /* pairs of given points, drawn by their weights */
    POLY_OVER_POINT_SET, /* pairs of points, with no shape */
    POLY_OVER_PLACES     /* it is the greatest of some lengths, whatever points the shape has */
} poly_domain;

/* The length that a measure takes. L1 and L2 are along shortest paths within one part. */
typedef enum poly_metric {
    POLY_NO_LENGTH,
    POLY_STRAIGHT,
    POLY_TAXICAB,
    POLY_EUCLIDEAN
} poly_metric;

/* What a result depends on. Every result depends on the shape, so the table leaves that out. */
enum {
    POLY_ON_CORNER_NUMBERS = 1,
    POLY_ON_POINTS = 2,
    POLY_ON_WEIGHTS = 4,
    POLY_ON_SHAPE = 8,
    POLY_ON_SOURCES = 16
};

enum { POLY_MOST_KINDS = 64, POLY_MOST_FIELDS = 8 };

typedef struct poly_kind_info {
    const char *name;  /* null in the rows past the last kind */
    poly_kind measure; /* that writes it: itself for a main result or a path, or POLY_NONE */
    poly_subject subject;
    const poly_field_info *fields[POLY_MOST_FIELDS + 1]; /* after the id, ending in null */
    unsigned depends;
    int optional;       /* how many fields at the end may be missing */
    const char *legend; /* see poly_kind_legend */

    /* These are for measures only. */
    poly_domain domain;
    poly_metric metric;
    poly_kind over_points; /* the same measure over weighted points, or POLY_NONE */
} poly_kind_info;

extern const poly_kind_info poly_kinds[POLY_MOST_KINDS];

/* POLY_NONE if the word names no kind. */
poly_kind poly_kind_named(const char *word, size_t length);
/* The kind of record that a measure writes about a subject, or POLY_NONE. */
poly_kind poly_kind_about(poly_kind owner, poly_subject subject);

static inline bool poly_is_measure(poly_kind kind)
{
    return poly_kind_subject(kind) == POLY_OF_SHAPE;
}

static inline bool poly_takes_points(poly_kind measure)
{
    return poly_kinds[poly_over_points(measure)].depends & POLY_ON_POINTS;
}

/* Whether a measure is a mean of shortest paths, and so is over the pairs in one part. */
static inline bool poly_is_distance(const poly_kind_info *measure)
{
    return measure->metric == POLY_TAXICAB || measure->metric == POLY_EUCLIDEAN;
}

#endif
