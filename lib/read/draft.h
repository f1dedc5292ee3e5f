/* One item of the input as it was read: rings that are not yet checked, or points, or the reason
 * why there are none. */
#ifndef POLY_READ_DRAFT_H
#define POLY_READ_DRAFT_H

#include "points/point_set.h"
#include "result/list.h"
#include "shape/shape.h"

enum { POLY_MAX_NESTING = 100 };

#define POLY_USUAL_ARC_STEP 0.1 /* degrees */

typedef struct poly_axis_record {
    poly_axis_trapezoid trapezoid;
    long line;
} poly_axis_record;

typedef struct poly_draft {
    poly_contents want;
    poly_text id;
    long line;
    size_t position;  /* among the items of all inputs, from 1 */
    poly_error error; /* the first thing wrong with it */
    long error_line;
    bool from_stream;
    poly_text crs_name, crs_unit; /* empty where they are not known */
    bool crs_assumed;
    const char *advice; /* see poly_item */
    poly_text group;    /* of a unit, as plain UTF-8 */

    poly_text columns, fields; /* lists of all that it has, and of what travels; see columns.h */
    bool has_own_columns;      /* its neighbours may have others, as in JSON but not in a table */

    poly_ring_list outline;
    bool nested;      /* the input does not say which rings are holes */
    bool has_arcs;    /* which have been replaced by chords */
    double arc_step;  /* of those, in degrees */
    bool shows_walls; /* it is rejected, and its rings are the walls that enclose no room */
    bool takes_lines; /* it is a drawing, so lines are added to `outline` too */

    bool whole_set; /* its points are not to be pooled with those of other drafts */
    bool stands_in; /* its one point stands for a polygon, whose box is `extent` */
    poly_box extent;
    size_t stand_ins; /* among its points, once they are pooled */
    size_t dimension;
    POLY_ARRAY(double) coordinates;
    POLY_ARRAY(long) lines;     /* of each point */
    POLY_ARRAY(double) weights; /* of each point, or of none */
    poly_text names;            /* of the first `named` points, escaped, each ending in a NUL */
    size_t named;

    /* The rest come from the poly format only. */
    POLY_ARRAY(int32_t) added; /* corners */
    POLY_ARRAY(poly_triangle) triangles;
    POLY_ARRAY(poly_axis_record) trapezoids;
    POLY_ARRAY(int64_t) indices; /* of each point */
    double grid;
    POLY_ARRAY(poly_weighted_point) sources;
    poly_text source_names; /* each ends in a NUL */
    poly_text geometry, point_records,
        records; /* the lines as they came, if the caller keeps them */
    poly_results results;
    poly_text same; /* the id of the earlier shape that it repeats */
    bool has_points, results_only;
    /* If it is written as results alone, a blank line follows. The next command could not tell
     * otherwise that no more is to come, and a running chain of plans would wait for ever. */
    bool ends_in_blank;
    bool abandoned;             /* an earlier stage gave up on it part way */
    struct poly_stream *stream; /* not null while there are diagonals or trapezoids to be read */
} poly_draft;

void poly_draft_free(poly_draft *draft);

/* Notes an error, unless there is one already, and returns false. */
bool poly_draft_reject(poly_draft *draft, long line, poly_status status, const char *format, ...)
    POLY_PRINTF(4, 5);
bool poly_draft_no_memory(poly_draft *draft);

/* These return false once the draft is rejected. */
bool poly_draft_add_corner(poly_draft *draft, poly_point corner);
bool poly_draft_end_ring(poly_draft *draft, bool hole);
bool poly_draft_end_line(poly_draft *draft);
bool poly_draft_add_ring(poly_draft *draft, poly_ring ring);
bool poly_draft_add_point(poly_draft *draft, const double *coordinates, size_t dimension,
                          long line);

/* Names the last point, with an id as records have it. An empty one, or "-", is none. */
void poly_draft_name_point(poly_draft *draft, const char *id, size_t length);
/* Shares a weight among the points that have none yet. `text` is how the input spells it. */
bool poly_draft_weigh(poly_draft *draft, double weight, const char *text, long line);

/* Moves the points to a set, by increasing index. Their names stay in the draft. False if the draft
 * has no points to give; it is rejected if the move fails. */
bool poly_draft_take_points(poly_draft *draft, poly_point_set *set);

/* Adds the geometry of another draft, and takes on its error. Points get `line` unless that is 0.
 */
bool poly_draft_add_all(poly_draft *draft, const poly_draft *other, long line);
/* Decides which of the rings from `first` on are holes, by their nesting. */
bool poly_draft_nest(poly_draft *draft, size_t first);
size_t poly_draft_shells(const poly_draft *draft);

/* Whether all coordinates could be longitudes and latitudes. */
bool poly_draft_fits_globe(const poly_draft *draft);
/* `crs` may be null. It must not point into this draft. */
void poly_draft_set_crs(poly_draft *draft, const poly_crs *crs);
poly_crs poly_draft_crs(const poly_draft *draft);

poly_status poly_draft_build(const poly_draft *draft, poly_shape **shape, poly_error *error);

#endif
