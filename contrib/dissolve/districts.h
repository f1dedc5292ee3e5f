/* Making the districts, and writing them in order. */
#ifndef DISSOLVE_DISTRICTS_H
#define DISSOLVE_DISTRICTS_H

#include "dissolve/assignment.h"

typedef struct recipe {
    const item_list *items;
    const poly_units *units;
    const assignment *assignment;
    const poly_shape *minus; /* or null */
    double gaps;             /* cracks that are narrower are closed */
    double hairline;         /* and those that are narrower than this get a note */
    poly_crs crs;
    poly_writer *writer;
} recipe;

void write_districts(const recipe *r);

#endif
