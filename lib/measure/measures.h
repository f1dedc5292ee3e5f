/* The one table of the measures. Other code asks for these properties, and never for a name. */
#ifndef POLY_MEASURE_MEASURES_H
#define POLY_MEASURE_MEASURES_H

#include "integral/kernel.h"

/* What a measure is a sum or an integral over. */
typedef enum poly_domain {
    POLY_OVER_CHORDS,   /* in all directions, and so over rotating trapezoids */
    POLY_OVER_AXES,     /* the vertical and the horizontal chords */
    POLY_OVER_BOUNDARY, /* pairs of points on the rings */
    POLY_OVER_SITES,    /* pairs of given points in a shape */
    POLY_OVER_WEIGHTS,  /* the same, drawn by their weights */
    POLY_OVER_POINT_SET /* pairs of points, with no shape */
} poly_domain;

/* A measure with a metric is a mean over the pairs in one part, and over area it is sampled around
 * holes. */
typedef enum poly_metric { POLY_NO_METRIC, POLY_TAXICAB, POLY_EUCLIDEAN } poly_metric;

typedef struct poly_measure_info {
    poly_kind kind;
    poly_domain domain;
    poly_metric metric;
    poly_integral integral;  /* over chords */
    const char *closed_form; /* its functions for bc, or null */
    bool has_corner_terms;
    poly_kind over_points; /* the same measure over weighted points */
    poly_kind each, pair;  /* the kinds of record for one point, and for a pair */
} poly_measure_info;

/* Null if the kind is no measure. */
const poly_measure_info *poly_measure_of(poly_kind kind);

static inline bool poly_is_distance(const poly_measure_info *measure)
{
    return measure->metric != POLY_NO_METRIC;
}

/* Fails unless the request names a measure, and asks only for what that measure has. */
poly_status poly_check_request(const poly_request *request, poly_error *error);
/* The same for just what it says about points. */
poly_status poly_check_placing(const poly_request *request, poly_error *error);

#endif
