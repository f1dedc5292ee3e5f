/* Making the districts, and writing them in order. */
#ifndef DISSOLVE_DISTRICTS_H
#define DISSOLVE_DISTRICTS_H

#include "dissolve/assignment.h"

typedef struct recipe {
    const item_list *items;
    const poly_units *units;
    const poly_shape *minus; /* or null */
    double gaps;             /* cracks that are narrower are closed */
    double hairline;         /* and those that are narrower than this get a note */
    bool is_distinct;        /* a repeated district is written as a `same` record */
    poly_crs crs;
    poly_writer *writer;
} recipe;

void write_districts(const recipe *r, const assignment *a);
/* After the last of them: gives the counts of rejected shapes and of cracks. */
void report_districts(void);

#endif
