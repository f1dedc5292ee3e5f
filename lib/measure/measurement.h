/* One measure of one shape, while it is being worked out: what the methods read and write. */
#ifndef POLY_MEASURE_MEASUREMENT_H
#define POLY_MEASURE_MEASUREMENT_H

#include "distance/distances.h"
#include "estimate/estimate.h"
#include "format/formula.h"
#include "integral/chords.h"
#include "measure/request.h"
#include "measure/weighted_means.h"
#include "mesh/axis.h"
#include "points/setting.h"
#include "result/list.h"
#include "sight/diagonals.h"

/* Results are promised to twelve digits, so a larger relative error cannot be called rounding. */
#define POLY_ACCURACY 1e-12

enum { POLY_MOST_METHODS = 6 };

typedef struct poly_measurement {
    /* The caller sets these. All but the first three may be left at zero. */
    poly_request request;
    poly_options options;
    const poly_shape *given;
    const poly_mesh *mesh;
    const poly_item *item;           /* for its id, its position and its points */
    const poly_axis_selection *axes; /* two: what `trapezoid` records supplied */
    bool whole;                      /* the supplied rotating trapezoids tile the shape */
    bool over_points;        /* the item's points take the place of its corners or its area */
    const poly_sites *sites; /* those points in `mesh`, if they have been located */
    poly_program *program;   /* for a formula */
    poly_results *results;   /* gets the records */

    const poly_kind_info *measure;
    const poly_shape *shape; /* `given`, `filled` or `straightened` */
    poly_shape *filled;      /* or cut at its pinches; supplied records do not describe it */
    poly_shape *straightened;
    int32_t *origins; /* the corner of `given` that each of `shape` is; null if they are the same */
    poly_mesh *own_mesh;
    double all_pairs, connected_pairs; /* their measure, in working units */
    poly_share share;
    double rough_value; /* of the integral, for a shard that needs to know its size */

    poly_point *places; /* of the points */
    poly_setting setting;
    poly_weighed weighed; /* once their mean has been found */

    /* The parts whose L2 integral is known already. `settled` is by part, and null if there are
     * none. */
    bool *settled;
    int32_t settled_count;
    poly_sum settled_sum;

    /* From the supplied records. */
    size_t rotating_count;
    poly_chords chords;
    poly_sum sum;
    poly_diagonal_list diagonals;

    const char
        *methods[POLY_MOST_METHODS]; /* the names of those that have had a part in the result */
    int method_count;

    poly_record result;   /* the main one */
    poly_longest longest; /* the line of that record, if it has one */
} poly_measurement;

/* Sets `result`, after adding any other records to `results`. */
typedef poly_status poly_method(poly_measurement *m, poly_error *error);

static inline int32_t poly_given_corner(const poly_measurement *m, int32_t corner)
{
    return m->origins ? m->origins[corner] : corner;
}

/* Each method calls this with its name in poly(7). */
void poly_name_method(poly_measurement *m, const char *name);

/* Sets `mesh`, by triangulating if there is none. */
poly_status poly_need_mesh(poly_measurement *m, poly_error *error);

/* Records the L2 integral of a part, which the rotating trapezoids then leave out. */
poly_status poly_settle_part(poly_measurement *m, int32_t part, double integral);

/* Sets the value, the error and `connected` of a record, from an integral over pairs of points. */
poly_status poly_normalise(const poly_measurement *m, poly_estimate integral, poly_record *record,
                           poly_error *error);

/* No Beer index exceeds the probability that two points are in one part. This takes away an excess
 * that is rounding or sampling error, and fails on any other. */
poly_status poly_limit_probability(poly_record *record, poly_error *error);

#endif
