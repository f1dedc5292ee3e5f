/* The one place that chooses a method for a request. */
#ifndef POLY_MEASURE_CHOOSE_METHOD_H
#define POLY_MEASURE_CHOOSE_METHOD_H

#include "measure/shards.h"

typedef struct poly_choice {
    poly_method *method;
    bool pays_for_straight_corners; /* so it is worth dropping them first */
    bool leaves_convex_parts;       /* large ones are to be settled first, from their boundaries */

    /* These are for shards. */
    bool can_be_shared;
    poly_sharing sharing;
} poly_choice;

poly_choice poly_choose_method(const poly_measurement *m);

/* Completes a choice for a shard, and may change its method. Every shard chooses alike. */
poly_status poly_choose_for_shards(poly_measurement *m, poly_choice *choice, poly_error *error);

#endif
