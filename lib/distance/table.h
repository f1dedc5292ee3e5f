/* The table of the distances between points, a few rows at a time. */
#ifndef POLY_DISTANCE_TABLE_H
#define POLY_DISTANCE_TABLE_H

#include "distance/distances.h"
#include "points/setting.h"

/* It does not change once made, so threads share it. Empty when zeroed. */
typedef struct poly_distance_table {
    const poly_distances *distances;
    int32_t *points; /* part by part, and there in their order */
    size_t *first;   /* by part, and then the count */
} poly_distance_table;

/* All the points are in the shape, and the distances are those of their sites. False if memory ran
 * out. Free the table in any case. */
bool poly_distance_table_init(poly_distance_table *table, const poly_setting *setting,
                              const poly_distances *distances);
void poly_distance_table_free(poly_distance_table *table);

/* Lists the distances from some points to all later ones. It fails with POLY_NO_MEMORY or
 * POLY_STOPPED. */
poly_status poly_distance_table_rows(const poly_distance_table *table, poly_span points,
                                     poly_distance_fn *receive, void *context);

#endif
