/* What may be asked of each measure. */
#ifndef POLY_MEASURE_REQUEST_H
#define POLY_MEASURE_REQUEST_H

#include "result/kinds.h"

/* Fails unless the request names a measure, and asks only for what that measure has. */
poly_status poly_check_request(const poly_request *request, poly_error *error);
/* Checks only what the request says about points. */
poly_status poly_check_placing(const poly_request *request, poly_error *error);

#endif
