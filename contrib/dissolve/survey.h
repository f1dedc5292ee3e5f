/* How well the units fit together, as far as that is known before any district is made. */
#ifndef DISSOLVE_SURVEY_H
#define DISSOLVE_SURVEY_H

#include "dissolve/assignment.h"

/* A crack deserves a note if it is so many times as long as it is wide. Inlets of real coasts are
 * stouter. */
#define HAIRLINE_SLENDERNESS 200

typedef struct box {
    poly_point low, high;
} box;

box box_of(const poly_shape *shape);
bool boxes_meet(box a, box b);

/* Notes the first overlap between districts. Returns the width under which a crack in a district
 * deserves a note. */
double survey_units(const item_list *items, const poly_units *units, const assignment *a);

#endif
