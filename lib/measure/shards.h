/* Shards: making partial records, and adding them up.
 *
 * A record's fingerprint covers the shape and whatever else decides the shares. So the shards of
 * one run are those that agree in all but their number, value and error, and a foreign shard is
 * left with an incomplete set. */
#ifndef POLY_MEASURE_SHARDS_H
#define POLY_MEASURE_SHARDS_H

#include "measure/measurement.h"

/* How the work on a shape was divided. Shares of different schemes do not add up, so this is part
 * of the fingerprint, and a value must never be given another meaning. */
typedef enum poly_sharing {
    POLY_SHARED_BY_EDGES = 1,
    POLY_SHARED_AS_CONVEX = 2,
    POLY_SHARED_BY_CORNERS = 3,
    POLY_SHARED_AS_SMALL_INDEX = 4,
    POLY_SHARED_BUT_CONVEX_PARTS = 5
} poly_sharing;

/* The shares move round from shape to shape, so that small shapes spread over the shards too. */
poly_share poly_share_of(const poly_request *request, size_t position);

/* Turns the measurement's result into a partial record. */
void poly_make_partial(poly_measurement *m, poly_sharing sharing);

/* A partial record, and where it was read. */
typedef struct poly_partial {
    char *id;
    const char *path;
    long line;
    poly_kind measure;
    int64_t shard, shards, position;
    uint64_t fingerprint;
    poly_result share;
} poly_partial;

/* Sorts by position, and puts each run's shards together and in order. */
void poly_sort_partials(poly_partial *partials, size_t count);
/* How many of the sorted partials are of the same run as the first. */
size_t poly_run_length(const poly_partial *partials, size_t count);
/* Adds up one run, or says what is wrong with it. */
poly_status poly_add_partials(poly_kind measure, const poly_partial *run, size_t count,
                              poly_record *result, poly_error *error);

#endif
