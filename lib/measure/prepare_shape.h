/* Putting another shape in the place of the one that is given, before it is measured. */
#ifndef POLY_MEASURE_PREPARE_SHAPE_H
#define POLY_MEASURE_PREPARE_SHAPE_H

#include "measure/measurement.h"

/* Fills the holes, refuses them, or cuts the shape at its closed pinches, as the options say. */
poly_status poly_handle_holes(poly_measurement *m, poly_error *error);

/* Drops the straight corners if there are many, unless supplied records name them. */
poly_status poly_drop_straight_corners(poly_measurement *m, poly_error *error);

#endif
