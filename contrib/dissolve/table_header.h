/* Whether the first row of the held table is a header. */
#ifndef DISSOLVE_TABLE_HEADER_H
#define DISSOLVE_TABLE_HEADER_H

#include "dissolve/plans.h"

bool table_has_header(const plan_options *options);

#endif
