/* How a shape fits in a border. Lengths and places here are in the units of the input. */
#ifndef POLY_WITHIN_FIT_H
#define POLY_WITHIN_FIT_H

#include "within/border.h"

typedef struct poly_fit {
    poly_overhang overhang;
    double noise;          /* a few roundings of a double; an overhang of less counts as 0 */
    double slack;          /* the most that noise in the forced corners can lengthen a path */
    poly_nearest *nearest; /* by corner, on the border; none if that is far */
    bool *forced;          /* by corner: it counts as on the border, and a path can bend there */
    int32_t *stands_for;   /* by forced corner: the same corner of the border, or -1 */
    size_t forced_count;
    bool round_holes; /* some forced corner is on a hole of either shape, or where rings touch */
    bool is_loose;    /* there is an overhang, or a forced corner that is off the border */
} poly_fit;

/* It fails with POLY_BAD_INPUT if the shape sticks out by more than rounding can explain. Free the
 * fit in any case. */
poly_status poly_fit_in(const poly_border *border, const poly_shape *shape, poly_fit *fit,
                        poly_error *error);
void poly_fit_free(poly_fit *fit);

/* Makes a border that a loose shape fits exactly: it runs through the forced corners, and takes in
 * what sticks out. It loads GEOS. */
poly_status poly_snap_border(const poly_shape *border, const poly_shape *shape, const poly_fit *fit,
                             poly_shape **snapped, poly_error *error);

#endif
