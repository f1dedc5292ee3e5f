/* Where on the earth the units are. */
#ifndef DISSOLVE_PLACING_H
#define DISSOLVE_PLACING_H

#include "dissolve/unit_fields.h"

/* Shapes in degrees are read as poly-project reads them. If any of them crosses the antimeridian,
 * or two of them are a whole turn apart, this cuts all of them there. */
void cut_at_antimeridian(const item_list *units, const item_list *minus);

/* False, with a message, if the units are on a map and their points are in degrees. */
bool check_points_of_units(const item_list *units);

#endif
