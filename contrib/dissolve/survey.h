/* How well the units fit together, as far as that is known before any district is made. */
#ifndef DISSOLVE_SURVEY_H
#define DISSOLVE_SURVEY_H

#include "dissolve/unit_fields.h"

/* A crack deserves a note if it is so many times as long as it is wide. Inlets of real coasts are
 * stouter. */
#define HAIRLINE_SLENDERNESS 200

typedef struct box {
    poly_point low, high;
} box;

box box_of(const poly_shape *shape);
bool boxes_meet(box a, box b);

/* Returns the width under which a crack in a district deserves a note. The units must last until
 * survey_free. */
double survey_units(const item_list *items, const poly_units *units);
/* Notes the first overlap between districts in a run. `plan` is null if there is just one. */
void note_overlaps(const char *plan, const char *const *labels, const int32_t *district_of_unit);
void survey_free(void);

#endif
