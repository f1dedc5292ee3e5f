/* Running a measurement. Every measure goes through these steps, whether it is asked
 * for by poly_beer or by poly_measure:
 *
 *     begin, then take_rotating and take_diagonals for the supplied records, then finish; and free
 */
#ifndef POLY_MEASURE_RUN_H
#define POLY_MEASURE_RUN_H

#include "measure/measurement.h"

/* Checks the request, and fills or refuses holes. Free the measurement even after a failure. */
poly_status poly_measurement_begin(poly_measurement *m, poly_error *error);

/* Whether the measure is summed from supplied rotating trapezoids, so that all must be there. */
bool poly_measurement_sums_rotating(const poly_measurement *m);

/* These take records that have been checked. They fail with POLY_NO_MEMORY or POLY_STOPPED. */
poly_status poly_measurement_take_rotating(poly_measurement *m, const poly_rotating *batch,
                                           size_t count);
poly_status poly_measurement_take_diagonals(poly_measurement *m, const poly_diagonal *batch,
                                            size_t count);

/* Chooses the method, runs it, and adds the main result to `results`. */
poly_status poly_measurement_finish(poly_measurement *m, poly_error *error);
void poly_measurement_free(poly_measurement *m);

#endif
